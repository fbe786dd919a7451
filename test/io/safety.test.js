import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { automunge, MungeError } from 'mungetree';
import { readDict, writeBatches, writeDict, writeTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { LIMITS } from '#src/base/limits.js';
import { assertRejects, fixture, readCells, readText, scratch } from '../support/files.js';
import { mutations, RUNS } from '../support/mutations.js';

const TABLE = { n: [1.5, null, 3], text: ['é,"x"', 'b\nc', null], at: [new Date(0), null, new Date(1e12)] };
const DICT = automunge(
  { x: [1, 2, null, 4], y: ['a', 'b', 'a', 'b'] },
  { labelsColumn: 'y', randomseed: 1 },
).postprocessDict;

const onlyMungeErrors = (error) => assert.instance(error, MungeError, error.stack);

async function survivesDamage(bytes, format) {
  const property = fc.asyncProperty(mutations(bytes), async (damaged) => {
    await readCells(damaged, { format }).then(({ columns }) => {
      assert.ok(columns.every(({ length }) => length === columns[0].length));
    }, onlyMungeErrors);
  });
  await fc.assert(property, { seed: 1, numRuns: RUNS, endOnFailure: true });
}

for (const extension of ['csv', 'csv.gz', 'json', 'jsonl', 'xlsx', 'parquet', 'arrow', 'arrows']) {
  test(`a damaged .${extension} gives a table or a MungeError`, async () => {
    const path = scratch(`table.${extension}`);
    await writeBatches(path, [TABLE, TABLE]);
    await survivesDamage(readFileSync(path), extension.split('.')[0]);
  });
}

const KINDS = [
  'odd.parquet',
  'odd.arrows',
  'legacy.arrows',
  'levels.arrow',
  'indexed-index.json',
  'indexed-table.json',
].map((name) => `kinds/${name}`);

for (const name of ['typed-snappy.parquet', 'typed-zstd.parquet', 'typed-lz4.arrow', 'typed.arrows', ...KINDS]) {
  test(`a damaged ${name} gives a table or a MungeError`, () => survivesDamage(readFileSync(fixture(name))));
}

test('a damaged zip gives its table or a MungeError', async () => {
  const zip = Buffer.from(zipSync({ 'a.csv': strToU8('n,town\n1,Oslo\n2,Lima\n') }, { mtime: '2020-01-01' }));
  await survivesDamage(zip);
  for (let size = 8; size < zip.length; size += 8) await assertRejects(readText(zip.subarray(0, size)), 'INVALID_FILE');
});

test('a binary or gzipped file that is cut short is never taken for a shorter table', async () => {
  for (const extension of ['csv.gz', 'json', 'xlsx', 'parquet', 'arrow']) {
    const path = scratch(`table.${extension}`);
    await writeBatches(path, [TABLE, TABLE]);
    const bytes = readFileSync(path);
    for (let size = 16; size < bytes.length - 1; size += 16)
      await assertRejects(readText(bytes.subarray(0, size)), 'INVALID_FILE');
  }
});

test('a damaged dict is refused, or is still the same dict', async () => {
  const property = fc.asyncProperty(mutations(Buffer.from(JSON.stringify(DICT))), (damaged) =>
    readDict(damaged).then((dict) => assert.equal(dict, DICT), onlyMungeErrors),
  );
  await fc.assert(property, { seed: 1, numRuns: RUNS });
});

test('a dict survives a file, and a cut, edited or newer one says so', async () => {
  const path = scratch('model.json.gz');
  await writeDict(path, DICT);
  assert.equal(await readDict(path), DICT);
  const read = (text) => readDict(Buffer.from(text));
  await assertRejects(read(JSON.stringify(DICT).slice(0, -9)), 'INVALID_DICT', /cut short/);
  await assertRejects(read(JSON.stringify({ ...DICT, trainRowCount: 5 })), 'INVALID_DICT', /edited/);
  await assertRejects(read(JSON.stringify({ ...DICT, formatVersion: 99 })), 'INVALID_DICT', /Upgrade/);
  await assertRejects(read('x,y\n1,2'), 'INVALID_DICT', /not a saved dict/);
});

test('a write that fails leaves the earlier file, and nothing else', async () => {
  const path = scratch('table.csv', 'earlier');
  await assertRejects(writeBatches(path, [{ a: [1] }, { b: [2] }]), 'INVALID_TABLE', /later batch/);
  assert.equal([readFileSync(path, 'utf8'), readdirSync(dirname(path))], ['earlier', ['table.csv']]);
});

test('a write follows a link, and keeps the permissions', async () => {
  const [path, link] = [scratch('table.csv', 'earlier'), scratch('link.csv')];
  chmodSync(path, 0o600);
  symlinkSync(path, link);
  await writeTable(link, { a: [1] });
  assert.equal(
    [readFileSync(path, 'utf8'), statSync(path).mode & 0o777, lstatSync(link).isSymbolicLink()],
    ['a\n1\n', 0o600, true],
  );
});

test('each limit on files is a clear refusal', async () => {
  const header = Array.from({ length: LIMITS.sourceColumns + 1 }, (_, at) => `c${at}`).join();
  await assertRejects(readText(header), 'LIMIT_EXCEEDED', /number of columns/);
  await assertRejects(
    readText(`[{"a":"${'x'.repeat(LIMITS.cellLength + 1)}"}]`),
    'LIMIT_EXCEEDED',
    /cell in column "a"/,
  );
  await assertRejects(readText(`[{"a":${'['.repeat(100_000)}`), 'LIMIT_EXCEEDED', /nesting/);
  await assertRejects(
    writeTable(scratch('t.xlsx'), { a: new Int8Array(2 ** 20) }),
    'LIMIT_EXCEEDED',
    /rows in an XLSX/,
  );
});

test('a small JSON document whose keys would make a vast table is refused before it is filled in', async () => {
  const cellsOf = (column) => Array.from({ length: 10 }, (_, at) => `"r${column}-${at}":1`);
  const text = `{${Array.from({ length: 10_000 }, (_, column) => `"c${column}":{${cellsOf(column)}}`)}}`;
  await assertRejects(readText(text, { orient: 'columns' }), 'LIMIT_EXCEEDED', /number of cells/);
});

test('an endless row and a vast expansion are refused', async () => {
  const stated = { ...LIMITS };
  Object.assign(LIMITS, { rowBytes: 2 ** 20, freeExpansionBytes: 2 ** 20 });
  try {
    const endless = async function* (start) {
      for (yield Buffer.from(start); ; ) yield Buffer.alloc(2 ** 18, 'x');
    };
    await assertRejects(readCells(endless(`a,b\n${'1,2\n'.repeat(20)}3,"`)), 'LIMIT_EXCEEDED', /row on line 22/);
    await assertRejects(readCells(endless('a,b\n3,"')), 'LIMIT_EXCEEDED', /row on line 2/);
    await assertRejects(readText(gzipSync(`a\n${'1\n'.repeat(2 ** 21)}`)), 'LIMIT_EXCEEDED', /decompressed size/);
    await assertRejects(readText(zipSync({ 'a.csv': new Uint8Array(2 ** 22) })), 'LIMIT_EXCEEDED', /decompressed size/);
  } finally {
    Object.assign(LIMITS, stated);
  }
});

test.run();
