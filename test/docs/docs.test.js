import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ROOT, runInProject } from '../support/project.js';
import { examplesOf, PAGES, read } from './pages.js';

function run({ program, isTypeScript }) {
  const runnable = isTypeScript ? transformSync(program, { loader: 'ts' }).code : program;
  return runInProject({ 'example.mjs': runnable }, 'example.mjs');
}

for (const page of PAGES) {
  const examples = examplesOf(page);
  if (examples.length > 0) test(`the examples in ${page} run`, () => Promise.all(examples.map(run)));
}

test('every link between pages leads somewhere, and the README lists every page', () => {
  for (const page of PAGES) {
    for (const [, target] of read(page).matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)) {
      assert.ok(existsSync(join(ROOT, dirname(page), target)), `${page} links to ${target}`);
    }
  }
  for (const page of PAGES.slice(1)) assert.match(read('README.md'), `(${page})`);
});

test.run();
