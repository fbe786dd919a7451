import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const MAIN = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));
const FIT = ['fit', 'train.csv', '--label', 'kind', '--id', 'id', '--seed', '1', '--no-out'];
const NEW_ROWS = 'id,size,color\n007,1,red\n008,9,blue\n009,5,\n';
const EXPECTED = 'id,kind\n007,small\n008,large\n009,medium\n';

let folder;
const write = (name, text) => writeFileSync(join(folder, name), text);
const run = (args, input) => spawnSync(process.execPath, [MAIN, ...args], { cwd: folder, input, encoding: 'utf8' });

test.before(() => {
  folder = mkdtempSync(join(tmpdir(), 'mungetree-predict-'));
  const kindOf = (size) => (size < 3 ? 'small' : size < 7 ? 'medium' : 'large');
  const rows = Array.from({ length: 120 }, (_, at) => [
    `0${at}`,
    at % 10,
    ['red', 'blue', 'green'][at % 3],
    kindOf(at % 10),
  ]);
  write('train.csv', `id,size,color,kind\n${rows.join('\n')}\n`);
  assert.is(run([...FIT, '--model', 'model.json', '--train-model']).status, 0);
});

test.after(() => rmSync(folder, { recursive: true }));

test('a raw file gives its IDs and the original labels, at any batch size', () => {
  const { stdout, stderr } = run(['predict', 'model.json', '-', '--batch-rows', '2'], NEW_ROWS);
  assert.equal([stdout, stderr], [EXPECTED, '']);
});

test('labels in the file are not passed off as predictions', () => {
  assert.is(run(['predict', 'model.json', '-'], 'size,color,kind\n1,red,large\n').stdout, 'kind\nsmall\n');
});

test('a file without rows gives a header', () => {
  assert.is(run(['predict', 'model.json', '-'], 'id,size,color\n').stdout, 'id,kind\n');
});

test('the configuration picks the learner, and a key encrypts the model', () => {
  write('key', 'ab'.repeat(16));
  write(
    'config.yaml',
    'mlInfill: false\nmlCmnd: { autoMlType: randomforest, mlInfillCmnd: { RandomForestClassifier: { minSamplesSplit: 999 } } }',
  );
  run([...FIT, '--model', 'secret.json', '--train-model', '--key-file', 'key', '--config', 'config.yaml']);
  assert.not.match(readFileSync(join(folder, 'secret.json'), 'utf8'), 'finalModel');
  const { stdout } = run(['predict', 'secret.json', '-', '--key-file', 'key'], NEW_ROWS);
  assert.is(stdout, 'id,kind\n007,medium\n008,medium\n009,medium\n');
});

test('a model that is missing, or would be lost, is an error', () => {
  const unsaved = run([...FIT, '--train-model']);
  assert.equal([unsaved.status, /Pass --model/.test(unsaved.stderr)], [2, true]);
  run([...FIT, '--model', 'plain.json']);
  const lacking = run(['predict', 'plain.json', '-'], NEW_ROWS);
  assert.equal([lacking.status, /--train-model/.test(lacking.stderr)], [1, true]);
});

test.run();
