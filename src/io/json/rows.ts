import { checkLimit, LIMITS } from '../../base/limits.ts';
import type { Cell } from '../../data/columns/column.ts';
import { Frame } from '../../data/columns/frame.ts';
import { columnFromCells } from '../../data/columns/from-cells.ts';
import { findListHeader, TOP_ROWS } from '../header.ts';
import type { Reading } from '../source.ts';
import { type JsonScanner, NEEDS_MORE } from './scanner.ts';

const REMEDY = 'Give every row the same keys.';

/** Gathers rows into columns. A column, once met, is in every later batch. */
export class Rows {
  count = 0;
  /** Names the items of rows that are arrays. */
  #itemNames: readonly string[] = [];
  readonly #columns = new Map<string, (Cell | null | undefined)[]>();
  readonly #scanner: JsonScanner;
  readonly #total: number;

  /** With `total`, the number of rows to come, a table that is too large is refused before its gaps are filled in. */
  constructor(scanner: JsonScanner, total = 0) {
    this.#scanner = scanner;
    this.#total = total;
  }

  nameItems(names: readonly string[]): void {
    this.#itemNames = names;
  }

  /** Reads the next value as a row. A lone value is a row of one cell. */
  read(): void {
    const scanner = this.#scanner;
    const next = scanner.peek();
    if (next === '{') scanner.members((key) => this.readCell(key, this.count));
    else if (next === '[') scanner.items((at) => this.readCell(this.#itemNames[at] ?? `column_${at + 1}`, this.count));
    else this.readCell('column_1', this.count);
    this.count++;
  }

  /** Reads the next value into a row. An object becomes a cell for each of its keys. */
  readCell(key: string, row: number): void {
    const scanner = this.#scanner;
    if (scanner.peek() === '{') {
      scanner.members((inner) => this.readCell(`${key}.${inner}`, row));
      return;
    }
    const cell = scanner.cell();
    let cells = this.#columns.get(key);
    // A key given twice in a row is numbered like a header given twice.
    let name = key;
    for (let repeat = 2; cells && row < cells.length && cells[row] !== undefined; repeat++) {
      name = `${key}_${repeat}`;
      cells = this.#columns.get(name);
    }
    if (!cells) {
      cells = [];
      this.#columns.set(name, cells);
      checkLimit('The number of columns', this.#columns.size, LIMITS.sourceColumns, REMEDY);
      checkLimit('The number of cells', this.#total * this.#columns.size, LIMITS.tableCells, REMEDY);
    }
    while (cells.length < row) cells.push(undefined);
    cells[row] = cell;
  }

  /** Forgets the cells of a row that the bytes ended in. */
  dropUnfinished(): void {
    for (const cells of this.#columns.values()) cells.length = Math.min(cells.length, this.count);
  }

  take(): Frame {
    if (this.#columns.size === 0) for (const name of this.#itemNames) this.#columns.set(name, []);
    checkLimit('The number of cells', this.count * this.#columns.size, LIMITS.tableCells, REMEDY);
    const columns = [...this.#columns.values()].map((cells) => {
      cells.length = this.count;
      return columnFromCells(cells.splice(0));
    });
    const frame = new Frame([...this.#columns.keys()], columns, this.count);
    this.count = 0;
    return frame;
  }
}

/**
 * The names in the first of some rows that are arrays, if it is a header. It looks ahead from the scanner's place,
 * which is at that row.
 */
export function headerAhead(scanner: JsonScanner, reading: Reading): string[] | undefined {
  const ahead = scanner.fork();
  const top: (Cell | null)[][] = [];
  try {
    while (top.length < TOP_ROWS && ahead.peek() === '[') {
      const cells: (Cell | null)[] = [];
      ahead.items(() => cells.push(ahead.cell()));
      top.push(cells);
      ahead.takes(',');
    }
  } catch (error) {
    if (error !== NEEDS_MORE || top.length === 0) throw error;
  }
  return findListHeader(top, reading.headerRow, reading.warn);
}
