import { type Column, isGapCell, measuredColumn } from '../../data/columns/column.ts';
import { columnFromCells } from '../../data/columns/from-cells.ts';
import { isNullWord } from '../../data/reader/number-format.ts';
import { measuredText } from '../measure-text.ts';
import { Amount, type SheetCell } from './cells.ts';

export const spelled = <Plain>(cell: Plain | Amount): Plain | string =>
  cell instanceof Amount ? measuredText(cell.value, cell.measure) : cell;

/**
 * A column of percents or of durations keeps that measure, and a number in it that lacks the format is taken to be
 * one too. Beside words, each such cell is the text that says what it is.
 */
export function sheetColumn(cells: readonly (SheetCell | undefined)[]): Column {
  const amounts = cells.filter((cell) => cell instanceof Amount);
  if (amounts.length === 0) return columnFromCells(cells);
  const { measure } = amounts[0];
  const isMissing = (cell: unknown): boolean => isGapCell(cell) || (typeof cell === 'string' && isNullWord(cell));
  const plain = cells.filter((cell) => !(cell instanceof Amount || isMissing(cell)));
  if (plain.some((cell) => typeof cell !== 'number') || amounts.some((amount) => amount.measure !== measure)) {
    return columnFromCells(cells.map(spelled));
  }
  if (plain.length > amounts.length) {
    return columnFromCells(cells.map((cell) => (cell instanceof Amount ? cell.stored : cell)));
  }
  const values = Float64Array.from(cells, (cell) => {
    if (cell instanceof Amount) return cell.value;
    return typeof cell === 'number' ? new Amount(cell, measure).value : Number.NaN;
  });
  return measuredColumn(values, measure);
}
