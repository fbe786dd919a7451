import { show } from '../../base/errors.ts';
import { decimalPlaces } from '../../base/stats/describe.ts';
import { ignoreWarning, type Warn } from '../../base/warnings.ts';
import { type Cell, type Column, type LevelColumn, levelCounts } from '../columns/column.ts';
import { levelText } from '../columns/convert.ts';
import { findDateFormat } from './date-format.ts';
import { cellType, plainSpelling } from './levels.ts';
import { findNumberFormat } from './number-format.ts';
import { readColumn, saysNothing } from './reader.ts';
import type { CellType, LevelReader, Reader } from './reader-format.ts';

/** What settles an ambiguous spelling. */
export interface Conventions {
  dayFirst?: boolean;
  decimalMark?: '.' | ',';
  timeZone: string;
}

/** The levels that some row holds, with their counts. */
export function usedLevels<Level extends Cell>(column: LevelColumn<Level>): { level: Level; count: number }[] {
  const counts = levelCounts(column);
  return column.levels.map((level, code) => ({ level, count: counts[code] })).filter(({ count }) => count > 0);
}

function commonestType(used: readonly { level: Cell; count: number }[]): CellType {
  const totals = new Map<CellType, number>([['text', 0]]);
  for (const { level, count } of used) totals.set(cellType(level), (totals.get(cellType(level)) ?? 0) + count);
  return [...totals].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}

function levelConventions(
  levels: readonly Cell[],
  storage: CellType,
): Pick<LevelReader, 'fold' | 'spellings' | 'strays'> {
  const strays = levels
    .filter((level) => cellType(level) !== storage)
    .map((level): [string, CellType] => [levelText(level), cellType(level)]);
  for (const fold of ['number', 'boolean'] as const) {
    const said = fold === 'number' ? levels.filter((level) => !saysNothing(level)) : levels;
    if (said.length === 0 || !said.every((level) => plainSpelling(levelText(level), fold) !== undefined)) continue;
    const texts = [...new Set(said.map(levelText))];
    // Two trained spellings of one value must stay apart, or they could not both be given back.
    if (new Set(texts.map((text) => plainSpelling(text, fold))).size < texts.length) continue;
    return { fold, spellings: texts.filter((text) => plainSpelling(text, fold) !== text), strays };
  }
  return { spellings: [], strays };
}

export interface ReaderRequest {
  name: string;
  column: Column;
  gapValues: string[];
  conventions: Conventions;
}

/** Finds the conventions by which a training column is read as the type. */
export function fitReader(type: Reader['type'], request: ReaderRequest, warn: Warn): Reader {
  const { name, gapValues, conventions } = request;
  const column = readColumn(request.column, { type: 'raw', column: name, storage: 'text', gapValues }, ignoreWarning);
  const used = column.kind === 'levels' ? usedLevels(column) : [];
  const base = { column: name, storage: column.kind === 'levels' ? commonestType(used) : column.kind, gapValues };
  const levels = used.map(({ level }) => level);
  if (type === 'raw' || type === 'list') return { type: 'raw', ...base };
  if (type === 'levels') {
    if (column.kind === 'number') return { type, ...base, fold: 'number', spellings: [], strays: [] };
    return { type, ...base, ...levelConventions(levels, base.storage) };
  }
  const texts = levels.filter((level): level is string => typeof level === 'string' && !saysNothing(level));
  const ambiguous = (code: string, doubt: string, option: string): void =>
    warn({ code, column: name, message: `In column ${show(name)}, no cell settles ${doubt}. Set ${option}.` });
  if (type === 'date') {
    const found = texts.length > 0 ? findDateFormat(texts, conventions.dayFirst) : undefined;
    if (found?.isAmbiguous) {
      ambiguous(
        'AMBIGUOUS_DATE',
        `whether the day or the month comes first in ${show(texts[0])}`,
        'dayFirst (--day-first)',
      );
    }
    return { type, ...base, format: found?.format, zone: conventions.timeZone };
  }
  const found = findNumberFormat(texts, conventions.decimalMark);
  if (found.isAmbiguous) {
    const example = texts.find((text) => /[.,]/.test(text));
    ambiguous('AMBIGUOUS_NUMBER', `which mark is the decimal one in ${show(example)}`, 'decimalMark (--decimal-mark)');
  }
  const reader = { type, ...base, format: found.format };
  const numbers = readColumn(column, reader, ignoreWarning);
  return { ...reader, decimals: numbers.kind === 'number' ? decimalPlaces(numbers.values) : undefined };
}
