import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const MAIN = fileURLToPath(import.meta.resolve('#src/cli/main.js'));
let cwd;

const run = (line) => spawnSync(process.execPath, [MAIN, ...line.split(' ')], { cwd, encoding: 'utf8' });
const read = (name) => readFileSync(join(cwd, name), 'utf8');
const csv = (header, shift) =>
  [header, ...Array.from({ length: 90 }, (_, i) => `${i + shift},0${i % 3},${['won', 'lost', 'open'][i % 3]}`)].join(
    '\n',
  );

test.before(() => {
  cwd = mkdtempSync(join(tmpdir(), 'mungetree-'));
  writeFileSync(join(cwd, 'train.csv'), csv('salary,zip,outcome', 0));
  writeFileSync(join(cwd, 'new.csv'), csv('Salary,zip,outcome', 200));
  writeFileSync(join(cwd, 'key'), '0123456789abcdef'.repeat(4));
  writeFileSync(join(cwd, 'options.yaml'), 'mlInfill: false');
  const fit = 'fit train.csv --label outcome --config options.yaml --model locked.json --key-file key --no-out';
  assert.is(run(fit).stderr, '');
});

test.after(() => rmSync(cwd, { recursive: true }));

test('report writes a page, with drift if it is given rows', () => {
  assert.is(run('report locked.json --key-file key new.csv --out page.html --title Pay --batch-rows 40').status, 0);
  assert.match(read('page.html'), /<h1>Pay<\/h1>.*Drift <b>1 of 3<\/b>/s);
  const { stdout } = run('report locked.json --key-file key --out -');
  assert.equal([stdout.includes('id="columns"'), stdout.includes('id="drift"')], [true, false]);
  assert.is(run('report locked.json --key-file key --out new.csv').status, 2);
});

test.run();
