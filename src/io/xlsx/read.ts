import { plural } from '../../base/errors.ts';
import { levelText } from '../../data/columns/convert.ts';
import { exactDecimal } from '../../data/columns/exact-numbers.ts';
import { Frame } from '../../data/columns/frame.ts';
import { dateParser, toInstant } from '../../data/reader/date-format.ts';
import { invalidFile } from '../file-errors.ts';
import { findHeader, isHeaderAgain, TOP_ROWS, warnOfBlankRows, warnOfHeadersAgain } from '../header.ts';
import { optionName } from '../options.ts';
import type { Reading } from '../source.ts';
import { zipOf } from '../zip.ts';
import { columnLetters, columnPosition, LAST_COLUMN, LAST_ROW, type SheetCell, styledCell } from './cells.ts';
import { sheetColumn, spelled } from './columns.ts';
import { Merges } from './merges.ts';
import { Package } from './package.ts';
import { CellText, readWorkbook, type Workbook } from './workbook.ts';

/** A row that is not blank. Its empty cells are holes. */
interface SheetRow {
  line: number;
  cells: (SheetCell | undefined)[];
}

/** Yields the rows of the sheet a few at a time. */
async function* rowsOf(parts: Package, workbook: Workbook, reading: Reading): AsyncGenerator<SheetRow[]> {
  const { sheetPath, strings, styles, epoch } = workbook;
  const zone = reading.timeZone ?? 'UTC';
  const clockToDate = (time: number): Date => new Date(toInstant(time, zone));
  const parseDate = dateParser(undefined, zone);
  const content = new CellText();
  const rows: SheetRow[] = [];
  let row: SheetRow = { line: 0, cells: [] };
  let position = -1;
  let type = 'n';
  let style = 0;
  let hasFormula = false;
  let uncalculated = 0;

  const cellOf = (text: string): SheetCell => {
    if (type === 'b') return text === '1' || text === 'true';
    if (type === 'd' && !Number.isNaN(parseDate(text))) return clockToDate(parseDate(text));
    if (type !== 's' && type !== 'n') return text;
    if (type === 'n' && /^-?\d{16,}$/.test(text)) return exactDecimal(text);
    const cell = type === 's' ? strings[Number(text)] : styledCell(Number(text), styles[style], epoch, clockToDate);
    if (cell === undefined || Number.isNaN(Number(text)))
      throw new RangeError(`a cell in row ${row.line} has no valid value`);
    return cell;
  };
  const endCell = (): void => {
    const text = content.take(type === 'inlineStr');
    if (text === '' && hasFormula && type !== 'str') uncalculated++;
    const cell = text === '' ? text : cellOf(text);
    if (cell !== '') row.cells[position] = cell;
  };

  const pieces = parts.scan(sheetPath, {
    open(tag, attribute) {
      if (tag === 'row') {
        row = { line: Number(attribute('r') ?? row.line + 1), cells: [] };
        position = -1;
        if (!(row.line <= LAST_ROW)) throw new RangeError('a row lies outside the sheet');
      } else if (tag === 'c') {
        const reference = attribute('r');
        position = reference ? columnPosition(reference) : position + 1;
        if (!(position >= 0 && position < LAST_COLUMN)) throw new RangeError('a cell lies outside the sheet');
        type = attribute('t') ?? 'n';
        style = Number(attribute('s') ?? 0);
        hasFormula = false;
      } else if (tag === 'f') hasFormula = true;
      content.open(tag);
    },
    text: content.text,
    close(tag) {
      content.close(tag);
      if (tag === 'c') endCell();
      else if (tag === 'row' && row.cells.length > 0 && row.line >= (reading.headerRow ?? 0)) rows.push(row);
    },
  });
  for await (const share of pieces) {
    reading.onProgress?.(share);
    if (rows.length >= TOP_ROWS) yield rows.splice(0);
  }
  yield rows;
  if (uncalculated === 0) return;
  const message = `The sheet has ${plural(uncalculated, 'formula')} with no saved result, read as gaps. Open and save it in a spreadsheet to calculate them.`;
  reading.warn({ code: 'UNCALCULATED_FORMULA', message, count: uncalculated });
}

