import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { command, csv, fails, fitted, succeeds } from '../support/command.js';
import { readCells, readText, scratch } from '../support/files.js';
import { mutations, RUNS } from '../support/mutations.js';

const ROWS = Array.from(
  { length: 60 },
  (_, row) => `r${row},${row % 7 ? row * 1.5 : ''},${'abc'[row % 3]},${['low', 'mid', 'top'][row % 3]}`,
);
const TRAIN = csv('id,x,k,y', ROWS, 1);
const ROLES = ['--label', 'y', '--id', 'id'];
const fitWith = (config, ...flags) => fitted(TRAIN, { config, flags: [...ROLES, ...flags] });
const idsOf = async (text) => (await readText(text)).columns[0].map((id) => Number(id.slice(1)));
const ALL_IDS = ROWS.map((_, row) => row);

let base;
test.before(async () => {
  base = await fitWith('');
});

test('the output holds IDs, features and labels, in the order of the input', async () => {
  assert.match(base.stdout, /^id,x_nmbr,x_NArw,k_1010_0,k_1010_1,k_NArw,y_lbor\n/);
  assert.equal(await idsOf(base.stdout), ALL_IDS);
  assert.is(base.stderr, '');
  const bare = await succeeds('apply', base.model, scratch('new.csv', 'k,x\n'));
  assert.is(bare.stdout, 'x_nmbr,x_NArw,k_1010_0,k_1010_1,k_NArw\n');
});

test('--preset chooses the categories, and a sampled fit warns of target encodings that are in fold', async () => {
  assert.match((await fitWith('', '--preset', 'adaptive')).stdout, /^id,x_rbst,x_NArw,k_text_a,/);
  assert.match((await fitWith('assigncat: { trgt: k }', '--sample-rows', '30')).stderr, /saw their own labels/);
});

test('a configuration takes Python spellings, anchors and merges, and flags win over it', async () => {
  const config =
    'labels_column: k\nMLinfill: False\nassigncat: { mnmx: [x] }\nassignparam:\n  global_assignparam: &s { floor: 1 }\n  mnmx: { x: { <<: *s, cap: 3 } }';
  const { dict } = await fitWith(config);
  assert.equal(
    [dict.finalColumnsLabels, dict.finalColumnsTrain[0], dict.features.imputers],
    [['y_lbor'], 'x_mnmx', []],
  );
});

test('validation rows go to their own file, and shuffling happens only if asked for', async () => {
  const path = scratch('val.csv');
  const kept = await idsOf((await fitWith('valpercent: 0.25', '--val-out', path)).stdout);
  const held = await idsOf(readFileSync(path));
  const rising = (ids) => ids.toSorted((a, b) => a - b);
  assert.equal([kept, held.length, rising([...kept, ...held])], [rising(kept), 15, ALL_IDS]);
  assert.match((await fitWith('valpercent: 0.25')).stderr, /15 validation rows.*--val-out/);
  assert.not.equal(await idsOf((await fitWith('shuffletrain: true')).stdout), ALL_IDS);
});

test('a long file is fitted on a seeded sample, says so, and is written whole', async () => {
  const sampled = await fitWith('', '--sample-rows', '20');
  assert.match(sampled.stderr, /sample of 20 of the 60 rows, with seed 1/);
  assert.is(sampled.dict.trainRowCount, 20);
  assert.is(sampled.stdout, (await succeeds('apply', sampled.model, sampled.train)).stdout);
  assert.is((await fitWith('', '--sample-rows', '20', '--batch-rows', '7')).dict.checksum, sampled.dict.checksum);
  assert.is.not((await fitWith('', '--sample-rows', '20', '--seed', '2')).stdout, sampled.stdout);
  await fails(
    2,
    /duplRows needs every row/,
    'fit',
    base.train,
    '--sample-rows',
    '20',
    '-c',
    scratch('c.yaml', 'duplRows: true'),
  );
});

test('the batch size changes nothing, for sequences and adjacent infill too', async () => {
  const { model, train, stdout } = await fitWith('assigncat: { dxdt: x }\nassigninfill: { adjinfill: x }');
  for (const size of ['1', '7'])
    assert.is((await succeeds('apply', model, train, '--batch-rows', size)).stdout, stdout);
});

