import { MungeError, show } from '../../base/errors.ts';
import { type Cell, GAP, isGapCell, type LevelColumn, levelColumn } from './column.ts';

const RECENT_SLOTS = 1024;

/** A cheap guess at telling texts apart, from their length and a few characters. */
function slotOf(text: string): number {
  const { length } = text;
  const sketch =
    length + 31 * text.charCodeAt(0) + 961 * text.charCodeAt(length >> 1) + 7919 * text.charCodeAt(length - 1);
  return sketch & (RECENT_SLOTS - 1);
}

const isNumberList = (cell: unknown): cell is ArrayLike<unknown> =>
  (Array.isArray(cell) || (ArrayBuffer.isView(cell) && 'length' in cell)) &&
  (cell as unknown[]).every((item) => typeof item === 'number' || item === null);

/** The cells as levels. A list of numbers becomes its JSON text, as it is in a file. */
export function dictionary(cells: ArrayLike<unknown>): LevelColumn {
  const codes = new Int32Array(cells.length);
  const levels: Cell[] = [];
  const codeOf = new Map<unknown, number>();
  let dateAt: Map<number, Date> | undefined;
  const lookUp = (found: unknown, row: number): number => {
    let cell = found;
    if (cell instanceof Date) {
      // Equal dates are distinct objects, so the first stands for them all.
      dateAt ??= new Map();
      if (!dateAt.has(cell.getTime())) dateAt.set(cell.getTime(), cell);
      cell = dateAt.get(cell.getTime());
    }
    if (isNumberList(cell)) cell = JSON.stringify(Array.from(cell));
    let code = codeOf.get(cell);
    if (code === undefined) {
      code = isGapCell(cell) ? GAP : levels.push(checkedCell(cell, row)) - 1;
      codeOf.set(cell, code);
    }
    return code;
  };
  // In a long column, the code last met in a text's slot saves most of the lookups.
  const recent = cells.length > RECENT_SLOTS ? new Int32Array(RECENT_SLOTS).fill(GAP) : undefined;
  for (let i = 0; i < codes.length; i++) {
    const cell = cells[i];
    if (recent === undefined || typeof cell !== 'string' || cell === '') {
      codes[i] = lookUp(cell, i);
      continue;
    }
    const slot = slotOf(cell);
    if (recent[slot] === GAP || levels[recent[slot]] !== cell) recent[slot] = lookUp(cell, i);
    codes[i] = recent[slot];
  }
  return levelColumn(codes, levels);
}

function checkedCell(cell: unknown, row: number): Cell {
  const type = typeof cell;
  if (type === 'string' || type === 'number' || type === 'boolean' || type === 'bigint' || cell instanceof Date) {
    return cell as Cell;
  }
  throw new MungeError(
    'INVALID_TABLE',
    `Row ${row} holds ${show(cell)}, where a number, text, boolean, BigInt, Date or list of numbers was expected. Flatten nested values into columns first.`,
  );
}
