import { checkSettings, is, setting, type ValueType } from '../base/settings.ts';
import type { Warn } from '../base/warnings.ts';
import { isTimeZone } from '../data/reader/date-format.ts';
import { COLUMN_TYPES, type ColumnType } from './column-types.ts';
import { type Escape, SPACES } from './csv/dialect.ts';

export const READ_FORMATS = ['csv', 'tsv', 'json', 'jsonl', 'xlsx', 'parquet', 'arrow', 'arrows'] as const;
export const WRITE_FORMATS = [...READ_FORMATS, 'npy'] as const;

/** `arrow` is the Arrow IPC file format, and `arrows` the stream format. */
export type ReadFormat = (typeof READ_FORMATS)[number];
export type WriteFormat = (typeof WRITE_FORMATS)[number];

export interface ReadOptions {
  /** Found from the first bytes and the extension if absent. */
  format?: ReadFormat;
  /** A WHATWG encoding name, such as `windows-1251` or `shift_jis`. */
  encoding?: string;
  /** One character, or `'spaces'` for any run of spaces and tabs. */
  delimiter?: string;
  /** What comes before a quote inside a quoted cell. */
  escape?: Escape;
  /** The line or sheet row that holds the column names, from 1, or 0 if none does. */
  headerRow?: number;
  /** A worksheet's name, or its position from 1. */
  sheet?: string | number;
  /** Where the table is in a JSON document, as keys joined by dots: `result.items`. */
  rowsAt?: string;
  /** Whether each member of a JSON object of objects is a row (`index`) or a column. */
  orient?: 'index' | 'columns';
  /** Columns to leave out. They are not decoded, so their type does not matter. */
  ignore?: readonly string[];
  /** Picks columns whose cells do not matter. They keep their place, and may come as gaps. */
  leaveUnread?: (column: string, position: number) => boolean;
  /** Stops after this many rows. */
  maxRows?: number;
  /** Reads a row of bare separators as a row of gaps. */
  keepBlankRows?: boolean;
  /** Keeps CSV columns as text even where they are plain numbers: all of them, or those that a function picks. */
  keepText?: boolean | ((column: string) => boolean);
  /** The zone of spreadsheet dates, and of Parquet and Arrow times that name none. */
  timeZone?: string;
  /** The most rows in a batch. */
  batchRows?: number;
  /** The most threads that share the work on a large file, or 0 for one a core. */
  threads?: number;
  /** Receives each warning. They go to `process.emitWarning` otherwise. */
  onWarning?: Warn;
  /** Makes warnings errors. */
  strict?: boolean;
  /** Receives the share of the file that has been read, where its size is known. */
  onProgress?: (share: number) => void;
}

export interface WriteOptions {
  /** Follows the extension if absent, and is CSV for a stream. */
  format?: WriteFormat;
  delimiter?: string;
  /** Writes CSV text such as `=1+1` as it is, though a spreadsheet would run it. */
  rawText?: boolean;
  /** The most threads that share the work on a large file, or 0 for one a core. */
  threads?: number;
  /** The worksheet's name. */
  sheet?: string;
  /** Parquet and Arrow types by column name. Other columns take the type of their first batch. */
  types?: ReadonlyMap<string, ColumnType>;
}

const textLike = (expects: string, accepts: (text: string) => boolean) =>
  is.type<string>(expects, (value) => typeof value === 'string' && accepts(value));

function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

const delimiter = textLike('one ASCII character other than a quote or a line break', (text) =>
  /^[^"\r\n\u0080-\uffff]$/.test(text),
);

const READ_TYPES: Record<keyof ReadOptions, ValueType<unknown>> = {
  format: is.oneOf(...READ_FORMATS),
  encoding: textLike('an encoding such as utf-8, utf-16le, windows-1252, gbk, shift_jis or euc-kr', isEncoding),
  delimiter: is.either(delimiter, is.oneOf(SPACES)),
  escape: is.oneOf('"', '\\'),
  ignore: is.type(
    'a list of column names',
    (value) => Array.isArray(value) && value.every((name) => typeof name === 'string'),
  ),
  leaveUnread: is.function(),
  headerRow: is.integer(0),
  sheet: is.either(is.text, is.integer(1)),
  rowsAt: is.text,
  orient: is.oneOf('index', 'columns'),
  maxRows: is.integer(0),
  keepBlankRows: is.boolean,
  keepText: is.either(is.boolean, is.function()),
  timeZone: textLike('a time zone such as Europe/Paris', isTimeZone),
  batchRows: is.integer(1),
  threads: is.integer(0),
  onWarning: is.function(),
  strict: is.boolean,
  onProgress: is.function(),
};

const WRITE_TYPES: Record<keyof WriteOptions, ValueType<unknown>> = {
  format: is.oneOf(...WRITE_FORMATS),
  delimiter,
  rawText: is.boolean,
  threads: is.integer(0),
  sheet: textLike('1 to 31 characters without \\ / ? * [ ] or :', (text) => /^[^\\/?*[\]:\p{Cc}]{1,31}$/u.test(text)),
  types: is.type(
    `a Map from column names to ${COLUMN_TYPES.join(', ')}`,
    (value) => value instanceof Map && [...value.values()].every((type) => COLUMN_TYPES.includes(type)),
  ),
};

function checked<Options>(given: Options, types: Record<string, ValueType<unknown>>): Options {
  const settings = Object.entries(types).map(([name, type]) => [name, setting(type, undefined, '')]);
  return checkSettings(Object.fromEntries(settings), given, 'option') as Options;
}

export const checkReadOptions = (options: ReadOptions): ReadOptions => checked(options, READ_TYPES);
export const checkWriteOptions = (options: WriteOptions): WriteOptions => checked(options, WRITE_TYPES);

/** An option as a message names it, for users of the library and of the command alike. */
export const optionName = (name: string): string =>
  `${name} (--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)})`;
