import { tableFromArrays } from '@uwdata/flechette';
import { table as arqueroTable, escape as asFunction, desc } from 'arquero';
import { automunge, compile, invertLabels, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rowsOf } from '../../support/generated-tables.js';
import { assertFails, fit, repeat, replay } from '../../support/tables.js';

const COLUMNS = {
  size: repeat([1.5, null, 4, 9]),
  kind: repeat(['a', 'b', 'c', null]),
  day: repeat([0, 40, 400, 900].map((days) => new Date(days * 86_400_000))),
};

test('every form of table gives the same numbers, and is left unchanged', () => {
  const expected = fit(COLUMNS).train;
  const rows = rowsOf(COLUMNS);
  for (const table of [rows, arqueroTable(COLUMNS), tableFromArrays(COLUMNS)]) assert.equal(fit(table).train, expected);
  assert.equal(Object.values(fit(rows.map(Object.values)).train), Object.values(expected));
  assert.equal(rows, rowsOf(COLUMNS));
});

test('a filtered and sorted arquero view is read as it appears', () => {
  const view = arqueroTable({ x: [1, 2, 3, 4] })
    .filter(asFunction(({ x }) => x > 1))
    .orderby(desc('x'));
  assert.equal(fit(view, { powertransform: 'excl' }).train.x, [4, 3, 2]);
});

test('integer-like column names keep their order', () => {
  const table = arqueroTable({ b: [1], 2024: [2], 7: [3] }, ['b', '2024', '7']);
  assert.equal(automunge(table, { powertransform: 'excl' }).train.columnNames(), ['b', '2024', '7']);
});

test('rows given as arrays may leave out the label, and take positions for names', () => {
  const rows = repeat([
    [1, 'a'],
    [2, 'b'],
    [4, 'c'],
  ]);
  const { dict, train, labels } = fit(rows, { labelsColumn: 1 });
  assert.equal(replay(dict, rows).testLabels, labels);
  assert.equal(
    replay(
      dict,
      rows.map(([x]) => [x]),
    ).test,
    train,
  );
  assert.equal(Array.from(compile(dict).encode([1])), [train['0_nmbr'][0], 0]);
});

test('every form of output holds the same numbers, and inverts', () => {
  const options = { labelsColumn: 'size', randomseed: 1 };
  const [table, matrix, rows] = ['table', 'matrix', 'rows'].map((output) => automunge(COLUMNS, { ...options, output }));
  assert.equal(table.train.objects(), rows.train);
  assert.equal(matrix.train.shape, [12, table.train.numCols()]);
  assert.equal(matrix.train.columns, table.train.columnNames());
  assert.equal(Array.from(matrix.train.data), rows.train.flatMap(Object.values));
  assert.instance(table.train.column('kind_bnry'), Int8Array);
  assert.equal([table.val.numRows(), matrix.val.shape, rows.val], [0, [0, 0], []]);
  const expected = rows.trainId.map((row) => COLUMNS.size[row.Automunge_index]);
  for (const { labels, postprocessDict } of [table, matrix, rows])
    assert.equal(invertLabels(postprocessDict, labels), expected);
});

test('an ordinal pass-through widens rather than wraps', () => {
  const { dict } = fit({ x: [1, 2, 3] }, { assigncat: { exc5: 'x' } });
  assert.equal(replay(dict, { x: [977, -4, 2 ** 40] }).test.x_exc5, [977, -4, 2 ** 40]);
});

test('a malformed table is an error that names the cause', () => {
  assertFails(() => automunge({ a: [1], b: [1, 2] }), 'INVALID_TABLE', /"b" has 2 rows/);
  assertFails(() => automunge([[1, 2], [3]]), 'INVALID_TABLE', /Row 1/);
  assertFails(() => automunge([{ a: { deep: 1 } }]), 'INVALID_TABLE', /column "a".*Row 0/);
  assertFails(() => automunge({ a: 1 }), 'INVALID_TABLE', /pass \[row\]/);
  assertFails(() => automunge(Promise.resolve([])), 'INVALID_TABLE', /awaited/);
  assertFails(() => automunge([]), 'INVALID_TABLE', /empty/);
  const { dict } = fit({ word: ['a', 'b'] }, { powertransform: 'excl' });
  assertFails(() => postmunge(dict, { word: ['a'] }, { output: 'matrix' }), 'INVALID_DATA', /"word"/);
});

test.run();
