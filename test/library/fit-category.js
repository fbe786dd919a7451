import { automunge, postmunge } from 'mungetree';

const QUIET = { printstatus: 'silent' };

const columnsOf = (table) => Object.fromEntries(table.columnNames().map((name) => [name, [...table.array(name)]]));

const tableOf = (data) => (Array.isArray(data) ? { x: data } : data);

/**
 * Fits one category to a column `x`, without a gap marker or learned infill, and replays it from a saved dict.
 * `params` go to every step that takes them. Tables come back as objects of plain arrays.
 */
export function fitCategory(category, data, params = {}, options = {}) {
  const fitted = automunge(tableOf(data), {
    ...QUIET,
    assigncat: { [category]: ['x'] },
    assignparam: { globalAssignparam: params },
    mlInfill: false,
    NArw_marker: false,
    shuffletrain: false,
    floatprecision: 64,
    randomseed: 1,
    ...options,
  });
  const dict = JSON.parse(JSON.stringify(fitted.postprocessDict));
  const train = columnsOf(fitted.train);
  return {
    dict,
    train,
    table: fitted.train,
    warningCodes: dict.warnings.map(({ code }) => code),
    replay: (rows, more) => columnsOf(postmunge(dict, tableOf(rows), { ...QUIET, ...more }).test),
    invert: (encoded = train) => columnsOf(postmunge(dict, encoded, { ...QUIET, inversion: 'test' }).recovered),
  };
}

/** Each row's digits across the columns, such as '011'. */
export function digitRows(columns) {
  const arrays = Object.values(columns);
  return arrays[0].map((_, row) => arrays.map((array) => array[row]).join(''));
}