/** The header, and the column of the sheet in which the table begins. */
function readLayout(rows: readonly SheetRow[], { headerRow, warn }: Reading) {
  const top = rows.slice(0, TOP_ROWS);
  const left = Math.min(...top.map(({ cells }) => cells.findIndex((cell) => cell !== undefined)));
  const length = Math.max(...top.map(({ cells }) => cells.length)) - left;
  const texts = top.map(({ line, cells }) => ({
    line,
    cells: Array.from({ length }, (_, position) => levelText(spelled(cells[left + position] ?? ''))),
  }));
  const header = findHeader(texts, headerRow, warn);
  return { ...header, left, line: header.line || top[0].line - 1 };
}

async function* framesOf(pieces: AsyncGenerator<SheetRow[]>, merges: Merges, reading: Reading): AsyncGenerator<Frame> {
  let piece = await pieces.next();
  const { names, written, left, line: headerLine } = readLayout(piece.value, reading);
  const columns = names.map((): (SheetCell | undefined)[] => []);
  const takeFrame = (): Frame => {
    const rowCount = columns[0].length;
    return new Frame(
      names,
      columns.map((cells) => sheetColumn(cells.splice(0))),
      rowCount,
    );
  };
  // In a lone column an empty row is a gap, as in CSV.
  const keepsBlankRows = reading.keepBlankRows || names.length === 1;
  let lastLine = headerLine;
  let total = 0;
  let skipped = 0;
  const repeats: number[] = [];
  const repeatsHeader = (cells: SheetRow['cells'], line: number): boolean => {
    if (!written?.includes(String(cells.at(-1)))) return false;
    return isHeaderAgain(
      Array.from(cells.slice(left), (cell) => String(cell ?? '')),
      written,
      line,
    );
  };
  /** Says whether the batch is then full. */
  const addRow = (line: number, cells: SheetRow['cells']): boolean => {
    merges.fill(line, cells);
    for (let i = 0; i < columns.length; i++) columns[i].push(cells[left + i]);
    return ++total % reading.batchRows === 0;
  };
  function* blankRowsUntil(end: number): Generator<Frame> {
    for (let line = lastLine + 1; line < end && total < reading.maxRows; line++)
      if (addRow(line, [])) yield takeFrame();
  }
  for (; !piece.done && total < reading.maxRows; piece = await pieces.next()) {
    for (const { line, cells } of piece.value) {
      if (line <= headerLine || total === reading.maxRows) continue;
      if (line <= lastLine) throw new RangeError(`row ${line} is out of order`);
      const stray = cells.findIndex((cell, at) => cell !== undefined && (at < left || at >= left + names.length));
      if (stray >= 0) {
        throw invalidFile(
          `Cell ${columnLetters(stray)}${line} has a value, but its column has no name. Name the column or clear the cell; if the table ends there, set ${optionName('maxRows')} to ${total}.`,
        );
      }
      if (!keepsBlankRows) skipped += line - lastLine - 1;
      else yield* blankRowsUntil(line);
      lastLine = line;
      if (repeatsHeader(cells, line)) repeats.push(line);
      else if (total < reading.maxRows && addRow(line, cells)) yield takeFrame();
    }
  }
  if (keepsBlankRows) yield* blankRowsUntil(Math.min(merges.lastLine, LAST_ROW) + 1);
  if (total === 0 || columns[0].length > 0) yield takeFrame();
  warnOfBlankRows(skipped, reading.warn);
  warnOfHeadersAgain(repeats, reading.warn);
}

export async function* readXlsx(reading: Reading): AsyncGenerator<Frame> {
  const zip = await zipOf(reading.source);
  let pieces: AsyncGenerator<SheetRow[]> | undefined;
  try {
    const parts = new Package(zip);
    const workbook = await readWorkbook(parts, reading);
    pieces = rowsOf(parts, workbook, reading);
    yield* framesOf(pieces, await Merges.of(parts, workbook.sheetPath), reading);
  } finally {
    await pieces?.return(undefined);
    zip.close();
  }
}
