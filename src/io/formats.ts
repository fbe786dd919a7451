import type { Frame } from '../data/columns/frame.ts';
import type { OutputTable } from '../data/table/output-table.ts';
import type { ByteWindow } from './byte-window.ts';
import { invalidFile } from './file-errors.ts';
import type { ReadFormat, WriteFormat, WriteOptions } from './options.ts';
import type { Reading } from './source.ts';
import type { Written } from './written.ts';

/** What the writer of a format is given. */
export interface Writing extends WriteOptions {
  /** The first of `parts`, for its columns. */
  first: OutputTable;
  parts: AsyncIterable<OutputTable>;
}

interface Format {
  title: string;
  extensions: string[];
  /** The options that mean something only for some formats. */
  readOptions: string[];
  writeOptions: string[];
  reader?(): Promise<(reading: Reading) => AsyncIterable<Frame>>;
  writer(): Promise<(writing: Writing) => Written>;
}

// Each is imported when it is first met, so that reading CSV does not pay for loading Parquet.
const delimited = {
  readOptions: ['encoding', 'delimiter', 'escape', 'headerRow', 'keepBlankRows'],
  writeOptions: ['delimiter'],
  reader: async () => (await import('./csv/read.ts')).readCsv,
  writer: async () => (await import('./csv/write.ts')).writeCsv,
};
const json = {
  readOptions: ['encoding', 'headerRow', 'rowsAt', 'orient'],
  writeOptions: [],
  reader: async () => (await import('./json/read.ts')).readJson,
  writer: async () => (await import('./json/write.ts')).writeJson,
};
const arrow = {
  readOptions: [],
  writeOptions: [],
  reader: async () => (await import('./arrow/read.ts')).readArrow,
  writer: async () => (await import('./arrow/write.ts')).writeArrow,
};

export const FORMATS = {
  csv: { title: 'CSV', extensions: ['.csv', '.txt'], ...delimited },
  tsv: { title: 'TSV', extensions: ['.tsv', '.tab'], ...delimited },
  json: { title: 'JSON', extensions: ['.json'], ...json },
  jsonl: { title: 'JSON Lines', extensions: ['.jsonl', '.ndjson'], ...json },
  arrow: { title: 'Arrow', extensions: ['.arrow', '.feather', '.ipc'], ...arrow },
  arrows: { title: 'Arrow', extensions: ['.arrows'], ...arrow },
  xlsx: {
    title: 'XLSX',
    extensions: ['.xlsx'],
    readOptions: ['sheet', 'headerRow', 'keepBlankRows'],
    writeOptions: ['sheet'],
    reader: async () => (await import('./xlsx/read.ts')).readXlsx,
    writer: async () => (await import('./xlsx/write.ts')).writeXlsx,
  },
  parquet: {
    title: 'Parquet',
    extensions: ['.parquet', '.pq'],
    readOptions: [],
    writeOptions: [],
    reader: async () => (await import('./parquet/read.ts')).readParquet,
    writer: async () => (await import('./parquet/write.ts')).writeParquet,
  },
  npy: {
    title: 'NumPy',
    extensions: ['.npy'],
    readOptions: [],
    writeOptions: [],
    writer: async () => (await import('./npy.ts')).writeNpy,
  },
} satisfies Record<WriteFormat, Format>;

export const isDelimited = (format: WriteFormat): boolean => format === 'csv' || format === 'tsv';

export const hasSchema = (format: WriteFormat): boolean => format === 'parquet' || format.startsWith('arrow');

/** An option that is set, but that only other formats have. */
export function strayOption(
  options: object,
  format: WriteFormat,
  kind: 'readOptions' | 'writeOptions',
): string | undefined {
  const own: string[] = FORMATS[format][kind];
  return Object.values<Format>(FORMATS)
    .flatMap((each) => each[kind])
    .find((name) => name in options && !own.includes(name));
}

export const isGzipPath = (path: string): boolean => /\.gz$/i.test(path);

export function formatOfPath(path: string): WriteFormat | undefined {
  const extension = /(\.\w+?)(\.gz)?$/.exec(path.toLowerCase())?.[1] ?? '';
  return (Object.keys(FORMATS) as WriteFormat[]).find((format) => FORMATS[format].extensions.includes(extension));
}

const SIGNATURES: [start: string, format: ReadFormat][] = [
  ['PAR1\x15', 'parquet'],
  ['PK\x03\x04', 'xlsx'],
  ['ARROW1\0', 'arrow'],
  ['\xff\xff\xff\xff', 'arrows'],
];

const unsupported = (what: string): string => `It is ${what}, which is unsupported. Save it as Parquet, Arrow or CSV.`;

const UNREADABLE: [start: string, reason: string][] = [
  [
    '\xd0\xcf\x11\xe0',
    'It is an old XLS workbook, or one with a password. Save it as XLSX or CSV, without a password.',
  ],
  ['\x93NUMPY', 'NumPy files are written, but not read. Save the table as CSV, Parquet or Arrow.'],
  ['\x28\xb5\x2f\xfd', 'It is compressed with Zstandard. Decompress it, or use gzip.'],
  ['\xfd7zXZ', 'It is compressed with xz. Decompress it, or use gzip.'],
  ['BZh91AY', 'It is compressed with bzip2. Decompress it, or use gzip.'],
  ['\x04\x22\x4d\x18', 'It is compressed with LZ4. Decompress it, or use gzip.'],
  ['7z\xbc\xaf', 'It is a 7z archive. Unpack it, or use zip.'],
  ['FEA1', unsupported('Feather version 1')],
  ['Obj\x01', unsupported('Avro')],
  ['\x80\x04\x95', unsupported('a Python pickle')],
  ['\x80\x05\x95', unsupported('a Python pickle')],
  ['X\n\0\0\0', unsupported("R's RDS")],
  ['<stata_d', unsupported('a Stata file')],
  ['r\x02\x01\0', unsupported('a Stata file')],
  ['$FL2@(#)', unsupported('an SPSS file')],
  ['SQLite f', unsupported('an SQLite database')],
];

/** Binary formats are known by their first bytes, and text by its extension or else its first character. */
export function detectFormat(window: ByteWindow, path = ''): ReadFormat {
  const unreadable = UNREADABLE.find(([start]) => window.startsWith(start));
  if (unreadable) throw invalidFile(unreadable[1]);
  if (window.startsWith('PARE') && formatOfPath(path) === 'parquet')
    throw invalidFile(unsupported('encrypted Parquet'));
  if (window.startsWith('ORC') && /\.orc$/i.test(path)) throw invalidFile(unsupported('ORC'));
  const signed = SIGNATURES.find(([start]) => window.startsWith(start))?.[1];
  const named = formatOfPath(path);
  if (signed) return signed;
  // Many programs export text or a web page under the name of a workbook.
  if (named && named !== 'npy' && named !== 'xlsx') return named;
  // An Arrow stream from before version 0.15 begins with the size of its schema, and then an offset into it.
  if (/^..\0\0[^\0]\0\0\0/s.test(window.bytes.toString('latin1', 0, 8)) && window.bytes[0] % 8 === 4) return 'arrows';
  const start = window.bytes.toString('latin1', 0, 256).replace(/^\xef\xbb\xbf|^\xff\xfe|^\xfe\xff|[\0\s]/g, '');
  return /^(\{|\[[^a-zA-Z])/.test(start) ? 'json' : 'csv';
}
