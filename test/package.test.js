import { accessSync, constants, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { bundle } from './support/bundle.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const manifest = JSON.parse(read('package.json'));

const RUNTIME = [
  'MungeError',
  'autoinference',
  'compile',
  'defineCategory',
  'invertLabels',
  'postmunge',
  'postmungeStream',
  'predict',
];

/** Names that users' programs rely on. An entry point may gain more, but not lose these. */
const PROMISED = {
  '.': [...RUNTIME, 'automunge', 'automungeAsync', 'automodel', 'explain'],
  './runtime': RUNTIME,
  './io': ['readTable', 'writeTable', 'readDict', 'writeDict'],
  './profile': ['ConversionProfile'],
  './encoder': ['CategoricalEncoder'],
  './clean': ['autoClean'],
  './report': ['report'],
  './export': ['toOnnx', 'toSql'],
};

test('the export map holds the public entry points, each with its types and its names', async () => {
  assert.equal(Object.keys(manifest.exports).sort(), [...Object.keys(PROMISED), './package.json'].sort());
  for (const [path, names] of Object.entries(PROMISED)) {
    assert.ok(existsSync(join(ROOT, manifest.exports[path].types)), `${path} has types`);
    const entry = await import(`mungetree${path.slice(1)}`);
    for (const name of names) assert.type(entry[name], 'function', `${path} exports ${name}`);
  }
});

test('the command is executable', () => {
  accessSync(join(ROOT, manifest.bin.mungetree), constants.X_OK);
  assert.match(read(manifest.bin.mungetree), /^#!\/usr\/bin\/env node\n/);
});

test('the dependencies are the packages that the code imports', () => {
  const files = readdirSync(join(ROOT, 'dist'), { recursive: true }).filter((name) => name.endsWith('.js'));
  const imported = files
    .flatMap((name) => [...read(join('dist', name)).matchAll(/(?:^(?:import|export)\b.* from |import\()'([^']+)'/gm)])
    .map(([, specifier]) => manifest.imports[specifier]?.default ?? specifier)
    .filter((specifier) => !/^(\.|node:)/.test(specifier))
    .map((specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0]);
  assert.equal([...new Set(imported)].sort(), Object.keys(manifest.dependencies).sort());
});

test('the lock file names no registry', () => {
  assert.not.match(read('package-lock.json'), '"resolved"');
});

test('the runtime bundles within 100 kB gzipped, without arquero, Node or eval', async () => {
  const { code, inputs } = await bundle('mungetree/runtime');
  const size = gzipSync(code).length;
  assert.ok(size <= 100_000, `It is ${size} bytes gzipped.`);
  assert.not.ok(inputs.some((path) => path.includes('arquero')));
  assert.is(/\b(eval|Function|require)\(|\b(Buffer|process)\.\w/.exec(code)?.[0], undefined);
});

test('the main entry bundles for a browser', async () => {
  assert.match((await bundle('mungetree')).code, ' as automunge,');
});

test.run();
