import { type Cell, type Column, cellsOf, GAP, gapColumn, type LevelColumn, levelColumn } from './column.ts';
import { Frame } from './frame.ts';
import { columnFromCells } from './from-cells.ts';

function stackLevels(above: LevelColumn, below: LevelColumn): Column {
  const codes = new Int32Array(above.codes.length + below.codes.length);
  codes.set(below.codes, above.codes.length);
  // The upper part is usually a few rows, and only the levels that they use are carried on.
  const levels = [...below.levels];
  const codeOf = new Map<Cell, number>(levels.map((level, code) => [level, code]));
  for (const [row, code] of above.codes.entries()) {
    const level = above.levels[code];
    if (code !== GAP && !codeOf.has(level)) codeOf.set(level, levels.push(level) - 1);
    codes[row] = code === GAP ? GAP : (codeOf.get(level) as number);
  }
  return levelColumn(codes, levels);
}

export function stackColumns(above: Column, below: Column): Column {
  if (above.kind !== below.kind) return columnFromCells(cellsOf(above).concat(cellsOf(below)));
  if (above.kind === 'levels' || below.kind === 'levels')
    return stackLevels(above as LevelColumn, below as LevelColumn);
  const values = new Float64Array(above.values.length + below.values.length);
  values.set(above.values);
  values.set(below.values, above.values.length);
  return { ...below, values };
}

/** The rows of one frame, then those of another that has its columns, and perhaps more. */
export function stackFrames(above: Frame, below: Frame): Frame {
  if (above.rowCount === 0) return below;
  const columns = below.names.map((name) =>
    stackColumns(above.find(name) ?? gapColumn(above.rowCount), below.column(name)),
  );
  return new Frame(below.names, columns, above.rowCount + below.rowCount);
}
