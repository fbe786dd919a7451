import { oncePer } from '../../base/json.ts';
import type { Warn } from '../../base/warnings.ts';
import {
  type Cell,
  type Column,
  cellAt,
  countMarked,
  type DateColumn,
  dateColumn,
  GAP,
  gapMask,
  hasInfinity,
  type LevelColumn,
  levelColumn,
  type NumberColumn,
  numberColumn,
  type TextColumn,
} from '../columns/column.ts';
import { asNumbers, asText, levelText, plainNumber } from '../columns/convert.ts';
import { distinctNumbers } from '../columns/distinct.ts';
import { levelsToNumbers, mapLevels, mapNumbers } from '../columns/map.ts';
import { bulkOf } from './bulk.ts';
import { cellParser, FARTHEST_TIME } from './cell-parser.ts';
import { LevelFaults, warnOfCells } from './cell-warnings.ts';
import { writeSeconds } from './clock.ts';
import { writeDateDigits } from './date-digits.ts';
import { formatDate, toClockTime, toInstant } from './date-format.ts';
import { readLevels, restoreLevels } from './levels.ts';
import { inReadersUnit } from './measures.ts';
import { saysNothing } from './number-format.ts';
import { readNumberList } from './number-list.ts';
import type { DateReader, LevelReader, ListReader, NumberReader, Reader } from './reader-format.ts';

type ValueReader = NumberReader | DateReader;

const isBlank = (cell: Cell): boolean => typeof cell === 'string' && cell.trim() === '';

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

function parseLevels(column: LevelColumn, reader: ValueReader, warn: Warn): NumberColumn {
  const parse = cellParser(reader);
  const faults = new LevelFaults();
  const numbers = levelsToNumbers(column, (level, code) => {
    const value = parse(level, (remark) => faults.add(remark, code));
    if (Number.isNaN(value) && !saysNothing(level)) faults.add('UNPARSEABLE_CELL', code);
    return value;
  });
  faults.report(column, reader, warn);
  return numbers;
}

/** Whether a plain number means that very number, and so needs no parser. */
const takesPlainNumbers = (reader: ValueReader): boolean => reader.type === 'number' && !reader.clock?.unit;

function parseText(column: LevelColumn, reader: ValueReader, warn: Warn): NumberColumn {
  const suitsBulk = reader.type === 'date' || (takesPlainNumbers(reader) && reader.format?.decimal !== ',');
  const bulk = suitsBulk ? bulkOf(column, reader.type === 'date' ? reader.zone : undefined) : undefined;
  if (bulk?.type !== reader.type) return parseLevels(column, reader, warn);
  if (!bulk.others) return bulk.plain;
  const { codes } = bulk.others;
  const { values } = parseLevels(bulk.others, reader, warn);
  const plain = bulk.plain.values;
  for (let i = 0; i < values.length; i++) if (codes[i] === GAP) values[i] = plain[i];
  return numberColumn(values);
}

function numbersAsLevels({ values }: NumberColumn): LevelColumn {
  const distinct = distinctNumbers(values);
  return levelColumn(distinct.codes, distinct.values);
}

/** A plain 0.12 beside `50%` may be 12%, and a plain 12 beside a spreadsheet's 0.5 may be so too. */
function warnOfBarePercents(column: Column, reader: NumberReader, warn: Warn): void {
  if (reader.format?.unit !== '%' || column.kind === 'date') return;
  const { isFraction } = reader.format;
  const cells = column.kind === 'number' ? numbersAsLevels(column) : column;
  const faults = new LevelFaults();
  cells.levels.forEach((level, code) => {
    const size = Math.abs(plainNumber(level));
    if (isFraction ? size >= 2 : size > 0 && size < 1) faults.add('BARE_PERCENT', code);
  });
  faults.report(cells, reader, warn);
}

function parseValues(column: NumberColumn | DateColumn, reader: ValueReader, warn: Warn): NumberColumn {
  if (column.kind === 'number') {
    const isRead = (takesPlainNumbers(reader) || (reader.type === 'number' && column.measure)) && !hasInfinity(column);
    return isRead ? column : parseLevels(numbersAsLevels(column), reader, warn);
  }
  if (reader.type === 'date') {
    const { zone } = reader;
    return zone === 'UTC' ? numberColumn(column.values) : mapNumbers(column, (time) => toClockTime(time, zone));
  }
  if (reader.storage === 'date') return numberColumn(column.values);
  const gaps = gapMask(column);
  const count = gaps.length - countMarked(gaps);
  warnOfCells('UNPARSEABLE_CELL', count, count > 0 ? cellAt(column, gaps.indexOf(0)) : null, reader, warn);
  return mapNumbers(column, () => Number.NaN);
}

