// Replay of the training rows, cut into steps so that an asynchronous fit can pause between them.

import { rowRange } from '../base/random.ts';
import type { Task } from '../base/task.ts';
import type { Warn } from '../base/warnings.ts';
import type { FeatureColumn } from '../data/columns/column.ts';
import { GAP, levelColumn, takeRows } from '../data/columns/column.ts';
import type { LoadedSide } from '../serve/load/load-side.ts';
import { addSourceArrays, featureColumn, imputeSources, type Outputs } from '../serve/replay/encode-side.ts';
import type { Run } from '../serve/replay/encode-source.ts';
import type { SourceValues } from '../serve/replay/read-source.ts';

const CELLS_IN_A_STEP = 100_000;

/** A copy of a column, into which blocks of its filled rows are written. */
function fillableCopy(column: FeatureColumn): {
  column: FeatureColumn;
  write(block: FeatureColumn, start: number): void;
} {
  if (column.kind !== 'levels') {
    const values = column.values.slice();
    return {
      column: { kind: column.kind, values },
      write: (block, start) => values.set((block as typeof column).values, start),
    };
  }
  const codes = column.codes.slice();
  const codeOf = new Map(column.levels.map((level, code) => [level, code]));
  return {
    column: levelColumn(codes, column.levels),
    write(block, start) {
      const filled = block as typeof column;
      for (let i = 0; i < filled.codes.length; i++) {
        if (codes[start + i] === GAP) codes[start + i] = codeOf.get(filled.levels[filled.codes[i]]) ?? GAP;
      }
    },
  };
}

/** A row's fill depends on that row alone, so blocks give what one call would. */
function* imputeInBlocks(side: LoadedSide, values: readonly SourceValues[]): Task<(FeatureColumn | undefined)[]> {
  const columns = values.map((source, at) =>
    side.sources[at].isImputed && source.gaps.includes(1) ? fillableCopy(featureColumn(source)) : undefined,
  );
  if (!columns.some(Boolean)) return [];
  const total = values[0].gaps.length;
  const size = Math.ceil(CELLS_IN_A_STEP / values.length);
  for (let start = 0; start < total; start += size) {
    yield { stage: 'impute', done: start, total };
    const end = Math.min(total, start + size);
    const rows = rowRange(start, end);
    const block = values.map(({ valid, gaps }) => ({
      columns: [],
      valid: takeRows(valid, rows),
      gaps: gaps.subarray(start, end),
    }));
    for (const [at, filled] of imputeSources(side, block, featureColumn).entries())
      if (filled) columns[at]?.write(filled, start);
  }
  return columns.map((copy) => copy?.column);
}

export function* encodeTraining(
  side: LoadedSide,
  values: readonly SourceValues[],
  run: Run,
  warn: Warn,
): Task<Outputs> {
  const imputed = yield* imputeInBlocks(side, values);
  const outputs: Outputs = new Map();
  for (const [position, source] of side.sources.entries()) {
    yield { stage: 'encode', done: position, total: side.sources.length };
    addSourceArrays(outputs, source, values[position], imputed[position], run, warn);
  }
  return outputs;
}
