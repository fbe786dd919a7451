import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { automunge, automungeAsync, compile, postmunge, postmungeStream } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { forAll, forAllAsync, rowsOf, tables } from './support/generated-tables.js';
import { dataset, datasetPath, plain, viaJson } from './support/tables.js';

const OPTIONS = { labelsColumn: 'y', randomseed: 7, shuffletrain: false, output: 'columns' };
const encode = (dict, table) => plain(postmunge(dict, table, { output: 'columns' }).test);
const mapColumns = (table, change) =>
  Object.fromEntries(Object.entries(table).map(([name, cells]) => [name, change(cells, name)]));
const isGap = (cell) => cell === null || cell === undefined || cell === '' || Number.isNaN(cell);

test('1. the dict is data: it survives JSON and structuredClone to the bit', () => {
  forAll(40, tables, fc.constantFrom(16, 32, 64), (table, floatprecision) => {
    const { postprocessDict: dict } = automunge(table, { ...OPTIONS, floatprecision });
    deepStrictEqual(viaJson(dict), dict);
    for (const copy of [viaJson(dict), structuredClone(dict)])
      deepStrictEqual(encode(copy, table), encode(dict, table));
  });
});

test('2. no skew: a row gets its training numbers in a batch, alone, compiled and streamed', () =>
  forAllAsync(40, tables, fc.integer({ min: 1, max: 70 }), async (table, batchSize) => {
    const { train, postprocessDict } = automunge(table, OPTIONS);
    const dict = viaJson(postprocessDict);
    assert.ok(dict.rowIndependent);
    deepStrictEqual(encode(dict, table), plain(train));
    const rows = rowsOf(table);
    const expected = rows.map((_, row) => dict.finalColumnsTrain.map((name) => train[name][row]));
    const encoder = compile(dict);
    deepStrictEqual(
      rows.map((row) => Array.from(encoder.encode(row))),
      expected,
    );
    deepStrictEqual(
      rows.map((row) => Array.from(postmunge(dict, [row], { output: 'matrix' }).test.data)),
      expected,
    );
    const batches = Array.from({ length: Math.ceil(rows.length / batchSize) }, (_, at) =>
      rows.slice(at * batchSize, (at + 1) * batchSize),
    );
    const streamed = [];
    for await (const { test: batch } of postmungeStream(dict, batches, { output: 'matrix' }))
      streamed.push(...batch.data);
    deepStrictEqual(streamed, expected.flat());
  }));

test('2. no skew: another process, time zone and locale give the same numbers', () => {
  const movies = dataset('movies.json').slice(0, 400);
  const { train, postprocessDict } = automunge(movies, { randomseed: 1, shuffletrain: false, output: 'matrix' });
  const script = `
    import { readFileSync } from 'node:fs';
    import { postmunge } from 'mungetree/runtime';
    const movies = JSON.parse(readFileSync(${JSON.stringify(datasetPath('movies.json'))}, 'utf8')).slice(0, 400);
    const { test } = postmunge(JSON.parse(readFileSync(0, 'utf8')), movies, { output: 'matrix' });
    process.stdout.write(new Uint8Array(test.data.buffer));`;
  const env = { ...process.env, TZ: 'Pacific/Chatham', LC_ALL: 'tr_TR.UTF-8' };
  const bytes = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    input: JSON.stringify(postprocessDict),
    env,
  });
  assert.ok(bytes.equals(new Uint8Array(train.data.buffer)));
});

test('3. repeatable: the same data, options and seed give the same dict, on any number of threads', () =>
  forAllAsync(15, tables, async (table) => {
    const options = { ...OPTIONS, shuffletrain: true, valpercent: 0.2 };
    const first = automunge(table, { ...options, threads: 1 });
    deepStrictEqual(automunge(table, { ...options, threads: 3 }), first);
    deepStrictEqual(await automungeAsync(table, options), first);
  }));

test('4. no leak: validation rows, test rows and labels do not shape the features', () => {
  forAll(30, tables, (table) => {
    const { postprocessDict: dict, trainId } = automunge(table, { ...OPTIONS, valpercent: 0.25, dfTest: table });
    const trainOnly = mapColumns(table, (cells) => cells.slice(0, trainId.Automunge_index.length));
    const otherLabels = { ...trainOnly, y: trainOnly.y.map((_, row) => row * 1.5) };
    for (const other of [trainOnly, otherLabels])
      deepStrictEqual(automunge(other, OPTIONS).postprocessDict.features, dict.features);
  });
});

test('5. ready for a model: outputs are finite, and an imputed value is one that training could hold', () => {
  forAll(60, tables, (table) => {
    const { train, postprocessDict: dict } = automunge(table, { ...OPTIONS, floatprecision: 64 });
    const allGaps = mapColumns(table, (cells) => cells.map(() => null));
    for (const set of [train, encode(dict, allGaps), automunge(table, OPTIONS).train]) {
      assert.ok(Object.values(set).every((cells) => cells.every(Number.isFinite)));
    }
    const { recovered } = postmunge(dict, train, { inversion: 'test', output: 'columns' });
    for (const [name, filled] of Object.entries(recovered)) {
      const known = table[name].filter((cell) => !isGap(cell));
      const imputed = filled.filter((_, row) => isGap(table[name][row]));
      if (/^(level|flag)/.test(name))
        assert.ok(
          imputed.every((value) => known.includes(value)),
          name,
        );
      if (!/^(whole|amount\d)/.test(name)) continue;
      const slack = 1e-9 * Math.max(...known.map(Math.abs));
      assert.ok(
        imputed.every((value) => value >= Math.min(...known) - slack && value <= Math.max(...known) + slack),
        name,
      );
      if (name.startsWith('whole')) assert.ok(imputed.every(Number.isInteger), name);
    }
  });
});

test('6. nothing silent: dropped columns and rows, unreadable cells and unseen levels are counted', () => {
  const faults = fc.array(fc.record({ word: fc.boolean(), stranger: fc.boolean(), unlabelled: fc.boolean() }), {
    minLength: 8,
    maxLength: 8,
  });
  forAll(30, tables, faults, (table, marks) => {
    const base = { ...table, n: table.y.map((_, row) => row), kind: [...table.y], empty: table.y.map(() => null) };
    const counted = ({ warnings }, code, column) =>
      warnings.find((each) => each.code === code && each.column === column)?.count ?? 0;
    const marked = (fault) => marks.filter((mark) => mark[fault]).length;
    const spoil = (name, fault, cell) => base[name].map((value, row) => (marks[row]?.[fault] ? cell : value));
    const dict = automunge(base, OPTIONS).postprocessDict;
    assert.is(counted(dict, 'DROPPED_COLUMN', 'empty'), 1);
    const { reports } = postmunge(dict, {
      ...base,
      n: spoil('n', 'word', 'pending'),
      kind: spoil('kind', 'stranger', 'z'),
    });
    assert.is(counted(reports, 'UNPARSEABLE_CELL', 'n'), marked('word'));
    assert.is(counted(reports, 'UNSEEN_LEVEL', 'kind'), marked('stranger'));
    if (marked('unlabelled') === base.y.length) return;
    const partly = automunge({ ...base, y: spoil('y', 'unlabelled', null) }, OPTIONS).postprocessDict;
    assert.is(counted(partly, 'DROPPED_ROW', 'y'), marked('unlabelled'));
  });
});

test.run();
