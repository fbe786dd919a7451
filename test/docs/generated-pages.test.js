import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ERRORS, WARNINGS } from '#src/base/codes.js';
import { BUILT_IN } from '#src/fit/registry/built-in.generated.js';
import { noteOf, PARAMETER_NOTES } from '#src/fit/registry/parameter-notes.js';
import { KERNELS } from '#src/serve/load/kernels.js';
import { bundle } from '../support/bundle.js';
import { ROOT } from '../support/project.js';
import { GENERATED_PAGES } from './generated-pages.js';
import { read } from './pages.js';
import { paramsOf } from './parameter-reference.js';

for (const [page, render] of Object.entries(GENERATED_PAGES)) {
  test(`${page} is current`, () => assert.ok(read(page) === render(), `${page} is stale: run \`npm run docs\`.`));
}

test('the category reference has a line for every code, and explains every parameter', () => {
  const reference = read('docs/categories.md');
  const heads = reference.match(/^- [^:\n]*/gm).join('');
  for (const [code, { kernel }] of BUILT_IN) {
    assert.match(heads, `\`${code}\``);
    for (const { about } of Object.values(paramsOf(kernel))) assert.match(reference, about.replaceAll('<', '&lt;'));
  }
});

test('every parameter has a note, and every note a parameter', () => {
  const params = [...KERNELS].flatMap(([kernel, { params }]) =>
    Object.keys(params ?? {}).map((name) => [kernel, name]),
  );
  for (const [kernel, name] of params) assert.ok(noteOf(kernel, name), `${kernel}.${name}`);
  const keys = new Set(params.flatMap(([kernel, name]) => [name, `${kernel}.${name}`]));
  for (const key of Object.keys(PARAMETER_NOTES)) assert.ok(keys.has(key), key);
});

test('the API reference has all that the entry points export at run time', async () => {
  const reference = read('docs/api.md');
  for (const [path, { types }] of Object.entries(JSON.parse(read('package.json')).exports)) {
    const names = types ? Object.keys(await import(`mungetree${path.slice(1)}`)) : [];
    for (const name of names) assert.match(reference, new RegExp(`^- \`(new )?${name}\\b`, 'm'));
  }
});

test('each listed code is listed once, and is one that the product gives', () => {
  const sources = ['src', 'library']
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => path.endsWith('.ts') && path !== join('src/base/codes.ts'))
    .map(read)
    .join('');
  const codes = [ERRORS, ...Object.values(WARNINGS)].flatMap(Object.keys);
  assert.is(new Set(codes).size, codes.length);
  for (const code of codes) assert.ok(sources.includes(`'${code}'`), `Take ${code} out of src/base/codes.ts.`);
});

test('no bundle holds the catalogue of codes', async () => {
  const { inputs } = await bundle('mungetree');
  assert.ok(inputs.some((path) => path.endsWith('base/errors.js')));
  assert.not.ok(inputs.some((path) => path.endsWith('base/codes.js')));
});

test.run();
