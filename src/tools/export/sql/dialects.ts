// All that differs between the engines.
import { BLANK } from '../spellings.ts';
import { atom, BINDING, integer, type Part, type Piece, sql } from './piece.ts';

/** The functions over lists with which trees are walked, when they are too many for an engine to plan as CASE. */
export interface ListSyntax {
  of(items: readonly Part[]): Piece;
  /** The entry at a place, from 1. */
  at(list: Piece, place: Part): Piece;
  map(list: Piece, name: string, body: Piece): Piece;
  /** The leaf that each root leads to. `next` is the child of the split `node`, and leaves are negative. */
  walk(roots: Piece, depth: number, next: Piece): Piece;
  /** For each `leaf`, the whole numbers from one to another, both included, all in one list. */
  spans(leaves: Piece, first: Piece, last: Piece): Piece;
  sum(list: Piece): Piece;
  /** `body` with `value` worked out once, and not for each element of a list. */
  sharing(value: Piece, body: (shared: Piece) => Piece): Piece;
}

export interface Dialect {
  title: string;
  types: { double: string; float: string; text: string };
  name(name: string): string;
  /** A name as the engine tells it from others. */
  comparable(name: string): string;
  text(text: string): string;
  /** A finite number that is not whole, or is too great for an integer. */
  double(digits: string): string;
  /** Milliseconds since 1970 of a date or a timestamp, whatever the session's zone. */
  milliseconds(column: string): Piece;
  list(values: readonly number[], areIntegers: boolean): Piece;
  at(list: Piece, place: Part): Piece;
  /** The code of a text, or NULL. */
  lookUp(text: Piece, codes: ReadonlyMap<string, number>): Piece;
  oneSpace(text: Piece): Piece;
  matches(text: Piece, pattern: string): Piece;
  /** What a reader must know before running the query. */
  advice?: string;
  /** Ends each step. */
  fence: string;
  /** Set where a `*` or an implied cast costs the planner one more pass over the whole query. */
  spellsOut?: boolean;
  lists: ListSyntax;
  limits: {
    /** The most splits that are written as CASE. Past them, trees are walked as lists. */
    splits: number;
    characters: number;
    columns: number;
  };
}

const doubleQuoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;
const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;
const withExponent = (digits: string): string => (digits.includes('e') ? digits : `${digits}e0`);
const spelled = (value: number, gap: string): string =>
  Number.isNaN(value) ? gap : Object.is(value, -0) ? '-0' : String(value);
const listed = (values: readonly number[], gap = 'NULL'): string =>
  values.map((value) => spelled(value, gap)).join(',');

export const caseLookUp = (text: Piece, codes: ReadonlyMap<string, number>, literal: (text: string) => string): Piece =>
  sql`CASE ${text} ${[...codes].map(([key, code]) => `WHEN ${literal(key)} THEN ${code}`).join(' ')} END`;

const unlessLeaf = (next: Piece): Piece => sql`CASE WHEN node < 0 THEN node ELSE ${next} END`;

const asColumn: ListSyntax['sharing'] = (value, body) => body({ ...value, isNamed: true });

