import { Zip, ZipDeflate } from 'fflate';
import { checkLimit } from '../../base/limits.ts';
import type { Cell } from '../../data/columns/column.ts';
import { levelText } from '../../data/columns/convert.ts';
import type { ColumnType } from '../column-types.ts';
import type { Writing } from '../formats.ts';
import { Buffer } from '../host.ts';
import { measuredText } from '../measure-text.ts';
import { float32Text } from '../number-text.ts';
import { columnLetters, escapeText, LAST_COLUMN, LAST_ROW, serialOf } from './cells.ts';

const LONGEST_TEXT = 32_767;
/** The zip format that fflate writes counts bytes in 32 bits. */
const LARGEST_PART = 2 ** 32 - 1;
const CLOCK_TYPES = ['time', 'duration'] as const;
const DAY_SECONDS = 86_400;
const PIECE_LENGTH = 2 ** 20;
const REMEDY = 'Write CSV or Parquet instead.';

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const LINKS = `${SCHEMAS}/officeDocument/2006/relationships`;

const links = (...targets: [type: string, path: string][]): string =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${targets
    .map(([type, path], at) => `<Relationship Id="rId${at + 1}" Type="${LINKS}/${type}" Target="${path}"/>`)
    .join('')}</Relationships>`;

const contentType = (path: string, type: string): string =>
  `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;

const fixedParts = (sheetName: string): Record<string, string> => ({
  '[Content_Types].xml': [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    contentType('workbook.xml', 'sheet.main'),
    contentType('worksheets/sheet1.xml', 'worksheet'),
    contentType('styles.xml', 'styles'),
    '</Types>',
  ].join(''),
  '_rels/.rels': links(['officeDocument', 'xl/workbook.xml']),
  'xl/_rels/workbook.xml.rels': links(['worksheet', 'worksheets/sheet1.xml'], ['styles', 'styles.xml']),
  'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${LINKS}"><sheets><sheet name="${escapeText(sheetName)}" sheetId="1" r:id="rId1"/></sheets></workbook>`,
  // The cell styles are 0 for any value, 1 for a day, 2 for a day with its time, 3 for a time and 4 for a duration.
  'xl/styles.xml': [
    `<styleSheet ${MAIN}><fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>`,
    '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>',
    '<borders count="1"><border/></borders><cellStyleXfs count="1"><xf numFmtId="0"/></cellStyleXfs>',
    '<cellXfs count="5"><xf numFmtId="0"/><xf numFmtId="14" applyNumberFormat="1"/><xf numFmtId="22" applyNumberFormat="1"/>',
    '<xf numFmtId="21" applyNumberFormat="1"/><xf numFmtId="46" applyNumberFormat="1"/></cellXfs>',
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
  ].join(''),
});

function cellXml(cell: Cell | null, reference: string, type?: ColumnType): string {
  if (cell === null || Number.isNaN(cell)) return '';
  if (typeof cell === 'number' && (type === 'time' || type === 'duration')) {
    // A sheet cannot show a negative duration.
    if (!(cell >= 0 && cell < Infinity)) return cellXml(measuredText(cell, { type }), reference);
    return `<c r="${reference}" s="${type === 'time' ? 3 : 4}"><v>${cell / DAY_SECONDS}</v></c>`;
  }
  if (typeof cell === 'boolean') return `<c r="${reference}" t="b"><v>${Number(cell)}</v></c>`;
  if (typeof cell === 'number' && Number.isFinite(cell)) {
    return `<c r="${reference}"><v>${type === 'float32' ? float32Text(cell) : cell}</v></c>`;
  }
  const serial = cell instanceof Date ? serialOf(cell) : undefined;
  if (serial !== undefined) return `<c r="${reference}" s="${Number.isInteger(serial) ? 1 : 2}"><v>${serial}</v></c>`;
  // An inline string is never run as a formula, and keeps every digit of a long integer.
  const text = levelText(cell);
  checkLimit(`The length of XLSX cell ${reference}`, text.length, LONGEST_TEXT, REMEDY);
  return `<c r="${reference}" t="inlineStr"><is><t xml:space="preserve">${escapeText(text)}</t></is></c>`;
}

async function* worksheetXml({ first: { names }, parts, types: given }: Writing): AsyncGenerator<string> {
  const letters = names.map((_, position) => columnLetters(position));
  const header = names.map((name, position) => cellXml(name, `${letters[position]}1`));
  let xml = `${XML}<worksheet ${MAIN}><sheetData><row r="1">${header.join('')}</row>`;
  const clocks = names.map((name) => CLOCK_TYPES.find((type) => type === given?.get(name)));
  let line = 1;
  for await (const { arrays, rowCount } of parts) {
    checkLimit('The number of rows in an XLSX sheet', line + rowCount, LAST_ROW, REMEDY);
    const types = arrays.map((array, at) => (array instanceof Float32Array ? 'float32' : clocks[at]));
    for (let row = 0; row < rowCount; row++) {
      xml += `<row r="${++line}">`;
      for (let i = 0; i < arrays.length; i++) {
        xml += cellXml(arrays[i][row], `${letters[i]}${line}`, types[i]);
      }
      xml += '</row>';
      if (xml.length < PIECE_LENGTH) continue;
      yield xml;
      xml = '';
    }
  }
  yield `${xml}</sheetData></worksheet>`;
}

export async function* writeXlsx(writing: Writing): AsyncGenerator<Uint8Array> {
  const { first, sheet = 'Sheet1' } = writing;
  checkLimit('The number of columns in an XLSX sheet', first.names.length, LAST_COLUMN, REMEDY);
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  const addPart = (path: string): ZipDeflate => {
    const part = new ZipDeflate(path, { level: 3 });
    // A fixed date, so that the same table gives the same bytes.
    part.mtime = new Date(2000, 0, 1);
    zip.add(part);
    return part;
  };
  for (const [path, xml] of Object.entries(fixedParts(sheet))) addPart(path).push(Buffer.from(XML + xml), true);
  const worksheet = addPart('xl/worksheets/sheet1.xml');
  let size = 0;
  for await (const xml of worksheetXml(writing)) {
    const bytes = Buffer.from(xml);
    size += bytes.length;
    checkLimit('The size in bytes of an XLSX sheet', size, LARGEST_PART, REMEDY);
    worksheet.push(bytes);
    yield* chunks.splice(0);
  }
  worksheet.push(new Uint8Array(0), true);
  zip.end();
  yield* chunks;
}
