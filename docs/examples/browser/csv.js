// mungetree/io needs Node, so the page parses and writes CSV with Papa Parse.
import Papa from 'papaparse';
import { guarded } from '#src/io/csv/formula-guard.js';

/** The cells stay text: mungetree finds the numbers and dates itself, and keeps leading zeros. */
export async function readCsv(file) {
  let text;
  try {
    text = new TextDecoder('utf-8', { fatal: true }).decode(await file.arrayBuffer());
  } catch {
    throw new Error('The file is not UTF-8 text. Save it as "CSV UTF-8".');
  }
  const { data, errors } = Papa.parse(text, { skipEmptyLines: true });
  const [names, ...rows] = data;
  const quoting = errors.find(({ type }) => type === 'Quotes');
  if (quoting) throw new Error(`Row ${quoting.row + 1} has a quote that is misplaced or never closed.`);
  if (rows.length === 0) throw new Error('The file has no rows under its header.');
  const ragged = data.findIndex(({ length }) => length !== names.length);
  if (ragged >= 0) throw new Error(`Row ${ragged + 1} does not have the header's ${names.length} cells.`);
  const repeated = names.find((name, position) => names.indexOf(name) < position);
  if (repeated !== undefined) throw new Error(`Two columns are called "${repeated}". Rename one.`);
  const columns = Object.fromEntries(names.map((name, position) => [name, rows.map((row) => row[position])]));
  return { names, columns, rowCount: rows.length };
}

/** Puts matrices side by side. A header that a spreadsheet would run as a formula gets an apostrophe. */
export function writeCsv(matrices) {
  // Nine digits are all that a 32-bit float holds.
  const rowOf = ({ data, shape: [, width] }, row) =>
    Array.from(data.subarray(row * width, (row + 1) * width), (value) => Number(value.toPrecision(9)));
  const length = Math.max(...matrices.map(({ shape: [height] }) => height));
  const rows = Array.from({ length }, (_, row) => matrices.flatMap((matrix) => rowOf(matrix, row)));
  const header = matrices.flatMap(({ columns }) => columns).map(guarded);
  return `${Papa.unparse([header, ...rows], { newline: '\n' })}\n`;
}
