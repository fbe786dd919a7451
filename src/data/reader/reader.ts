import { plural, show } from '../../base/errors.ts';
import { oncePer } from '../../base/json.ts';
import type { Warn } from '../../base/warnings.ts';
import {
  type Cell,
  type Column,
  cellAt,
  countMarked,
  type DateColumn,
  dateColumn,
  gapMask,
  hasInfinity,
  type LevelColumn,
  levelColumn,
  levelCounts,
  type NumberColumn,
  numberColumn,
} from '../columns/column.ts';
import { asNumbers, asText, levelText, plainNumber } from '../columns/convert.ts';
import { distinctNumbers } from '../columns/distinct.ts';
import { levelsToNumbers, mapLevels, mapNumbers } from '../columns/map.ts';
import { dateParser, formatDate, toClockTime, toInstant } from './date-format.ts';
import { readLevels, restoreLevels } from './levels.ts';
import { inReadersUnit } from './measures.ts';
import { isNullWord, numberParser } from './number-format.ts';
import type { DateReader, LevelReader, NumberReader, Reader } from './reader-format.ts';

const isBlank = (cell: Cell): boolean => typeof cell === 'string' && cell.trim() === '';

/** Text that says "nothing here", which among numbers or dates is a gap and no fault. */
export const saysNothing = (cell: Cell): boolean =>
  typeof cell === 'string' && (isBlank(cell) || isNullWord(cell.trim()));

const declaredGaps = oncePer(({ gapValues }: Reader) => ({
  texts: new Set(gapValues),
  numbers: new Set(gapValues.map(plainNumber)),
}));

function withoutDeclaredGaps(column: Column, reader: Reader): Column {
  if (reader.gapValues.length === 0) return column;
  const { texts, numbers } = declaredGaps(reader);
  if (column.kind === 'levels') return mapLevels(column, (level) => (texts.has(levelText(level)) ? null : level));
  const isDeclared = (value: number): boolean =>
    column.kind === 'date' ? texts.has(new Date(value).toISOString()) : numbers.has(value);
  return { ...column, values: mapNumbers(column, (value) => (isDeclared(value) ? Number.NaN : value)).values };
}

/** The farthest that a `Date` reaches from 1970. */
const FARTHEST_TIME = 8.64e15;

/** Reads one cell as a finite number or a clock time, or gives `NaN`. */
export const cellParser = oncePer((reader: NumberReader | DateReader): ((cell: Cell) => number) => {
  if (reader.type === 'number') {
    const parse = numberParser(reader.format);
    return (cell) => {
      const value = typeof cell === 'string' ? parse(cell) : Number(cell);
      return Number.isFinite(value) && (reader.storage === 'date' || !(cell instanceof Date)) ? value : Number.NaN;
    };
  }
  const parse = dateParser(reader.format, reader.zone);
  const takesNumbers = reader.storage === 'number' || reader.storage === 'bigint';
  return (cell) => {
    const time = cell instanceof Date || takesNumbers ? plainNumber(cell) : Number.NaN;
    if (Math.abs(time) <= FARTHEST_TIME) return toClockTime(time, reader.zone);
    return parse(levelText(cell));
  };
});

function warnUnread(count: number, example: Cell | null, { column, type }: Reader, warn: Warn): void {
  if (count === 0) return;
  const message = `Column ${show(column)} has ${plural(count, 'cell')} that cannot be read as a ${type === 'date' ? type : 'finite number'}, such as ${show(example)}. Each is treated as a gap.`;
  warn({ code: 'UNPARSEABLE_CELL', message, column, count });
}

function warnUnreadLevels(column: LevelColumn, unread: readonly number[], reader: Reader, warn: Warn): void {
  if (unread.length === 0) return;
  const counts = levelCounts(column);
  const count = unread.reduce((sum, code) => sum + counts[code], 0);
  warnUnread(count, column.levels[unread.find((code) => counts[code] > 0) ?? 0], reader, warn);
}

