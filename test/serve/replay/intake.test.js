import { automunge, compile, postmunge, postmungeStream } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertFails } from '../../support/tables.js';

const TRAIN = {
  id: [1, 2, 3, 4, 5, 6],
  Island: ['Dream', 'Biscoe', 'Torgersen', 'Dream', 'Biscoe', 'Dream'],
  Mass: [3.1, 4.2, 3.7, 3.3, 5.1, 3.9],
  y: ['a', 'b', 'c', 'a', 'b', 'c'],
};
const fitted = (options) =>
  automunge(TRAIN, { labelsColumn: 'y', trainIdColumn: 'id', randomseed: 1, ...options }).postprocessDict;
const dict = fitted();
const ROW = { Island: 'Biscoe', Mass: 4 };
const EXPECTED = compile(dict).encode(ROW);

const codesOf = (warnings) => warnings.map(({ code }) => code);

function warningsOf(row) {
  const warnings = [];
  compile(dict, { onWarning: (warning) => warnings.push(warning) }).encode(row);
  return warnings;
}

async function streamed(saved, batches) {
  const results = [];
  for await (const result of postmungeStream(saved, batches, { output: 'rows' })) results.push(result);
  return results;
}

test('a header in another letter case is the same column in a row, a table and a stream', async () => {
  const respelled = { ' ISLAND': 'Biscoe', mass: 4 };
  assert.equal(compile(dict, { strict: true }).encode(respelled), EXPECTED);
  assert.equal(postmunge(dict, { island: ['Biscoe'], MASS: [4] }, { output: 'matrix' }).test.data, EXPECTED);
  const mixed = postmunge(dict, [ROW, respelled, new Map(Object.entries(ROW))], { output: 'matrix' }).test.data;
  assert.equal(mixed, Float32Array.of(...EXPECTED, ...EXPECTED, ...EXPECTED));
  const [{ test: rows }] = await streamed(dict, [[respelled]]);
  assert.equal(Float32Array.from(Object.values(rows[0])), EXPECTED);
});

test('an exact header wins, and two respellings of one name are neither', () => {
  assert.equal(compile(dict).encode({ ...ROW, mass: 99 }), EXPECTED);
  assertFails(() => postmunge(dict, { Island: ['Dream'], mass: [1], MASS: [2] }), 'MISSING_COLUMN', /"Mass"/);
});

test('what is not a row is an error that says what arrived', () => {
  const { encode } = compile(dict);
  assertFails(() => encode({ row: ROW }), 'INVALID_TABLE', /\{"row":/);
  assertFails(() => encode({ rows: [ROW] }), 'INVALID_TABLE', /\{"rows":/);
  assertFails(() => encode(Promise.resolve(ROW)), 'INVALID_TABLE', /Promise/);
  assertFails(() => encode([ROW, ROW]), 'INVALID_TABLE', /array of rows/);
  assertFails(() => encode([1, 2, 3]), 'INVALID_TABLE', /array \[1,2,3\]/);
  assertFails(() => encode(new URLSearchParams('Mass=4')), 'INVALID_TABLE', /URLSearchParams/);
  assertFails(() => encode('{"Mass":4}'), 'INVALID_TABLE', /Mass/);
});

test('a Map, an array of cells and an instance with getters are rows', () => {
  const { encode } = compile(dict, { strict: true });
  class Penguin {
    get Island() {
      return 'Biscoe';
    }
    get Mass() {
      return 4;
    }
  }
  for (const row of [new Map(Object.entries(ROW)), ['Biscoe', 4], new Penguin()]) assert.equal(encode(row), EXPECTED);
});

test('a row with no feature is a warning, and one with some is not', () => {
  assert.equal(codesOf(warningsOf({})), ['EMPTY_ROW']);
  assert.equal(warningsOf({ Mass: 4, note: 'x' }), []);
});

test('a misspelt key is a warning with the suggestion, and an error under strict', () => {
  const misspelt = { Iland: 'Biscoe', Mass: 4 };
  assert.match(warningsOf(misspelt)[0].message, /"Iland".*Did you mean "Island"/);
  assertFails(() => compile(dict, { strict: true }).encode(misspelt), 'STRICT_WARNING', /Island/);
  assert.equal(codesOf(postmunge(dict, [ROW, misspelt]).reports.warnings), ['MISSPELT_KEY']);
  assertFails(() => postmunge(dict, [misspelt]), 'MISSING_COLUMN', /Did you mean "Iland"/);
  assert.equal(warningsOf({ ...misspelt, Island: 'Dream' }), []);
});

test('an ID or a label that starts late is carried from there on', async () => {
  for (const saved of [dict, fitted({ assigninfill: { adjinfill: 'Mass' } })]) {
    const [first, second] = await streamed(saved, [[ROW], [{ ...ROW, id: 7, y: 'b' }]]);
    assert.equal([first.testId[0].id, first.testLabels], [undefined, []]);
    assert.is(second.testId[0].id, 7);
    assert.equal(second.testLabels, postmunge(saved, [{ y: 'b' }], { output: 'rows' }).testLabels);
  }
});

test('under strict, compile refuses a dict that is not row-independent', () => {
  const sequential = fitted({ assigncat: { dxdt: 'Mass' } });
  assertFails(() => compile(sequential, { strict: true }), 'STRICT_WARNING', /row-independent/);
});

test.run();
