import { MungeError, plural, show, suggestion } from '../../base/errors.ts';
import { type Column, gapMask, type NumberColumn, type TextColumn } from '../../data/columns/column.ts';
import { asNumbers, asText } from '../../data/columns/convert.ts';
import { distinctNumbers } from '../../data/columns/distinct.ts';
import { type Frame, nameClaimer } from '../../data/columns/frame.ts';
import { columnFromCells } from '../../data/columns/from-cells.ts';
import { Survey } from '../../data/reader/survey.ts';
import { isList } from '../../data/table/input.ts';
import type { EncoderSettings } from './options.ts';

export const CONVENTIONS = { timeZone: 'UTC' };

export interface Label {
  name: string;
  /** As it arrived. */
  column: Column;
  values: NumberColumn | TextColumn;
}

const MOST_CLASS_CODES = 10;

function labelColumn(frame: Frame, y: ArrayLike<unknown> | undefined, settings: EncoderSettings): Column {
  const { method, targetColumn } = settings;
  if (y === undefined) {
    const column = targetColumn === null ? undefined : frame.find(targetColumn);
    if (column) return column;
    const absent =
      targetColumn === null ? '' : ` The table has no ${show(targetColumn)}.${suggestion(targetColumn, frame.names)}`;
    throw new MungeError(
      'INVALID_OPTION',
      `The method ${show(method)} needs a label. Pass it as y, or name one of the table's columns in targetColumn.${absent}`,
    );
  }
  if (isList(y) && y.length === frame.rowCount) return columnFromCells(y);
  const found = isList(y) ? `has ${plural(y.length, 'value')}` : `is ${show(y)}`;
  throw new MungeError(
    'INVALID_DATA',
    `y ${found}. Pass an array with ${plural(frame.rowCount, 'label')}, one for each row.`,
  );
}

/** Whether numbers are two values, or a few that count up from 0 or 1. */
function areClassCodes({ values }: NumberColumn): boolean {
  const codes = distinctNumbers(values, MOST_CLASS_CODES)?.values.sort((a, b) => a - b);
  if (!codes) return false;
  return codes.length <= 2 || [0, 1].some((first) => codes.every((code, position) => code === first + position));
}

/** The label as numbers if it is continuous, and else as classes. */
export function readLabel(frame: Frame, y: ArrayLike<unknown> | undefined, settings: EncoderSettings): Label {
  const { targetColumn, targetType } = settings;
  const name = targetColumn ?? nameClaimer(frame.names)('target');
  const column = labelColumn(frame, y, settings);
  const survey = new Survey(name, column, CONVENTIONS);
  const isNumeric = targetType === 'continuous' || survey.type === 'number';
  const read = isNumeric ? asNumbers(survey.read('number')) : asText(column);
  const unusable = gapMask(read).indexOf(1);
  if (unusable >= 0) {
    const message = `The label of row ${unusable} is missing${isNumeric ? ' or is not a number' : ''}. Every row needs one: leave out those without.`;
    throw new MungeError('INVALID_DATA', message, { column: name });
  }
  const isContinuous =
    read.kind === 'number' && (targetType === 'auto' ? !areClassCodes(read) : targetType === 'continuous');
  return { name, column, values: isContinuous ? read : asText(read) };
}