const duckdb: Dialect = {
  title: 'DuckDB',
  types: { double: 'DOUBLE', float: 'FLOAT', text: 'VARCHAR' },
  name: doubleQuoted,
  comparable: (name) => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
  text: (text) => (text.includes('\0') ? `(${text.split('\0').map(quoted).join(' || chr(0) || ')})` : quoted(text)),
  double: withExponent,
  milliseconds: (column) => sql`CAST(epoch_us(${column}) // 1000 AS DOUBLE)`,
  list: (values, areIntegers) => sql`CAST('[${listed(values)}]' AS ${areIntegers ? 'INTEGER' : 'DOUBLE'}[])`,
  at: (list, place) => sql`${list}[${place}]`,
  lookUp(text, codes) {
    const keys = [...codes.keys()];
    if (keys.some((key) => key.includes('\0'))) return caseLookUp(text, codes, duckdb.text);
    // A cast to an ENUM is a hash lookup that, unlike a join, keeps the rows in order.
    const place = sql`CAST(enum_code(TRY_CAST(${text} AS ENUM(${keys.map(quoted).join(', ')}))) AS INTEGER) + 1`;
    return duckdb.at(duckdb.list([...codes.values()], true), place);
  },
  oneSpace: (text) => sql`regexp_replace(${text}, '${BLANK}+', ' ', 'g')`,
  matches: (text, pattern) => sql`regexp_full_match(${text}, '${pattern}')`,
  fence: '',
  lists: {
    of: (items) => sql`[${items}]`,
    // A literal inside a lambda would be built again for every 2,048 elements.
    at: (list, place) => sql`${Object.assign(list, { isNamed: true })}[${place}]`,
    map: (list, name, body) => sql`list_transform(${list}, lambda ${name}: ${body})`,
    walk: (roots, depth, next) =>
      sql`list_transform(${roots}, lambda root: list_reduce(range(${String(depth)})::INTEGER[], lambda node, turn: ${unlessLeaf(next)}, root))`,
    spans: (leaves, first, last) =>
      sql`flatten(list_transform(${leaves}, lambda leaf: generate_series(${first}, ${last})))`,
    sum: (list) => sql`CAST(list_sum(${list}) AS DOUBLE)`,
    sharing: asColumn,
  },
  limits: { splits: 2000, characters: 100_000_000, columns: Infinity },
};

const POSTGRES_NAME_BYTES = 63;

const postgres: Dialect = {
  title: 'PostgreSQL',
  types: { double: 'float8', float: 'real', text: 'text' },
  name: doubleQuoted,
  comparable: (name) => name.slice(0, new TextEncoder().encodeInto(name, new Uint8Array(POSTGRES_NAME_BYTES)).read),
  // An E string means the same under either setting of standard_conforming_strings.
  text: (text) => (text.includes('\\') ? `E${quoted(text.replaceAll('\\', '\\\\'))}` : quoted(text)),
  double: (digits) => `${digits}::float8`,
  milliseconds: (column) =>
    sql`CASE WHEN isfinite(${column}) THEN CAST(floor(extract(epoch FROM ${column}) * 1000) AS float8) END`,
  list: (values, areIntegers) => sql`(CAST('{${listed(values)}}' AS ${areIntegers ? 'integer' : 'float8'}[]))`,
  at: (list, place) => sql`${list}[${place}]`,
  lookUp(text, codes) {
    const members = [...codes].map(([key, code]) => `${JSON.stringify(key)}:${code}`);
    return sql`CAST(CAST(${postgres.text(`{${members}}`)} AS jsonb) ->> ${atom(text)} AS integer)`;
  },
  oneSpace: (text) =>
    sql`regexp_replace(${text}, ${postgres.text(String.raw`[\t-\r \u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff]+`)}, ' ', 'g')`,
  matches: (text, pattern) => ({ ...sql`${atom(text)} ~ '^${pattern}$'`, binding: BINDING.comparison }),
  advice: 'Run SET jit = off first: compiling this query takes far longer than running it.',
  // Without it the planner would paste each step's formulas into every place that uses them.
  fence: ' OFFSET 0',
  lists: {
    of: (items) => sql`ARRAY[${items}]`,
    at: (list, place) => postgres.at(list, place),
    map: (list, name, body) => sql`ARRAY(SELECT ${body} FROM unnest(${list}) AS ${name})`,
    walk: (roots, _depth, next) =>
      sql`ARRAY(WITH RECURSIVE walk(node) AS (SELECT unnest(${roots}) UNION ALL SELECT ${next} FROM walk WHERE node > 0) SELECT node FROM walk WHERE node < 0)`,
    spans: (leaves, first, last) =>
      sql`ARRAY(SELECT generate_series(${first}, ${last}) FROM unnest(${leaves}) AS leaf)`,
    sum: (list) => sql`(SELECT CAST(sum(amount) AS float8) FROM unnest(${list}) AS amount)`,
    sharing: asColumn,
  },
  limits: { splits: 50_000, characters: 40_000_000, columns: 1664 },
};

