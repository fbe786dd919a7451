// Compiles as a new user's project would: under `strict`, and without `skipLibCheck`.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { examplesOf, PAGES, read } from '../docs/pages.js';
import { ROOT, typeErrors } from '../support/project.js';

/** Each example keeps its lines, so that an error gives its place in the page. */
const examples = PAGES.flatMap((page) =>
  examplesOf(page).map(({ program, line }) => [
    `${page.replaceAll('/', '-')}.${line}.mts`,
    '\n'.repeat(line) + program,
  ]),
);

const programs = readdirSync(join(ROOT, 'docs/examples'), { recursive: true })
  .filter((name) => name.endsWith('.js'))
  .map((name) => join(ROOT, 'docs/examples', name));

const cases = readdirSync(new URL('.', import.meta.url))
  .filter((name) => name.endsWith('.mts'))
  .map((name) => [name, read(`test/types/${name}`)]);

/** `mungetree/io` brings in Node's types, so it is left to the examples. */
const entryPoints = Object.entries(JSON.parse(read('package.json')).exports)
  .filter(([path, { types }]) => types && path !== './io')
  .map(([path], position) => `export * as entry${position} from 'mungetree${path.slice(1)}';`);

test('every example in the manual compiles as TypeScript', async () => {
  assert.ok(examples.length > 30);
  const errors = await typeErrors(Object.fromEntries(examples));
  assert.ok(errors === '', errors);
});

test('the programs in docs/examples compile as JavaScript', async () => {
  assert.ok(programs.length > 0);
  // One of them imports ml-random-forest, whose own declarations do not compile.
  const errors = await typeErrors({}, '--allowJs', '--checkJs', '--skipLibCheck', ...programs);
  assert.ok(errors === '', errors);
});

test("the cases in this folder and the other entry points compile without Node's types", async () => {
  const errors = await typeErrors({ ...Object.fromEntries(cases), 'entry-points.mts': entryPoints.join('\n') });
  assert.ok(errors === '', errors);
});

test.run();
