import { automunge, postmunge } from 'mungetree';
import * as assert from 'uvu/assert';

const QUIET = { printstatus: 'silent' };

const arrays = (table) => Object.fromEntries(table.columnNames().map((name) => [name, [...table.array(name)]]));

/** Fits a category on a column `x`, without markers or ML infill, and replays it from a saved dict. */
export function fitColumn(category, x, params = {}, options = {}) {
  const { train, postprocessDict } = automunge(
    { x },
    {
      ...QUIET,
      assigncat: { [category]: ['x'] },
      assignparam: { [category]: { x: params } },
      mlInfill: false,
      NArw_marker: false,
      shuffletrain: false,
      floatprecision: 64,
      randomseed: 1,
      ...options,
    },
  );
  const dict = JSON.parse(JSON.stringify(postprocessDict));
  const encode = (cells) => arrays(postmunge(dict, { x: cells }, QUIET).test);
  const columns = arrays(train);
  return {
    dict,
    columns,
    /** The first output column. */
    values: Object.values(columns)[0],
    encode,
    apply: (cells) => Object.values(encode(cells))[0],
    invert: (outputs = columns) =>
      arrays(postmunge(dict, outputs, { ...QUIET, inversion: 'test' }).recovered).x.map((cell) =>
        Number.isNaN(cell) ? null : cell,
      ),
  };
}

/** Compares relatively, except to an expected 0. */
export function near(found, expected, tolerance = 1e-9) {
  assert.is(found.length, expected.length);
  for (const [row, value] of expected.entries()) {
    const agrees = Math.abs(found[row] - value) <= tolerance * (Math.abs(value) || 1);
    assert.ok(agrees, `row ${row} is ${found[row]}, where ${value} was expected`);
  }
}

export function refuses(work, code, message) {
  assert.throws(work, (error) => error.code === code && message.test(error.message));
}