/** Spark replaces `${name}` in a query before it parses it, even inside quotes. */
const sparkText = (text: string): string =>
  `'${text.replace(/[\\']/g, '\\$&').replace(/\$(?=\{)|\p{Cc}/gu, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`)}'`;

const spark: Dialect = {
  title: 'Spark',
  types: { double: 'DOUBLE', float: 'FLOAT', text: 'STRING' },
  name(name) {
    const inBackticks = `\`${name.replaceAll('`', '``')}\``;
    return name.includes('${') ? `IDENTIFIER(${sparkText(inBackticks)})` : inBackticks;
  },
  comparable: (name) => name.toLowerCase(),
  text: sparkText,
  double: withExponent,
  milliseconds(column) {
    const clock = `CAST(${column} AS TIMESTAMP_NTZ)`;
    const minutes = `(CAST(unix_date(CAST(${clock} AS DATE)) AS DOUBLE) * 24 + hour(${clock})) * 60 + minute(${clock})`;
    const zoneless = `(${minutes}) * 60000 + floor(extract(SECOND FROM ${clock}) * 1000)`;
    return sql`CASE WHEN typeof(${column}) = 'timestamp' THEN CAST(unix_millis(CAST(${column} AS TIMESTAMP)) AS DOUBLE) ELSE ${zoneless} END`;
  },
  list: (values, areIntegers) =>
    sql`TRY_CAST(split('${listed(values)}', ',') AS ARRAY<${areIntegers ? 'INT' : 'DOUBLE'}>)`,
  at: (list, place) => sql`element_at(${list}, ${place})`,
  lookUp: (text, codes) =>
    sql`try_element_at(map(${[...codes].map(([key, code]) => `${sparkText(key)}, ${code}`).join(', ')}), ${text})`,
  oneSpace: (text) => sql`regexp_replace(${text}, ${sparkText(`${BLANK}+`)}, ' ')`,
  matches: (text, pattern) => sql`regexp_like(${text}, ${sparkText(`^${pattern}\\z`)})`,
  fence: '',
  spellsOut: true,
  lists: {
    of: (items) => sql`array(${items})`,
    at: (list, place) => spark.at(list, place),
    map: (list, name, body) => sql`transform(${list}, ${name} -> ${body})`,
    walk: (roots, depth, next) =>
      sql`transform(${roots}, root -> aggregate(sequence(1, ${String(depth)}), root, (node, turn) -> ${unlessLeaf(next)}))`,
    spans: (leaves, first, last) => sql`flatten(transform(${leaves}, leaf -> sequence(${first}, ${last})))`,
    sum: (list) => sql`aggregate(${list}, 0e0, (total, amount) -> total + CAST(amount AS DOUBLE))`,
    sharing: (value, body) => sql`element_at(transform(array(${value}), shared -> ${body(sql`shared`)}), 1)`,
  },
  limits: { splits: 100, characters: 12_000_000, columns: Infinity },
};

export const DIALECTS = { duckdb, postgres, spark };

export type DialectName = keyof typeof DIALECTS;

export const DIALECT_NAMES = Object.keys(DIALECTS) as DialectName[];

export const fitsInteger = (value: number): boolean =>
  Number.isInteger(value) && Math.abs(value) < 2 ** 31 && !Object.is(value, -0);

export function literal(value: number, dialect: Dialect): Piece {
  if (fitsInteger(value)) return { ...integer(sql`${String(value)}`), digits: String(value) };
  if (Number.isFinite(value)) return sql`${dialect.double(spelled(value, ''))}`;
  return sql`CAST(${Number.isNaN(value) ? 'NULL' : `'${value}'`} AS ${dialect.types.double})`;
}
