// Runs an export in onnxruntime-web, DuckDB and PGlite, and compares what comes back with the product's own answers.
import { DuckDBInstance } from '@duckdb/node-api';
import { PGlite } from '@electric-sql/pglite';
import { postmunge, predict } from 'mungetree';
import { toOnnx, toSql } from 'mungetree/export';
import * as ort from 'onnxruntime-web';
import * as assert from 'uvu/assert';

ort.env.wasm.numThreads = 1;
ort.env.logLevel = 'error';

const isGap = (cell) => cell === null || cell === undefined || Number.isNaN(cell);
const rowCountOf = (table) => Object.values(table)[0].length;

/** Row objects as an object of columns. */
export const columnsOf = (rows) =>
  Object.fromEntries(
    [...new Set(rows.flatMap(Object.keys))].map((name) => [name, rows.map((row) => row[name] ?? null)]),
  );

/** The type that a database would give a column. */
export function typeOf(cells) {
  const present = cells.filter((cell) => !isGap(cell));
  if (present.every((cell) => typeof cell === 'number')) return 'float8';
  if (present.every((cell) => typeof cell === 'boolean')) return 'boolean';
  return present.every((cell) => cell instanceof Date) ? 'timestamp' : 'text';
}

export async function openOnnx(bytes) {
  const session = await ort.InferenceSession.create(bytes);
  const tensorOf = (type, cells) =>
    type === 'string'
      ? new ort.Tensor(
          type,
          cells.map((cell) => (isGap(cell) ? '' : String(cell))),
          [cells.length, 1],
        )
      : new ort.Tensor(
          type,
          Float64Array.from(cells, (cell) => (isGap(cell) ? Number.NaN : Number(cell))),
          [cells.length, 1],
        );
  const feedsOf = (table) =>
    Object.fromEntries(session.inputMetadata.map(({ name, type }) => [name, tensorOf(type, table[name])]));
  return { session, feedsOf };
}

/** The outputs of a model, with a matrix as a list of its columns. */
export async function runOnnx(bytes, table) {
  const { session, feedsOf } = await openOnnx(bytes);
  const outputs = await session.run(feedsOf(table));
  await session.release();
  const unpacked = ({ data, dims: [rows, width] }) =>
    width === undefined
      ? Array.from(data)
      : Array.from({ length: width }, (_, at) => Array.from({ length: rows }, (_, row) => data[row * width + at]));
  return Object.fromEntries(Object.entries(outputs).map(([name, tensor]) => [name, unpacked(tensor)]));
}

let duckdb;
let postgres;

/** Each runs a statement, and gives the names of the result's columns and its rows. */
export const DATABASES = {
  async duckdb(statement, parameters) {
    duckdb ??= await (await DuckDBInstance.create(':memory:')).connect();
    const reader = await duckdb.runAndReadAll(statement, parameters);
    return { names: reader.columnNames(), rows: reader.getRowsJS() };
  },
  async postgres(statement, parameters) {
    postgres ??= new PGlite();
    const { fields, rows } = await postgres.query(statement, parameters, { rowMode: 'array' });
    return { names: fields.map(({ name }) => name), rows };
  },
};

export async function closeDatabases() {
  duckdb?.closeSync();
  await postgres?.close();
  duckdb = postgres = undefined;
}

const quoted = (name) => `"${name.replaceAll('"', '""')}"`;

/** Makes the table `data`. The cells travel as a parameter, so that no quoting of ours is involved. */
export async function loadTable(dialect, table, types = {}) {
  const run = DATABASES[dialect];
  const asText = (cell) =>
    cell === null ? null : cell instanceof Date ? cell.toISOString().slice(0, -1) : String(cell);
  const rows = Array.from({ length: rowCountOf(table) }, (_, row) =>
    Object.values(table).map((cells) => asText(cells[row])),
  );
  const columns = Object.entries(table).map(
    ([name, cells], at) =>
      `CAST(cells ->> ${at} AS ${Object.hasOwn(types, name) ? types[name] : typeOf(cells)}) AS ${quoted(name)}`,
  );
  const source =
    dialect === 'duckdb'
      ? '(SELECT unnest(CAST(CAST($1 AS JSON) AS JSON[])) AS cells)'
      : 'json_array_elements(CAST(CAST($1 AS text) AS json)) AS cells';
  await run('DROP TABLE IF EXISTS data');
  await run(`CREATE TABLE data AS SELECT ${columns} FROM ${source}`, [JSON.stringify(rows)]);
}

/** The result of a query on a table, as an object of columns. */
export async function runSql(dialect, query, table, types) {
  if (table) await loadTable(dialect, table, types);
  const { names, rows } = await DATABASES[dialect](query);
  return Object.fromEntries(names.map((name, at) => [name, rows.map((row) => row[at])]));
}

export const TARGETS = ['onnx', 'duckdb', 'postgres'];

/** The features by name, and any `label`, `probabilities` and `unknown`. */
export async function runExport(target, dict, table, { types, ...options } = {}) {
  if (target !== 'onnx') return runSql(target, toSql(dict, { dialect: target, ...options }).sql, table, types);
  const { features, ...others } = await runOnnx(toOnnx(dict, options).bytes, table);
  return { ...Object.fromEntries(dict.finalColumnsTrain.map((name, at) => [name, features[at]])), ...others };
}

/** What the product gives, in the form of `runExport`. */
export function answersOf(dict, table, options) {
  const expected = { ...postmunge(dict, table, { output: 'columns', ...options }).test };
  if (!dict.finalModel) return expected;
  const { labels, classes, probabilities } = predict(dict, table, options);
  return {
    ...expected,
    label: labels,
    ...(classes && { probabilities: classes.map((_, at) => probabilities.map((row) => row[at])) }),
  };
}

/** Within 1e-5 or, for a number too great for 32 bits to hold that closely, within their rounding. */
function agrees(actual, expected) {
  if (isGap(actual) || isGap(expected)) return isGap(actual) && isGap(expected);
  if (expected instanceof Date) return actual instanceof Date;
  if (typeof expected !== 'number') return String(actual) === String(expected);
  return (
    Number(actual) === expected || Math.abs(Number(actual) - expected) <= Math.max(1e-5, 2e-7 * Math.abs(expected))
  );
}

export function assertAnswers(actual, expected, what) {
  for (const [name, cells] of Object.entries(expected)) {
    if (name === 'probabilities') {
      if (actual.probabilities) assertAnswers({ ...actual.probabilities }, { ...cells }, `${what}, probabilities`);
      continue;
    }
    assert.is(actual[name]?.length, cells.length, `${what}: the rows of ${name}`);
    const row = Array.from(cells).findIndex((cell, at) => !agrees(actual[name][at], cell));
    assert.is(row, -1, `${what}: ${name}[${row}] is ${actual[name][row]}, not ${cells[row]}`);
  }
}

/** Asserts that each target gives the product's answers for a table of typed columns. */
export async function assertExports(dict, table, options = {}, targets = TARGETS) {
  const { processdict, encryptKey } = options;
  const expected = answersOf(dict, table, { processdict, encryptKey });
  for (const target of targets) assertAnswers(await runExport(target, dict, table, options), expected, target);
}