test('warnings are summed over batches, and are errors under --strict', async () => {
  const [path, out] = [scratch('new.csv', csv('x,k', ['pending,a', '1,new', '2,newer'], 3)), scratch('out.csv')];
  const { stderr } = await succeeds('apply', base.model, path, '--batch-rows', '2');
  assert.match(stderr, /^warning: Column "x" has 3 cells .*\nwarning: Column "k" has 6 cells .*\n$/);
  await fails(1, /STRICT_WARNING/, 'apply', base.model, path, '--strict', '--out', out);
  assert.not(existsSync(out));
});

test('invert takes named columns, a lone column, a chosen one, or scores', async () => {
  const invert = async (content, ...flags) =>
    (await succeeds('invert', base.model, scratch('p', content), ...flags)).stdout;
  assert.is(await invert('y_lbor,id\n2,r7\n0,r8'), 'id,y\nr7,top\nr8,low\n');
  for (const lone of ['prediction\n2\n0.2', '2\n0', '[2, 0]']) assert.is(await invert(lone), 'y\ntop\nlow\n');
  assert.is(await invert('a,b\n1,2', '--column', 'b'), 'y\ntop\n');
  assert.is(await invert('a,b,c\n0.1,0.7,0.2', '--scores'), 'y\nmid\n');
  assert.is(await invert('0\n1', '--header-row', '0'), 'y\nlow\nmid\n');
  await fails(1, /--header-row/, 'invert', base.model, scratch('p.csv', '0\n1'));
  await fails(1, /--column.*--scores/, 'invert', base.model, scratch('p.csv', 'a,b\n1,2'));
  const invalid = await succeeds('invert', base.model, scratch('p.csv', 'p\n-1\n7\nNaN'), '--out-format', 'jsonl');
  assert.is(invalid.stdout, '{"y":null}\n'.repeat(3));
  assert.match(invalid.stderr, /null in 3 rows/);
});

test('the schema follows the dict, whatever the rows hold', async () => {
  const { model } = await fitted(csv('id,x,note', ['1,1,a', '2,2,b', '3,4,c']), {
    flags: ['--id', 'id'],
    config: 'assigncat: { excl: note }',
  });
  const schema = JSON.parse((await succeeds('explain', model, '--schema')).stdout);
  assert.equal(
    schema.map(({ type, role }) => `${role} ${type}`),
    ['id int64', 'feature float32', 'feature int8', 'feature text'],
  );
  const out = scratch('out.parquet');
  await succeeds(
    'apply',
    model,
    scratch('new.csv', 'id,x,note\n,1,5\n9007199254740995,2,6'),
    '-o',
    out,
    '--batch-rows',
    '1',
  );
  const { columns } = await readCells(out);
  assert.equal(
    [columns[0], columns[3]],
    [
      [null, 9007199254740995n],
      ['5', '6'],
    ],
  );
  const odd = scratch('new.csv', 'id,x,note\nA7,1,a');
  await fails(1, /--column-type/, 'apply', model, odd, '-o', out);
  await succeeds('apply', model, odd, '-o', out, '--column-type', 'id=text');
});

test('a model is encrypted with --key-file, and needs it again', async () => {
  const key = ['--key-file', scratch('key', `${'0f'.repeat(32)}\n`)];
  const { model, train, dict, stdout } = await fitWith('', ...key);
  assert.equal([dict.features.sources, stdout], [[], base.stdout]);
  assert.is((await succeeds('apply', model, train, ...key)).stdout, stdout);
  assert.match((await succeeds('explain', model, ...key)).stdout, 'x: nmbr');
  assert.is((await succeeds('invert', model, scratch('p.csv', 'p\n2'))).stdout, 'y\ntop\n');
  await fails(1, /--key-file/, 'apply', model, train);
});

test('--traindata and --seed give repeatable training noise', async () => {
  const { model, train } = await fitWith('assigncat: { DPnb: x }\nassignparam: { DPnb: { x: { flipProb: 1 } } }');
  const apply = async (...flags) => (await succeeds('apply', model, train, ...flags)).stdout;
  assert.is(await apply('--traindata', '--seed', '4'), await apply('--traindata', '--seed', '4'));
  assert.is.not(await apply('--traindata', '--seed', '4'), await apply('--seed', '4'));
});

