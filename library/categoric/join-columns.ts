// Several columns as one level for each combination of their values.
import {
  asNumbers,
  asText,
  type Cell,
  type Column,
  cellAt,
  defineKernel,
  distinctRows,
  is,
  levelColumn,
  levelsToNumbers,
  levelText,
  mapLevels,
  plainNumber,
  setting,
  type TextColumn,
} from '../../src/contract/for-kernels.ts';

/** `join` is called once for each distinct row. */
function joinRows(columns: readonly Column[], join: (cells: (Cell | null)[]) => string): TextColumn {
  const { codes, firstRows } = distinctRows(columns);
  const joined = levelColumn(codes, Array.from(firstRows));
  return mapLevels(joined, (row) => join(columns.map((column) => cellAt(column, row))));
}

/** A column for each part that the levels split into. A level with too few or too many parts gives gaps. */
function splitRows(column: Column, width: number, split: (level: string) => string[]): TextColumn[] {
  const text = asText(column);
  const parts = text.levels.map(split);
  return Array.from({ length: width }, (_, position) =>
    mapLevels(text, (_level, code) => (parts[code].length === width && parts[code][position]) || null),
  );
}

const CODE_WIDTH = 9;

const oneCharacter = is.type<string>(
  'one character that is not a digit or a backslash',
  (value) => typeof value === 'string' && /^[^\d\\]$/.test(value),
);

/** Splits at each separator that no backslash guards. */
function splitGuarded(text: string, separator: string): string[] {
  const parts = [''];
  for (let i = 0; i < text.length; i++) {
    if (text[i] === separator) parts.push('');
    else parts[parts.length - 1] += text[i] === '\\' ? (text[++i] ?? '') : text[i];
  }
  return parts;
}

export const joinLevels = defineKernel({
  input: 'set',
  params: {
    padCharacter: setting(oneCharacter, '_'),
    upstreamOrdinal: setting(is.boolean, true),
  },
  state: is.shape({ padCharacter: oneCharacter, upstreamOrdinal: is.boolean, width: is.integer() }),
  fit: (columns, params) => ({ ...params, width: columns.length }),
  inputCount: ({ width }) => width,
  apply(columns, { padCharacter: pad, upstreamOrdinal }) {
    const textOf = (cell: Cell | null): string => (cell === null ? '' : levelText(cell));
    const padded = (cell: Cell | null): string => textOf(cell).padStart(CODE_WIDTH, pad);
    const guarded = (cell: Cell | null): string => textOf(cell).replaceAll('\\', '\\\\').replaceAll(pad, `\\${pad}`);
    return [
      joinRows(columns, (cells) => (upstreamOrdinal ? cells.map(padded).join('') : cells.map(guarded).join(pad))),
    ];
  },
  invert([column], { padCharacter: pad, upstreamOrdinal, width }) {
    if (!upstreamOrdinal) return splitRows(column, width, (level) => splitGuarded(level, pad));
    const fields = new RegExp(`.{1,${CODE_WIDTH}}`, 'gs');
    const codesIn = (level: string): string[] => (level.match(fields) ?? []).map((field) => field.replaceAll(pad, ''));
    return splitRows(column, width, codesIn).map(asNumbers);
  },
  lossless: true,
});

export const joinBits = defineKernel({
  input: 'set',
  params: {
    upstreaminteger: setting(is.boolean, true),
  },
  state: is.shape({ upstreaminteger: is.boolean, width: is.integer() }),
  fit(columns, { upstreaminteger }, { warn }) {
    const isUnread = (column: Column): boolean =>
      column.kind === 'levels' && levelsToNumbers(column, plainNumber, 0).values.some(Number.isNaN);
    if (upstreaminteger && columns.some(isUnread)) {
      warn({
        code: 'UNPARSED_CELLS',
        message: 'Text is joined as 0, since bits were expected. Encode it first, or set upstreaminteger to false.',
      });
    }
    return { upstreaminteger, width: columns.length };
  },
  inputCount: ({ width }) => width,
  apply(columns, { upstreaminteger }) {
    const digit = (cell: Cell | null): string => String(Math.trunc(plainNumber(cell ?? 0)) || 0);
    const character = (cell: Cell | null): string => levelText(cell ?? 'nan');
    return [joinRows(columns, (cells) => cells.map(upstreaminteger ? digit : character).join(''))];
  },
  invert([column], { upstreaminteger, width }) {
    const characters = splitRows(column, width, (level) => (width === 1 ? [level] : [...level]));
    return upstreaminteger ? characters.map(asNumbers) : characters;
  },
  lossless: ({ upstreaminteger }) => upstreaminteger,
});
