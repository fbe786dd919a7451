import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { automunge, automungeAsync, compile, postmunge, postmungeStream } from 'mungetree';
import { readTable, writeTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { command, spawned, succeeds } from './support/command.js';
import { readText, scratch } from './support/files.js';
import { forAll, forAllAsync, rowsOf, tables } from './support/generated-tables.js';
import { dataset, datasetPath, plain, viaJson } from './support/tables.js';
import { withWorkerResults } from './support/workers.js';

const OPTIONS = { labelsColumn: 'y', randomseed: 7, shuffletrain: false, output: 'columns' };
const ELSEWHERE = { TZ: 'Pacific/Chatham', LC_ALL: 'tr_TR.UTF-8' };
const PRESETS = [false, 'adaptive'];

/** Declares a promise once for each preset, and hands it the options to fit with. */
function promise(name, check) {
  for (const preset of PRESETS) test(`${name} (preset ${preset})`, () => check({ ...OPTIONS, preset }));
}

/** The returned columns that a training row gets out of fold, and so unlike a new row. */
const outOfFoldColumns = ({ features }) =>
  features.sources
    .flatMap(({ steps }) => steps)
    .filter(({ kernel }) => kernel === 'targetMean' || kernel === 'ngramTarget')
    .flatMap(({ names }) => names);

const encode = (dict, table) => plain(postmunge(dict, table, { output: 'columns' }).test);
const mapColumns = (table, change) =>
  Object.fromEntries(Object.entries(table).map(([name, cells]) => [name, change(cells, name)]));
const isGap = (cell) => cell === null || cell === undefined || cell === '' || Number.isNaN(cell);

promise('1. the dict is data: it survives JSON and structuredClone to the bit', (options) => {
  forAll(20, tables, fc.constantFrom(16, 32, 64), (table, floatprecision) => {
    const { postprocessDict: dict } = automunge(table, { ...options, floatprecision });
    deepStrictEqual(viaJson(dict), dict);
    for (const copy of [viaJson(dict), structuredClone(dict)])
      deepStrictEqual(encode(copy, table), encode(dict, table));
  });
});

promise('2. no skew: a row gets its training numbers in a batch, alone, compiled and streamed', (options) =>
  forAllAsync(20, tables, fc.integer({ min: 1, max: 70 }), async (table, batchSize) => {
    const { train, postprocessDict } = automunge(table, options);
    const dict = viaJson(postprocessDict);
    assert.ok(dict.rowIndependent);
    const replayed = encode(dict, table);
    const outOfFold = outOfFoldColumns(dict);
    deepStrictEqual(
      replayed,
      mapColumns(plain(train), (cells, name) => (outOfFold.includes(name) ? replayed[name] : cells)),
    );
    const rows = rowsOf(table);
    const expected = rows.map((_, row) => dict.finalColumnsTrain.map((name) => replayed[name][row]));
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
  }),
);

promise('2. no skew: another process, time zone and locale give the same numbers', ({ preset }) => {
  const movies = dataset('movies.json').slice(0, 400);
  const { train, postprocessDict } = automunge(movies, {
    preset,
    randomseed: 1,
    shuffletrain: false,
    output: 'matrix',
  });
  const script = `
    import { readFileSync } from 'node:fs';
    import { postmunge } from 'mungetree/runtime';
    const movies = JSON.parse(readFileSync(${JSON.stringify(datasetPath('movies.json'))}, 'utf8')).slice(0, 400);
    const { test } = postmunge(JSON.parse(readFileSync(0, 'utf8')), movies, { output: 'matrix' });
    process.stdout.write(new Uint8Array(test.data.buffer));`;
  const bytes = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    input: JSON.stringify(postprocessDict),
    env: { ...process.env, ...ELSEWHERE },
  });
  assert.ok(bytes.equals(new Uint8Array(train.data.buffer)));
});

promise('3. repeatable: the same data, options and seed give the same dict, blocking or not', (options) =>
  forAllAsync(8, tables, async (table) => {
    const shuffled = { ...options, shuffletrain: true, valpercent: 0.2 };
    deepStrictEqual(await automungeAsync(table, shuffled), automunge(table, shuffled));
  }),
);

promise('3. repeatable: workers take a share of the training, and the dict is the same', async ({ preset }) => {
  const flights = dataset('flights-5k.json');
  const options = { preset, labelsColumn: 'delay', randomseed: 7, output: 'matrix' };
  const alone = await withWorkerResults(() => automunge(flights, { ...options, threads: 1 }));
  assert.is(alone.results, 0);
  for (const [fit, threads] of [
    [automunge, 2],
    [automungeAsync, 3],
  ]) {
    const shared = await withWorkerResults(() => fit(flights, { ...options, threads }));
    assert.ok(shared.results > 0, `no worker ran on ${threads} threads`);
    deepStrictEqual(shared.value, alone.value);
  }
});

promise('4. no leak: validation rows, test rows and labels do not shape the features', (options) => {
  forAll(20, tables, (table) => {
    const { postprocessDict: dict, trainId } = automunge(table, { ...options, valpercent: 0.25, dfTest: table });
    const trainOnly = mapColumns(table, (cells) => cells.slice(0, trainId.Automunge_index.length));
    const otherLabels = { ...trainOnly, y: trainOnly.y.map((_, row) => row * 1.5) };
    // A target encoding learns from the training labels on purpose.
    for (const other of options.preset ? [trainOnly] : [trainOnly, otherLabels])
      deepStrictEqual(automunge(other, options).postprocessDict.features, dict.features);
  });
});

