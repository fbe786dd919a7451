import { MungeError, show } from '../../base/errors.ts';
import { isRecord } from '../../base/json.ts';
import type { Warn, Warning } from '../../base/warnings.ts';
import { RowKeys } from '../../data/table/headers.ts';
import { isList } from '../../data/table/input.ts';
import type { LoadedDict } from '../load/load-dict.ts';
import { misspeltKeys, neededColumns, trainingColumns } from '../replay/intake.ts';

export type Row = Record<string, unknown>;

const isNested = (cell: unknown): boolean => isRecord(cell) && !(cell instanceof Date);

const notARow = (found: string, remedy: string): MungeError =>
  new MungeError('INVALID_TABLE', `The row is ${found}. ${remedy}`);

function rowFromList(cells: ArrayLike<unknown>, { dict, features }: LoadedDict): Row {
  const sourceColumns = new Set(features.plan.sources.flatMap(({ readers }) => readers.map(({ column }) => column)));
  const featureNames = dict.inputColumns.filter((name) => sourceColumns.has(name));
  const names = [dict.inputColumns, featureNames].find(({ length }) => length === cells.length);
  if (isNested(cells[0])) throw notARow(`an array of rows, ${show(cells)}`, 'Pass one at a time, or call postmunge.');
  if (!names)
    throw notARow(`the array ${show(cells)}`, `Pass an object, or an array of ${featureNames.length} features.`);
  return Object.fromEntries(names.map((name, position) => [name, cells[position]]));
}

/** Nothing in the row is read. That is a mistake if it is some other kind of thing, or only wraps a row. */
function emptyRowWarning(row: Row, [example]: readonly string[]): Warning {
  const remedy = `Pass an object with keys such as ${show(example)}.`;
  if (row instanceof Promise) throw notARow('a Promise, not yet awaited', remedy);
  const kind = Object.prototype.toString.call(row).slice('[object '.length, -1);
  if (kind !== 'Object') throw notARow(`a ${kind}`, remedy);
  if (Object.values(row).some((cell) => isNested(cell) || (isList(cell) && isNested(cell[0])))) {
    throw notARow(`${show(row)}, whose keys are not the dict's`, remedy);
  }
  return { code: 'EMPTY_ROW', message: `The row has none of the features, so all are filled as gaps. ${remedy}` };
}

/** Returns a function that takes what was passed as one row, and gives its cells under the dict's names. */
export function rowReceiver(loaded: LoadedDict, warn: Warn): (given: unknown) => Row {
  const needed = neededColumns(loaded.features);
  let keys: RowKeys | undefined;
  let warnings: Warning[] = [];
  let hasFeatures = false;
  return (given) => {
    if (isList(given)) return rowFromList(given, loaded);
    const passed = given instanceof Map ? Object.fromEntries(given) : given;
    if (!isRecord(passed)) throw notARow(show(passed), 'Pass an object.');
    if (!keys?.describes(passed)) {
      keys = new RowKeys(passed, trainingColumns(loaded));
      const { names } = keys;
      warnings = misspeltKeys(names, loaded);
      hasFeatures = needed.length === 0 || needed.some((name) => names.includes(name));
    }
    const row = keys.respelled(passed);
    // An instance of a class may hold its cells in getters, which are not among its keys.
    if (!hasFeatures && !needed.some((name) => name in row && !(name in Object.prototype))) {
      warn(emptyRowWarning(row, needed));
    }
    for (const warning of warnings) warn(warning);
    return row;
  };
}