function parseLevels(column: LevelColumn, reader: NumberReader | DateReader, warn: Warn): NumberColumn {
  const parse = cellParser(reader);
  const unread: number[] = [];
  const numbers = levelsToNumbers(column, (level, code) => {
    const value = parse(level);
    if (Number.isNaN(value) && !saysNothing(level)) unread.push(code);
    return value;
  });
  warnUnreadLevels(column, unread, reader, warn);
  return numbers;
}

function parseValues(column: NumberColumn | DateColumn, reader: NumberReader | DateReader, warn: Warn): NumberColumn {
  const { values } = column;
  if (column.kind === 'date' && reader.type === 'date') {
    return reader.zone === 'UTC' ? numberColumn(values) : mapNumbers(column, (time) => toClockTime(time, reader.zone));
  }
  if (column.kind === 'number' && reader.type === 'number' && !hasInfinity(column)) {
    return column;
  }
  const parse = cellParser(reader);
  const parsed = mapNumbers(column, (value) => parse(column.kind === 'date' ? new Date(value) : value));
  const before = gapMask(column);
  const lost = gapMask(parsed).map((isGap, row) => isGap - before[row]);
  const count = countMarked(lost);
  warnUnread(count, count > 0 ? cellAt(column, lost.indexOf(1)) : null, reader, warn);
  return parsed;
}

/** The column as levels, without those that say nothing and without infinities. */
function saidLevels(column: Column, reader: LevelReader, warn: Warn): LevelColumn {
  if (column.kind === 'date') return asText(column);
  const distinct = column.kind === 'number' ? distinctNumbers(column.values) : undefined;
  const cells = distinct ? levelColumn<Cell>(distinct.codes, distinct.values) : (column as LevelColumn);
  const isNothing = reader.fold === 'number' ? saysNothing : isBlank;
  const infinite: number[] = [];
  const said = mapLevels(cells, (level, code) => {
    if (level !== Infinity && level !== -Infinity) return isNothing(level) ? null : level;
    infinite.push(code);
    return null;
  });
  warnUnreadLevels(cells, infinite, reader, warn);
  return said;
}

/** Turns cells as they arrived into values, by the conventions saved in training. Levels come back as text. */
export function readColumn(arrived: Column, reader: Reader, warn: Warn): Column {
  const column = withoutDeclaredGaps(inReadersUnit(arrived, reader), reader);
  if (reader.type === 'raw' || reader.type === 'list') return column;
  if (reader.type === 'levels')
    return withoutDeclaredGaps(readLevels(saidLevels(column, reader, warn), reader), reader);
  const parsed = column.kind === 'levels' ? parseLevels(column, reader, warn) : parseValues(column, reader, warn);
  return reader.type === 'date' ? dateColumn(parsed.values) : withoutDeclaredGaps(parsed, reader);
}

/** The inverse of `readColumn`: values in the type in which they arrived. Numbers stay numbers. */
export function restoreColumn(column: Column, reader: Reader): Column {
  if (reader.type === 'raw' || reader.type === 'list') return column;
  if (reader.type === 'levels') return restoreLevels(asText(column), reader);
  const numbers = asNumbers(column);
  if (reader.type === 'number') {
    if (reader.storage !== 'bigint') return reader.storage === 'date' ? dateColumn(numbers.values) : numbers;
    return mapLevels(asText(numbers), (text) => (/^-?\d+$/.test(text) ? BigInt(text) : Number(text)));
  }
  const { format, zone, storage } = reader;
  const times = mapNumbers(numbers, (time) => (Math.abs(time) <= FARTHEST_TIME ? time : Number.NaN));
  if (storage === 'text' && format) return mapLevels(asText(times), (time) => formatDate(Number(time), format, zone));
  const instants = mapNumbers(times, (time) => toInstant(time, zone));
  return storage === 'number' ? instants : dateColumn(instants.values);
}
