import { rowRange } from '../base/random.ts';
import {
  type Cell,
  type Column,
  cellsOf,
  GAP,
  gapColumn,
  isAllGaps,
  type LevelColumn,
  levelColumn,
  measuredColumn,
  rowCountOf,
  type TextColumn,
} from '../data/columns/column.ts';
import { asText } from '../data/columns/convert.ts';
import { spelledNumbers, spellingsOf } from '../data/columns/deferred-text.ts';
import { Frame } from '../data/columns/frame.ts';
import { columnFromCells } from '../data/columns/from-cells.ts';
import { withSpelledMeasure } from './measure-text.ts';
import { toSpellings } from './spellings.ts';

/** Keeps only the levels in use, in order of first appearance. */
function stackLevels(parts: readonly LevelColumn[], rowCount: number): LevelColumn {
  const codes = new Int32Array(rowCount);
  const levels: Cell[] = [];
  const codeOf = new Map<Cell, number>();
  let row = 0;
  for (const part of parts) {
    const recoded = new Int32Array(part.levels.length).fill(GAP);
    for (let i = 0; i < part.codes.length; i++) {
      const code = part.codes[i];
      if (code !== GAP && recoded[code] === GAP) {
        const level = part.levels[code];
        recoded[code] = codeOf.get(level) ?? levels.push(level) - 1;
        codeOf.set(level, recoded[code]);
      }
      codes[row++] = code === GAP ? GAP : recoded[code];
    }
  }
  return levelColumn(codes, levels);
}

function stackSpellings(parts: readonly Column[], rowCount: number): Column {
  const spellings = parts.map(toSpellings);
  const values = new Float64Array(rowCount);
  const zeros = new Uint8Array(rowCount);
  let row = 0;
  for (const part of spellings) {
    values.set(part.values, row);
    zeros.set(part.zeros, row);
    row += part.values.length;
  }
  if (!spellings.some(({ others }) => others)) return spelledNumbers({ values, zeros });
  const others = stackLevels(
    spellings.map((part) => part.others ?? levelColumn(new Int32Array(part.values.length).fill(GAP), [])),
    rowCount,
  ) as TextColumn;
  return spelledNumbers({ values, zeros, others: others.levels.length > 0 ? others : undefined });
}

function stackColumns(parts: readonly Column[], rowCount: number, isText: boolean): Column {
  const filled = parts.filter((part) => !isAllGaps(part));
  const kind = (filled[0] ?? parts[0]).kind;
  const measures = (filled.length > 0 ? filled : parts).flatMap(
    (part) => (part.kind === 'number' && part.measure) || [],
  );
  const isUniform =
    filled.every((part) => part.kind === kind) && measures.every(({ type }) => type === measures[0].type);
  if (isUniform && kind !== 'levels') {
    const values = new Float64Array(rowCount).fill(Number.NaN);
    let row = 0;
    for (const part of parts) {
      if (part.kind !== 'levels') values.set(part.values, row);
      row += rowCountOf(part);
    }
    return kind === 'number' ? measuredColumn(values, measures[0]) : { kind, values };
  }
  if (measures.length > 0) return stackColumns(parts.map(withSpelledMeasure), rowCount, isText);
  const isSpelled = (part: Column) => (part.kind === 'levels' ? spellingsOf(part) : isText);
  const spelledCount = filled.filter(isSpelled).length;
  if (isText ? 2 * spelledCount > filled.length : spelledCount > 0 && spelledCount === filled.length) {
    return stackSpellings(parts, rowCount);
  }
  const holdsDates = (part: Column) => part.kind === 'levels' && part.levels.some((level) => level instanceof Date);
  if (!isText && (!isUniform || filled.some(holdsDates))) return columnFromCells(parts.flatMap(cellsOf));
  return stackLevels(
    parts.map((part) => (part.kind === 'levels' ? part : asText(part))),
    rowCount,
  );
}

/**
 * Batches one below another, with gaps where one lacks a column. If the file `isText`, numbers that meet text in
 * another batch go back to being text.
 */
export function joinBatches(frames: readonly Frame[], isText: boolean): Frame {
  const names = [...new Set(frames.flatMap((frame) => frame.names))];
  const rowCount = frames.reduce((sum, frame) => sum + frame.rowCount, 0);
  const columns = names.map((name) => {
    const parts = frames.map((frame) => frame.find(name) ?? gapColumn(frame.rowCount));
    return stackColumns(parts, rowCount, isText);
  });
  return new Frame(names, columns, rowCount);
}

const FEW_LEVELS_SHARE = 1 / 32;

function batchOf(column: Column, start: number, end: number): Column {
  if (column.kind !== 'levels') return { ...column, values: column.values.subarray(start, end) };
  if (column.texts) return end - start === rowCountOf(column) ? column : column.texts.take(rowRange(start, end));
  if (end - start === rowCountOf(column) && column.levels.length <= end - start) return column;
  const batch = levelColumn(column.codes.subarray(start, end), column.levels);
  // Work is done for each level, so a batch sheds those that it lacks unless they are few.
  return column.levels.length <= FEW_LEVELS_SHARE * (end - start) ? batch : stackColumns([batch], end - start, false);
}

/** Cuts frames to at most `batchRows` rows each, and stops after `maxRows`. */
export async function* inBatches(
  frames: Iterable<Frame> | AsyncIterable<Frame>,
  { batchRows, maxRows }: { batchRows: number; maxRows: number },
): AsyncGenerator<Frame> {
  let left = maxRows;
  for await (const frame of frames) {
    const count = Math.min(frame.rowCount, left);
    for (let start = 0; start < Math.max(count, 1); start += batchRows) {
      const end = Math.min(start + batchRows, count);
      const columns = frame.columns.map((column) => batchOf(column, start, end));
      yield new Frame(frame.names, columns, end - start);
    }
    left -= count;
    if (left === 0) return;
  }
}