promise('5. ready for a model: outputs are finite, and an imputed value is one that training could hold', (options) => {
  forAll(30, tables, (table) => {
    const { train, postprocessDict: dict } = automunge(table, { ...options, floatprecision: 64 });
    const allGaps = mapColumns(table, (cells) => cells.map(() => null));
    for (const set of [train, encode(dict, allGaps), automunge(table, options).train]) {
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

promise('6. nothing silent: dropped columns and rows, unreadable cells and unseen levels are counted', (options) => {
  const faults = fc.array(fc.record({ word: fc.boolean(), stranger: fc.boolean(), unlabelled: fc.boolean() }), {
    minLength: 8,
    maxLength: 8,
  });
  forAll(20, tables, faults, (table, marks) => {
    const base = { ...table, n: table.y.map((_, row) => row / 3), kind: [...table.y], empty: table.y.map(() => null) };
    const counted = ({ warnings }, code, column) =>
      warnings.find((each) => each.code === code && each.column === column)?.count ?? 0;
    const marked = (fault) => marks.filter((mark) => mark[fault]).length;
    const spoil = (name, fault, cell) => base[name].map((value, row) => (marks[row]?.[fault] ? cell : value));
    const dict = automunge(base, options).postprocessDict;
    assert.is(counted(dict, 'DROPPED_COLUMN', 'empty'), 1);
    const { reports } = postmunge(dict, {
      ...base,
      n: spoil('n', 'word', 'pending'),
      kind: spoil('kind', 'stranger', 'z'),
    });
    assert.is(counted(reports, 'UNPARSEABLE_CELL', 'n'), marked('word'));
    assert.is(counted(reports, 'UNSEEN_LEVEL', 'kind'), marked('stranger'));
    if (marked('unlabelled') === base.y.length) return;
    const partly = automunge({ ...base, y: spoil('y', 'unlabelled', null) }, options).postprocessDict;
    assert.is(counted(partly, 'DROPPED_ROW', 'y'), marked('unlabelled'));
  });
});

/** Runs `fit` on a file, and returns the dict with the path of its file, and what was printed. */
async function fitFile(train, { preset }, ...flags) {
  const model = scratch('model.json');
  const presetFlags = preset ? ['--preset', preset] : [];
  const printed = await succeeds('fit', train, '--model', model, '--seed', '7', ...presetFlags, ...flags);
  return { ...printed, model, dict: JSON.parse(readFileSync(model, 'utf8')) };
}

async function csvFile(table) {
  const path = scratch('table.csv');
  await writeTable(path, table);
  return path;
}

async function printedFeatures({ stdout }, dict) {
  const { names, columns } = await readText(stdout);
  return Object.fromEntries(
    dict.finalColumnsTrain.map((name) => [name, columns[names.indexOf(name)].map(Math.fround)]),
  );
}

promise('1 to 3 and 5, on the command line: fit, apply and the library agree on finite numbers', (options) =>
  forAllAsync(6, tables, async (table) => {
    const path = await csvFile(table);
    const fitted = await fitFile(path, options, '--label', 'y');
    const { dict, model } = fitted;
    deepStrictEqual((await fitFile(path, options, '--label', 'y')).dict, dict);
    const applied = await printedFeatures(await succeeds('apply', model, path), dict);
    assert.ok(Object.values(applied).flat().every(Number.isFinite));
    // Adding 0 clears the sign of a zero, which a file does not keep.
    const unsigned = (columns) => mapColumns(columns, (cells) => cells.map((cell) => cell + 0));
    deepStrictEqual(unsigned(applied), unsigned(encode(dict, await readTable(path))));
    const trained = await printedFeatures(fitted, dict);
    for (const name of outOfFoldColumns(dict)) trained[name] = applied[name];
    deepStrictEqual(trained, applied);
    const alone = await succeeds('apply', model, await csvFile(mapColumns(table, (cells) => cells.slice(-1))));
    deepStrictEqual(
      await printedFeatures(alone, dict),
      mapColumns(applied, (cells) => cells.slice(-1)),
    );
  }),
);

promise(
  '2, 4 and 6, on the command line: another zone agrees, held-out rows teach nothing, and faults are told',
  async (options) => {
    const rows = dataset('cars.json').slice(0, 100);
    const flags = ['--label', 'Origin'];
    const { dict, model } = await fitFile(await csvFile(rows.slice(0, 80)), options, ...flags);
    const holdOut = ['--config', scratch('config.yaml', 'valpercent: [0.8, 1]'), '--val-out', scratch('val.csv')];
    deepStrictEqual((await fitFile(await csvFile(rows), options, ...flags, ...holdOut)).dict.features, dict.features);

    const faulty = await csvFile(rows.map((row, at) => (at < 3 ? { ...row, Horsepower: 'pending' } : row)));
    const here = await succeeds('apply', model, faulty);
    assert.match(here.stderr, /"Horsepower".* 3 cells/);
    assert.is((await command('apply', model, faulty, '--strict')).status, 1);
    assert.is((await spawned(['apply', model, faulty], { env: ELSEWHERE })).stdout, here.stdout);
  },
);

test.run();
