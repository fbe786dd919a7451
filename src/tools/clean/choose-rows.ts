import { fencesOf } from '../../../library/cleaning/winsorize.ts';
import { MungeError, plural, show } from '../../base/errors.ts';
import { rowRange } from '../../base/random.ts';
import type { Warn } from '../../base/warnings.ts';
import { gapMask, takeRows } from '../../data/columns/column.ts';
import { asNumbers, asText } from '../../data/columns/convert.ts';
import { distinctRows } from '../../data/columns/distinct.ts';
import type { Frame } from '../../data/columns/frame.ts';
import type { CleanSettings } from './options.ts';
import { gapMethodOf, type ReadColumn } from './read-columns.ts';

/** The rows that are left once duplicates, empty rows and those with gaps or outliers to delete are gone. */
export function chooseRows(frame: Frame, columns: readonly ReadColumn[], settings: CleanSettings, warn: Warn) {
  let rows = rowRange(0, frame.rowCount);
  const drop = (isDropped: (row: number) => boolean, why: string, column?: string): void => {
    const before = rows.length;
    rows = rows.filter((row) => !isDropped(row));
    const count = before - rows.length;
    if (rows.length === 0) {
      throw new MungeError('INVALID_DATA', `No row is left once those ${why} are deleted. Choose another method.`);
    }
    if (count > 0) warn({ code: 'DROPPED_ROW', column, count, message: `Deleted ${plural(count, 'row')} ${why}.` });
  };

  if (settings.duplicates) {
    const kinds = distinctRows(frame.columns.map(asText)).codes;
    const timesMet = new Int32Array(kinds.length);
    drop((row) => timesMet[kinds[row]]++ > 0, 'identical to an earlier one');
  }
  const gaps = columns.map(({ values }) => gapMask(values));
  if ((settings.missingNum || settings.missingCateg) && columns.length > 1) {
    drop((row) => gaps.every((mask) => mask[row]), 'with nothing but gaps');
  }
  for (const [at, column] of columns.entries()) {
    if (column.type === 'empty' || gapMethodOf(column, settings) !== 'delete') continue;
    drop((row) => gaps[at][row] === 1, `with a gap in ${show(column.name)}`, column.name);
  }
  if (settings.outliers !== 'delete') return rows;
  // Every column is judged on the same rows, so that the order of the columns plays no part.
  const judged = rows;
  for (const { name, type, values } of columns) {
    const numbers = type === 'number' && asNumbers(values);
    const fences = numbers && fencesOf(takeRows(numbers, judged).values, settings.outlierParam);
    if (!numbers || !fences) continue;
    const [low, high] = fences;
    const isOutlier = (row: number): boolean => numbers.values[row] < low || numbers.values[row] > high;
    drop(isOutlier, `with ${show(name)} outside ${low} to ${high}`, name);
  }
  return rows;
}