test('categories lists them all, or describes one', async () => {
  assert.match((await succeeds('categories')).stdout, /\n {2}nmbr {2}\S.*\n[\s\S]*\n\d{3} categories/);
  assert.match((await succeeds('categories', 'nmbr')).stdout, /cousins +NArw[\s\S]*\n {2}cap = false/);
  await fails(2, /Did you mean "nmbr"/, 'categories', 'nmbrr');
});

test('bad usage exits with 2, bad data with 1, and help with 0', async () => {
  assert.match((await succeeds('fit', '--help')).stdout, '--label');
  assert.match((await succeeds('--version')).stdout, /^\d+\.\d+/);
  const { train, model } = base;
  await fails(2, /Usage/);
  await fails(2, /Did you mean fit/, 'fitt');
  await fails(2, /whole number/, 'fit', train, '--seed', 'x');
  await fails(2, /Did you mean "id"/, 'fit', train, '--id', 'idd');
  await fails(2, /names no format/, 'fit', train, '--out', 'out.doc');
  await fails(2, /overwritten/, 'apply', model, train, '--out', train);
  await fails(2, /standard input/, 'apply', '-', '-');
  await fails(2, /"mlInfill"/, 'fit', train, '-c', scratch('c.yaml', 'mlInfil: false'));
  await fails(2, /Line 2 cannot be read as YAML/, 'fit', train, '-c', scratch('c.yaml', 'a: 1\na: 2'));
  await fails(2, /Run apply/, 'fit', train, '-c', scratch('c.yaml', 'dfTest: [{ x: 1 }]'));
  await fails(1, /no such file/, 'fit', scratch('absent.csv'));
  await fails(1, /Cannot write/, 'fit', train, '--model', `${scratch('absent')}/model.json`);
  await fails(1, /not a saved dict/, 'apply', train, model);
});

test('aliases that multiply or hold themselves, and a vast one-hot, are refused', async () => {
  const layers = Array.from({ length: 12 }, (_, at) => `a${at + 1}: &a${at + 1} [${Array(9).fill(`*a${at}`)}]`);
  await fails(
    1,
    /aliases written out/,
    'fit',
    base.train,
    '-c',
    scratch('c.yaml', `a0: &a0 [1]\n${layers.join('\n')}`),
  );
  await fails(1, /holds itself/, 'fit', base.train, '-c', scratch('c.yaml', 'assigncat: &a { nmbr: *a }'));
  const levels = scratch(
    'wide.csv',
    csv(
      'k',
      Array.from({ length: 100_000 }, (_, at) => `k${at}`),
      1,
    ),
  );
  await fails(1, /100000, and the limit/, 'fit', levels, '-c', scratch('c.yaml', 'assigncat: { onht: k }'));
});

test('a damaged configuration or table ends in a result or a message', async () => {
  const config =
    'mlInfill: false\nvalpercent: 0.2\nassigncat: { mnmx: &x [x], ordl: k }\nassigninfill: { modeinfill: *x }\nassignparam: { mnmx: { x: { cap: 9 } } }';
  const property = fc.asyncProperty(
    mutations(Buffer.from(config)),
    mutations(Buffer.from(TRAIN)),
    async (options, table) => {
      const results = [
        await command('fit', base.train, '--seed', '1', '-c', scratch('c.yaml', options)),
        await command('apply', base.model, scratch('new.csv', table)),
      ];
      for (const { status, stderr } of results) assert.is(status !== 0, /^error: .*\[[A-Z_]+\]$/m.test(stderr));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: RUNS });
});

test("control characters in users' text never reach the terminal", async () => {
  const { model } = await fitted(csv('\u001b[31mk', ['a', 'b', 'c']));
  const { stderr } = await succeeds('apply', model, scratch('new.csv', '\u001b[31mk\n\u009b2J\u202e'));
  assert.match(stderr, '\\u009b2J\\u202e');
  assert.match((await succeeds('explain', model)).stdout, '\\u001b[31mk: 1010');
});

test.run();