/** The column as levels, without those that say nothing and without infinities. */
function saidLevels(column: Column, reader: LevelReader, warn: Warn): LevelColumn {
  if (column.kind === 'date') return asText(column);
  const cells = column.kind === 'number' ? numbersAsLevels(column) : column;
  const isNothing = reader.fold === 'number' || (reader.fold && reader.version !== 1) ? saysNothing : isBlank;
  const faults = new LevelFaults();
  const said = mapLevels(cells, (level, code) => {
    if (level !== Infinity && level !== -Infinity) return isNothing(level) ? null : level;
    faults.add('UNPARSEABLE_CELL', code);
    return null;
  });
  faults.report(cells, reader, warn);
  return said;
}

function readLists(column: Column, reader: ListReader, warn: Warn): TextColumn {
  const cells = asText(column);
  const faults = new LevelFaults();
  const lists = mapLevels(cells, (text, code) => {
    const list = readNumberList(text);
    if (list?.length === reader.length) return JSON.stringify(list);
    if (!saysNothing(text)) faults.add('UNPARSEABLE_CELL', code);
    return null;
  });
  faults.report(cells, reader, warn);
  return lists;
}

/** Turns cells as they arrived into values, by the conventions saved in training. Levels come back as text. */
export function readColumn(arrived: Column, reader: Reader, warn: Warn): Column {
  const column = withoutDeclaredGaps(inReadersUnit(arrived, reader), reader);
  if (reader.type === 'raw') return column;
  if (reader.type === 'list') return readLists(column, reader, warn);
  if (reader.type === 'levels')
    return withoutDeclaredGaps(readLevels(saidLevels(column, reader, warn), reader), reader);
  if (reader.type === 'number' && !(arrived.kind === 'number' && arrived.measure))
    warnOfBarePercents(column, reader, warn);
  const parsed = column.kind === 'levels' ? parseText(column, reader, warn) : parseValues(column, reader, warn);
  return reader.type === 'date' ? dateColumn(parsed.values) : withoutDeclaredGaps(parsed, reader);
}

/** Whether a file must hand over a cell such as `1.250` or `042` as it is written, and not as a number. */
export const needsSpelling = (reader: Reader): boolean =>
  reader.type === 'number' ? reader.format !== undefined : reader.storage === 'text';

const spelled = (numbers: NumberColumn, spell: (value: number) => Cell): LevelColumn =>
  mapLevels(numbersAsLevels(numbers), (value) => spell(value as number));

const wholeOrNot = (text: string): Cell => (/^-?\d+$/.test(text) ? BigInt(text) : Number(text));

function restoreNumbers(numbers: NumberColumn, { storage, clock }: NumberReader): Column {
  const pattern = clock?.pattern;
  if (pattern) return spelled(numbers, (seconds) => writeSeconds(seconds, pattern));
  if (storage === 'bigint') return spelled(numbers, (value) => wholeOrNot(String(value)));
  return storage === 'date' ? dateColumn(numbers.values) : numbers;
}

function restoreDates(numbers: NumberColumn, { format, digits, zone, storage }: DateReader): Column {
  const times = mapNumbers(numbers, (time) => (Math.abs(time) <= FARTHEST_TIME ? time : Number.NaN));
  if (storage === 'text' && format) return spelled(times, (time) => formatDate(time, format, zone));
  if (digits) {
    const written = (time: number): string => writeDateDigits(time, digits, zone);
    if (storage === 'number') return mapNumbers(times, (time) => Number(written(time)));
    return spelled(times, (time) => (storage === 'bigint' ? wholeOrNot(written(time)) : written(time)));
  }
  const instants = mapNumbers(times, (time) => toInstant(time, zone));
  return storage === 'number' ? instants : dateColumn(instants.values);
}

/** The inverse of `readColumn`: values in the type in which they arrived. Amounts stay numbers. */
export function restoreColumn(column: Column, reader: Reader): Column {
  if (reader.type === 'raw' || reader.type === 'list') return column;
  if (reader.type === 'levels') return restoreLevels(asText(column), reader);
  const numbers = asNumbers(column);
  return reader.type === 'number' ? restoreNumbers(numbers, reader) : restoreDates(numbers, reader);
}
