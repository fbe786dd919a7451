import { show } from '../../base/errors.ts';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import type { Cell } from '../../data/columns/column.ts';
import { Frame } from '../../data/columns/frame.ts';
import { columnFromCells } from '../../data/columns/from-cells.ts';
import type { ByteWindow } from '../byte-window.ts';
import { asUtf8 } from '../encoding.ts';
import { invalidFile } from '../file-errors.ts';
import { inBatches } from '../frames.ts';
import type { Reading } from '../source.ts';
import { JsonScanner, NEEDS_MORE } from './scanner.ts';

const BATCH_BYTES = 2 ** 22;

/** Gathers rows into columns. A column, once met, is in every later batch. */
class Rows {
  count = 0;
  /** Names the items of rows that are arrays. */
  itemNames: string[] = [];
  readonly #columns = new Map<string, (Cell | null)[]>();
  readonly #scanner: JsonScanner;

  constructor(scanner: JsonScanner) {
    this.#scanner = scanner;
  }

  /** Reads the next value as a row. A lone value is a row of one cell. */
  read(): void {
    const scanner = this.#scanner;
    const next = scanner.peek();
    if (next === '{') scanner.members((key) => this.#readCell(key));
    else if (next === '[') scanner.items((at) => this.#readCell(this.itemNames[at] ?? `column_${at + 1}`));
    else this.#readCell('column_1');
    this.count++;
  }

  /** Forgets the cells of a row that the bytes ended in. */
  dropUnfinished(): void {
    for (const cells of this.#columns.values()) cells.length = Math.min(cells.length, this.count);
  }

  take(): Frame {
    const columns = [...this.#columns.values()].map((cells) => {
      cells.length = this.count;
      return columnFromCells(cells.splice(0));
    });
    const frame = new Frame([...this.#columns.keys()], columns, this.count);
    this.count = 0;
    return frame;
  }

  #readCell(key: string): void {
    const scanner = this.#scanner;
    if (scanner.peek() === '{') {
      scanner.members((inner) => this.#readCell(`${key}.${inner}`));
      return;
    }
    const cell = scanner.cell();
    let cells = this.#columns.get(key);
    // A key given twice in a row is numbered like a header given twice.
    let name = key;
    for (let repeat = 2; cells && cells.length > this.count; repeat++) {
      name = `${key}_${repeat}`;
      cells = this.#columns.get(name);
    }
    if (!cells) {
      cells = [];
      this.#columns.set(name, cells);
      checkLimit('The number of columns', this.#columns.size, LIMITS.sourceColumns, 'Give every row the same keys.');
    }
    while (cells.length < this.count) cells.push(null);
    cells.push(cell);
  }
}

/** Reads the items of one array, or else values that follow one another as in JSON Lines. */
async function* readRows(window: ByteWindow, isArray: boolean, reading: Reading): AsyncGenerator<Frame> {
  const scanner = new JsonScanner();
  const rows = new Rows(scanner);
  let total = 0;
  const readRow = (): boolean => {
    if (isArray && total === 0) scanner.takes('[');
    if (isArray ? scanner.takes(']') : scanner.peek() === '') {
      if (scanner.peek() !== '') throw scanner.unexpected('the end of the file');
      return false;
    }
    if (isArray && total > 0 && !scanner.takes(',')) throw scanner.unexpected('a comma or ]');
    rows.read();
    return true;
  };
  for (let size = BATCH_BYTES, isDone = false; !isDone; ) {
    await window.fill(size);
    scanner.load(window.bytes, window.isLast);
    let rowStart = 0;
    size = 0;
    try {
      while (rows.count < reading.batchRows && !isDone) {
        isDone = total === reading.maxRows || !readRow();
        if (!isDone) total++;
        rowStart = scanner.offset;
      }
    } catch (error) {
      if (error !== NEEDS_MORE) throw error;
      scanner.offset = rowStart;
      rows.dropUnfinished();
      const left = window.bytes.length - rowStart;
      checkLimit(`The size in bytes of the row on line ${scanner.line}`, left, LIMITS.rowBytes, 'Check its brackets.');
      size = Math.max(BATCH_BYTES, 2 * left);
    }
    window.skip(rowStart);
    if (rows.count > 0 || (isDone && total === 0)) yield rows.take();
  }
}

/** Reads a table that is one object: of columns, or around an array of rows. Gives nothing if it is a row. */
function readObject(scanner: JsonScanner): Frame | undefined {
  const members = new Map<string, { offset: number; opening: string }>();
  scanner.peek();
  scanner.members((key) => {
    scanner.peek();
    const { offset, bytes } = scanner;
    members.set(key, { offset, opening: bytes.toString('latin1', offset, offset + 256).replace(/\s/g, '') });
    scanner.skip();
  });
  if (scanner.peek() !== '') throw scanner.unexpected('the end of the file');
  const keysLike = (pattern: RegExp) =>
    [...members].filter(([, { opening }]) => pattern.test(opening)).map(([key]) => key);
  const each = (key: string, visit: () => void): void => {
    scanner.offset = members.get(key)?.offset ?? 0;
    if (scanner.peek() === '[') scanner.items(visit);
    else scanner.members(visit);
  };
  const cellsAt = (key: string): (Cell | null)[] => {
    const cells: (Cell | null)[] = [];
    each(key, () => cells.push(scanner.cell()));
    return cells;
  };

  const isSplit = keysLike(/^\[/).includes('columns') && keysLike(/^\[\[/).includes('data');
  const lists = isSplit ? ['data'] : keysLike(/^\[\{/);
  if (lists.length > 1) {
    throw invalidFile(`Both ${show(lists[0])} and ${show(lists[1])} hold rows. Save the one that is wanted by itself.`);
  }
  if (lists.length === 1) {
    const rows = new Rows(scanner);
    if (isSplit) rows.itemNames = cellsAt('columns').map(String);
    each(lists[0], () => rows.read());
    return rows.take();
  }
  const names = [...members.keys()];
  if (names.length === 0 || (keysLike(/^\[/).length < names.length && keysLike(/^\{/).length < names.length)) return;
  const columns = names.map(cellsAt);
  const odd = columns.findIndex(({ length }) => length !== columns[0].length);
  if (odd >= 0) {
    throw invalidFile(
      `Column ${show(names[odd])} has ${columns[odd].length} values, but ${show(names[0])} has ${columns[0].length}. Make them one length.`,
    );
  }
  return new Frame(names, columns.map(columnFromCells), columns[0].length);
}

/** True if the first value in view has another after it. */
function holdsSeveralValues({ bytes, isLast }: ByteWindow): boolean {
  const scanner = new JsonScanner();
  scanner.load(bytes, isLast);
  try {
    scanner.skip();
    return /[[{]/.test(scanner.peek());
  } catch (error) {
    if (error !== NEEDS_MORE) throw error;
    return false;
  }
}

export async function* readJson(reading: Reading): AsyncGenerator<Frame> {
  const window = asUtf8(reading.source.window, reading.encoding, reading.warn);
  await window.fill(BATCH_BYTES / 16);
  const top = window.bytes.toString('latin1', 0, BATCH_BYTES / 16).trimStart();
  if (top === '' && window.isLast) throw invalidFile('There is no data: it is empty.');
  // Either extension is often given to the other format.
  const isOneValue = reading.format === 'json' || /^\[\s*\{/.test(top);
  if (!isOneValue || holdsSeveralValues(window)) return yield* readRows(window, false, reading);
  if (top[0] !== '{') return yield* readRows(window, top[0] === '[', reading);
  const scanner = new JsonScanner();
  scanner.load(await window.whole(LIMITS.documentBytes, 'Save it as an array of rows or as JSON Lines.'), true);
  const table = readObject(scanner);
  yield* table ? inBatches([table], reading) : readRows(window, false, reading);
}
