// Makes the gaps that `assignnan.injections` asks for.

import { rowRange } from '../../base/random.ts';
import { ignoreWarning } from '../../base/warnings.ts';
import { mixNumber, mixText } from '../../contract/checksum.ts';
import type { Injection, InjectionRule } from '../../contract/infill-format.ts';
import { type Column, GAP, takeRows } from '../../data/columns/column.ts';
import { asNumbers, asText, plainNumber } from '../../data/columns/convert.ts';
import { Frame } from '../../data/columns/frame.ts';
import { levelsToNumbers, mapNumbers } from '../../data/columns/map.ts';
import { readColumn } from '../../data/reader/reader.ts';
import type { Reader } from '../../data/reader/reader-format.ts';

export type ReadValues = (column: string) => Column;

export function valuesIn(frame: Frame, readers: readonly Reader[]): ReadValues {
  const readerOf = new Map(readers.map((reader) => [reader.column, reader]));
  return (name) => readColumn(frame.column(name), readerOf.get(name) as Reader, ignoreWarning);
}

/** A number for each row that depends only on the seed and the row's own values. */
export function rowHashes({ seed, basis }: Injection, read: ReadValues, rowCount: number): Int32Array {
  const hashes = new Int32Array(rowCount).fill(seed);
  for (const column of basis.map(read)) {
    // A number is one value whether it came as such or as text, which a column passed through may do.
    const hashOf = (level: string): number => (Number.isNaN(plainNumber(level)) ? mixText(0, level) : Number(level));
    const { values } = column.kind === 'levels' ? levelsToNumbers(asText(column), hashOf) : column;
    for (let i = 0; i < rowCount; i++) hashes[i] = mixNumber(hashes[i], Number.isNaN(values[i]) ? Infinity : values[i]);
  }
  return hashes;
}

/** 1 for each row whose cell a rule may take. */
export function targetsOf({ ranges, entries }: InjectionRule, column: Column): Float64Array {
  if (ranges) {
    const isWithin = (value: number): boolean => ranges.some(([low, high]) => value >= low && value <= high);
    return mapNumbers(asNumbers(column), (value) => Number(isWithin(value))).values;
  }
  if (column.kind === 'levels')
    return levelsToNumbers(asText(column), (level) => Number(entries?.includes(level) ?? true)).values;
  const numbers = entries?.map(plainNumber);
  return mapNumbers(column, (value) => Number(numbers?.includes(value) ?? true)).values;
}

const uniform = (hash: number, rule: number): number => (mixNumber(mixNumber(hash, rule), 0) >>> 0) / 2 ** 32;

export function injectGaps(frame: Frame, injection: Injection, readers: readonly Reader[]): Frame {
  const read = valuesIn(frame, readers);
  const hashes = rowHashes(injection, read, frame.rowCount);
  const columns = new Map(frame.names.map((name, position) => [name, frame.columns[position]]));
  for (const [index, rule] of injection.rules.entries()) {
    const isTarget = targetsOf(rule, read(rule.column));
    const rows = rowRange(0, frame.rowCount);
    for (let i = 0; i < rows.length; i++)
      if (isTarget[i] === 1 && uniform(hashes[i], index) < rule.ratio) rows[i] = GAP;
    columns.set(rule.column, takeRows(columns.get(rule.column) as Column, rows));
  }
  return new Frame(frame.names, [...columns.values()], frame.rowCount);
}
