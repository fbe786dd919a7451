import {
  type Cell,
  type DateColumn,
  GAP,
  type LevelColumn,
  levelColumn,
  type NumberColumn,
  numberColumn,
} from './column.ts';

/** Applies a function to each number. Gaps stay gaps. */
export function mapNumbers({ values }: NumberColumn | DateColumn, change: (value: number) => number): NumberColumn {
  const changed = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) changed[i] = Number.isNaN(values[i]) ? Number.NaN : change(values[i]);
  return numberColumn(changed);
}

/** Gives each row the number of its level, working once for each level. */
export function levelsToNumbers<Level extends Cell>(
  { codes, levels }: LevelColumn<Level>,
  numberFor: (level: Level, code: number) => number,
  forGap = Number.NaN,
): NumberColumn {
  const numbers = new Float64Array(levels.length);
  for (let code = 0; code < levels.length; code++) numbers[code] = numberFor(levels[code], code);
  const values = new Float64Array(codes.length);
  for (let i = 0; i < codes.length; i++) values[i] = codes[i] === GAP ? forGap : numbers[codes[i]];
  return numberColumn(values);
}

/** Renames each level. Levels that get one name merge, and `null` makes a gap. */
export function mapLevels<From extends Cell, To extends Cell>(
  column: LevelColumn<From>,
  rename: (level: From, code: number) => To | null,
): LevelColumn<To> {
  const renamed = column.levels.map(rename);
  if (renamed.every((level, code) => level === (column.levels[code] as Cell))) {
    return column as LevelColumn as LevelColumn<To>;
  }
  const codeOf = new Map<To, number>();
  const recoded = Int32Array.from(renamed, (level) => {
    if (level === null) return GAP;
    if (!codeOf.has(level)) codeOf.set(level, codeOf.size);
    return codeOf.get(level) as number;
  });
  const levels = [...codeOf.keys()];
  if (levels.length === renamed.length) return levelColumn(column.codes, levels);
  const codes = new Int32Array(column.codes.length);
  for (let i = 0; i < codes.length; i++) codes[i] = column.codes[i] === GAP ? GAP : recoded[column.codes[i]];
  return levelColumn(codes, levels);
}
