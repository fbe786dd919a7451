import { show } from '../../base/errors.ts';
import type { Warn } from '../../base/warnings.ts';
import { type Column, gapColumn, type TextColumn, takeRows } from '../../data/columns/column.ts';
import { Frame } from '../../data/columns/frame.ts';
import { columnFromCells } from '../../data/columns/from-cells.ts';
import { textKeeper } from '../csv/read.ts';
import { invalidFile, readFailure } from '../file-errors.ts';
import { FORMATS, isDelimited } from '../formats.ts';
import { emitWarning } from '../host.ts';
import { optionName, type ReadFormat, type ReadOptions } from '../options.ts';
import { settledColumn } from '../spellings.ts';
import { type FileOptions, openFile, type TableFile } from '../table-file.ts';
import { type Part, partsOf } from './parts.ts';

/** A column for each key, with a row for each part. It is numbers only if it is so in all of them, as in a CSV. */
function keyColumns(parts: readonly Part[], options: ReadOptions): [name: string, column: Column][] {
  return parts[0].keys.map(([name], depth) => {
    const column = columnFromCells(parts.map(({ keys }) => keys[depth][1]));
    const staysAsItIs = column.kind !== 'levels' || textKeeper(options)(name);
    return [name, staysAsItIs ? column : settledColumn(column as TextColumn)];
  });
}

/** Reads part after part, and holds each to the columns of those before it. */
class FolderReader {
  readonly #parts: readonly Part[];
  readonly #options: ReadOptions;
  readonly #totalBytes: number;
  #names: readonly string[] | undefined;
  #hasNoHeader: boolean;
  #bytesDone = 0;
  #rowsLeft: number | undefined;

  constructor(parts: readonly Part[], options: ReadOptions) {
    this.#parts = parts;
    this.#options = options;
    this.#totalBytes = parts.reduce((sum, { size }) => sum + size, 0);
    this.#hasNoHeader = options.headerRow === 0;
    this.#rowsLeft = options.maxRows;
  }

  open({ path, size }: Part): Promise<TableFile> {
    const { onWarning = emitWarning, onProgress } = this.#options;
    const watching: Warn = (warning) => {
      // What the first part shows holds for all, since a short one may show nothing.
      if (warning.code === 'NO_HEADER' && !this.#names) this.#hasNoHeader = true;
      onWarning(warning);
    };
    const options: FileOptions = {
      ...this.#options,
      isPart: true,
      ...(this.#hasNoHeader && { headerRow: 0 }),
      ...(this.#rowsLeft !== undefined && { maxRows: this.#rowsLeft }),
      onWarning: watching,
      onProgress: (share) => onProgress?.((this.#bytesDone + share * size) / this.#totalBytes),
    };
    return openFile(path, options, path);
  }

  async *batches(first: TableFile): AsyncGenerator<Frame> {
    const keys = keyColumns(this.#parts, this.#options);
    for (const [position, part] of this.#parts.entries()) {
      const { format, batches } = position === 0 ? first : await this.open(part);
      for await (const batch of batches) {
        if (FORMATS[format].reader !== FORMATS[first.format].reader)
          throw this.#otherFormat(part, format, first.format);
        const { names, columns, rowCount } = this.#aligned(batch, part, format);
        // Polars also stores a key's column in the part itself.
        const added = keys.filter(([name]) => !names.includes(name));
        const rows = new Int32Array(rowCount).fill(position);
        if (this.#rowsLeft !== undefined) this.#rowsLeft -= rowCount;
        yield new Frame(
          [...names, ...added.map(([name]) => name)],
          [...columns, ...added.map(([, column]) => takeRows(column, rows))],
          rowCount,
        );
      }
      if (this.#rowsLeft === 0) return;
      this.#bytesDone += part.size;
    }
  }

  /** Rows of JSON leave out their gaps. Other parts must agree. */
  #aligned(batch: Frame, part: Part, format: ReadFormat): Frame {
    const known = this.#names ?? batch.names;
    const names = [...new Set([...known, ...batch.names])];
    const odd = names.find((name) => !batch.find(name)) ?? names[known.length];
    if (odd !== undefined && !format.startsWith('json')) {
      const [having, lacking] = batch.find(odd) ? [part, this.#parts[0]] : [this.#parts[0], part];
      const remedy =
        isDelimited(format) && !this.#hasNoHeader
          ? ` If the parts have no header, set ${optionName('headerRow')} to 0.`
          : '';
      throw invalidFile(
        `${having.path} has the column ${show(odd)}, which ${lacking.path} lacks. The parts of a table must have the same columns.${remedy}`,
      );
    }
    this.#names = names;
    const columns = names.map((name) => batch.find(name) ?? gapColumn(batch.rowCount));
    return new Frame(names, columns, batch.rowCount);
  }

  #otherFormat({ path }: Part, format: ReadFormat, expected: ReadFormat): Error {
    return invalidFile(
      `${path} is ${FORMATS[format].title}, but ${this.#parts[0].path} is ${FORMATS[expected].title}. Pass a folder that holds the parts of one table.`,
    );
  }
}

/** A folder as one table: its parts in order, with the keys of `key=value` subfolders as its last columns. */
export async function openFolder(folder: string, options: ReadOptions): Promise<TableFile> {
  const parts = await partsOf(folder).catch((error) => {
    throw readFailure(folder, 'a folder of parts', error);
  });
  const reader = new FolderReader(parts, options);
  const first = await reader.open(parts[0]);
  return { ...first, batches: reader.batches(first) };
}
