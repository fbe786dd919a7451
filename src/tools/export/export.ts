import { is, readSettings, setting, type ValuesOf } from '../../base/settings.ts';
import type { Spelled } from '../../base/spellings.ts';
import { collectWarnings, type Warn, type Warning } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { TableInput } from '../../data/table/input.ts';
import { loadDict } from '../../serve/load/load-dict.ts';
import { CODE_SETTINGS } from '../../serve/options/shared.ts';
import { lowerDict } from './lower/dict.ts';
import { writeOnnx } from './onnx/write.ts';
import { DIALECT_NAMES, DIALECTS } from './sql/dialects.ts';
import { writeSql } from './sql/write.ts';

const { processdict, mlCmnd, encryptKey, strict } = CODE_SETTINGS;

const ONNX_SETTINGS = {
  processdict,
  mlCmnd,
  encryptKey,
  strict,
  data: setting(
    is.nullOr(is.type<TableInput>('a table', (value) => typeof value === 'object')),
    null,
    'A table with the levels of the columns that the dict encodes without listing them.',
  ),
};

const isName = (part: unknown): boolean => typeof part === 'string' && part !== '' && !part.includes('\0');

const partsOf = (table: string | readonly string[]): readonly string[] =>
  typeof table === 'string' ? table.split('.') : table;

const tableName = is.type<string | readonly string[]>(
  'a name such as "orders" or "shop.orders", or a list of its parts',
  (value) => (typeof value === 'string' || Array.isArray(value)) && value.length > 0 && partsOf(value).every(isName),
);

const SQL_SETTINGS = {
  ...ONNX_SETTINGS,
  dialect: setting(is.oneOf(...DIALECT_NAMES), 'duckdb', 'The engine that runs the query.'),
  table: setting(tableName, 'data', 'The table or view that the query reads.'),
  keep: setting(is.texts, [], 'More columns to return as they are, after the ID columns.'),
};

export type OnnxOptions = Spelled<ValuesOf<typeof ONNX_SETTINGS>>;
export type SqlOptions = Spelled<ValuesOf<typeof SQL_SETTINGS>>;

export interface OnnxExport {
  bytes: Uint8Array;
  warnings: Warning[];
}

export interface SqlExport {
  sql: string;
  warnings: Warning[];
}

function lowered(saved: PostprocessDict, settings: ValuesOf<typeof ONNX_SETTINGS>, passesColumns: boolean, warn: Warn) {
  const loaded = loadDict(saved, settings);
  const request = { data: settings.data ?? undefined, passesColumns, warn };
  return { dict: loaded.dict, program: lowerDict(loaded, request) };
}

/** An ONNX model that gives the dict's features and, if it has a final model, its labels. */
export function toOnnx(postprocessDict: PostprocessDict, options?: OnnxOptions): OnnxExport {
  const settings = readSettings(ONNX_SETTINGS, options, 'option');
  const { warnings, warn } = collectWarnings(settings.strict);
  const { dict, program } = lowered(postprocessDict, settings, false, warn);
  if (dict.floatprecision === 64) {
    warn({
      code: 'CHANGED_TYPE',
      message: 'The features are worked out in 64 bits, as floatprecision asks, but returned in 32.',
    });
  }
  return { bytes: writeOnnx(program, warn), warnings };
}

/** A SELECT that gives the dict's features and, if it has a final model, its labels. */
export function toSql(postprocessDict: PostprocessDict, options?: SqlOptions): SqlExport {
  const settings = readSettings(SQL_SETTINGS, options, 'option');
  const { warnings, warn } = collectWarnings(settings.strict);
  const { dict, program } = lowered(postprocessDict, settings, true, warn);
  const carried = [...new Set([...dict.idColumns, ...settings.keep])];
  return {
    sql: writeSql(program, { dialect: DIALECTS[settings.dialect], table: partsOf(settings.table), carried, warn }),
    warnings,
  };
}
