import { execFile } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { BUILT_IN } from '#src/fit/registry/built-in.generated.js';
import { GENERATED_PAGES } from './generated-pages.js';
import { paramsOf } from './parameter-reference.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(ROOT, page), 'utf8');

/** Runs a program as a user would: in a folder of its own, with mungetree installed. */
async function runAsUser(program) {
  const folder = mkdtempSync(join(tmpdir(), 'mungetree-'));
  try {
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(ROOT, join(folder, 'node_modules/mungetree'), 'junction');
    for (const name of ['vega-datasets', 'arquero'])
      symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
    writeFileSync(join(folder, 'example.mjs'), program);
    await promisify(execFile)(process.execPath, ['example.mjs'], { cwd: folder });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

for (const page of PAGES) {
  const programs = [...read(page).matchAll(/^```js\n(.*?)^```/gms)].map(([, program]) => program);
  if (programs.length > 0) test(`the examples in ${page} run`, () => Promise.all(programs.map(runAsUser)));
}

test('every link between pages leads somewhere, and the README lists every page', () => {
  for (const page of PAGES) {
    for (const [, target] of read(page).matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)) {
      assert.ok(existsSync(join(ROOT, dirname(page), target)), `${page} links to ${target}`);
    }
  }
  for (const page of PAGES.slice(1)) assert.match(read('README.md'), `(${page})`);
});

for (const [page, render] of Object.entries(GENERATED_PAGES)) {
  test(`${page} is current`, () => assert.ok(read(page) === render(), `${page} is stale: run \`npm run docs\`.`));
}

test('the category reference has a row for every code, and explains every parameter', () => {
  const reference = read('docs/categories.md');
  const firstCells = reference.match(/^\| [^|]*/gm).join('');
  for (const [code, { kernel }] of BUILT_IN) {
    assert.match(firstCells, `\`${code}\``);
    for (const { about } of Object.values(paramsOf(kernel))) assert.match(reference, about.replaceAll('<', '&lt;'));
  }
});

test.run();
