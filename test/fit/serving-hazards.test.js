import { automunge, compile, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ML_CMND } from '#src/learn/ml-cmnd.js';

const column = (cell) => Array.from({ length: 30 }, (_, row) => cell(row));
const TABLE = {
  size: column((row) => (row % 7 === 3 ? null : row / 3)),
  kind: column((row) => (row % 9 === 4 ? null : 'abc'[row % 3])),
};

test('under privacyEncode no held-out cell is in the dict', () => {
  const dfTest = { size: ['secret size'], kind: ['secret kind'] };
  const table = { ...TABLE, kind: TABLE.kind.with(29, 'secret of validation') };
  for (const privacyEncode of [true, 'private']) {
    const { postprocessDict: dict } = automunge(table, {
      dfTest,
      privacyEncode,
      valpercent: [0.9, 1],
      mlInfill: false,
    });
    assert.not.match(JSON.stringify(dict), 'secret');
    assert.equal(
      dict.warnings.map(({ column, count }) => [column, count]),
      [
        ['kind', 1],
        ['size', 1],
        ['kind', 1],
      ],
    );
  }
});

test('postmunge and compile agree on dicts of two precisions', () => {
  const later = { weight: column((row) => (row === 5 ? null : Math.sqrt(row))), depth: column(Math.cos) };
  const rows = column((row) =>
    Object.fromEntries(Object.entries({ ...TABLE, ...later }).map(([name, cells]) => [name, cells[row]])),
  );
  for (const [first, second] of [
    [32, 64],
    [64, 32],
    [16, 32],
    [16, 64],
  ]) {
    const ppdAppend = automunge(TABLE, { floatprecision: first }).postprocessDict;
    const { postprocessDict: dict } = automunge(later, { ppdAppend, floatprecision: second });
    const batch = postmunge(dict, rows, { output: 'rows' }).test.flatMap(Object.values);
    const { encode } = compile(dict);
    assert.equal(
      rows.flatMap((row) => [...encode(row)]),
      batch,
    );
    assert.equal([...postmunge(dict, rows, { output: 'matrix' }).test.data], batch);
  }
});

test("appended features take the earlier dict's catType", () => {
  const later = { shade: column((row) => 'xyz'[row % 3]) };
  const dictWith = (catType) => automunge(TABLE, { catType, mlInfill: false }).postprocessDict;
  assert.type(automunge(later, { ppdAppend: dictWith(true), output: 'rows' }).train[0].shade_1010_0, 'string');
  assert.throws(() => automunge(later, { ppdAppend: dictWith(false), catType: true }), /fitted without it/);
});

test('an mlCmnd that repeats the defaults gives the same dict', () => {
  const dictWith = (mlCmnd) => automunge(TABLE, { randomseed: 1, mlCmnd }).postprocessDict;
  const defaults = Object.fromEntries(Object.entries(ML_CMND).map(([name, { fallback }]) => [name, fallback]));
  for (const mlCmnd of [defaults, { autoML_type: 'blend' }, { haltIterate: undefined }]) {
    assert.is(dictWith(mlCmnd).checksum, dictWith({}).checksum);
  }
});

test.run();
