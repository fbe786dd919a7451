// Fits a category to its sample, and finds how far it can be exported.
import { MungeError } from 'mungetree';
import { toOnnx, toSql } from 'mungetree/export';
import { REASONS } from '#src/tools/export/lower/refusals.js';
import { labelsFor, sampleFor } from '../../library/samples.js';
import { fit } from '../../support/tables.js';

/** A dict with a column for each code: x0, x1 and so on. */
export function fitCategories(codes, options) {
  const table = Object.fromEntries(codes.map((code, at) => [`x${at}`, sampleFor(code).train]));
  const assigncat = Object.fromEntries(codes.map((code, at) => [code, `x${at}`]));
  const assignparam = { globalAssignparam: { search: ['pipe', 'bracket'] } };
  const settings = { labelsColumn: 'y', assigncat, assignparam, floatprecision: 32, ...options };
  return fit({ ...table, y: labelsFor(table.x0) }, settings).dict;
}

/** The training cells and the unseen ones, as typed values. */
function newCells(code, reader) {
  const { train, unseen } = sampleFor(code);
  const extreme = typeof train[0] === 'number' ? [Infinity, -Infinity, Number.NaN, 1000, 0.001, 1e30, -1e-60] : [];
  const odd = [...unseen, ...extreme].filter((cell) => typeof cell === typeof train[0] && cell !== 'word');
  const cells = [...train, ...Array.from({ length: 12 }, (_, at) => odd[at] ?? null)];
  return reader.type === 'date' ? cells.map((cell) => cell && new Date(`${cell}Z`)) : cells;
}

export const newRowsFor = ({ features }) =>
  Object.fromEntries(features.sources.map(({ name, category, readers }) => [name, newCells(category, readers[0])]));

/** The key in `REASONS` of the refusal, if there is one. */
function refusalOf(action) {
  try {
    action();
    return undefined;
  } catch (error) {
    if (!(error instanceof MungeError) || error.code !== 'NOT_EXPORTABLE') throw error;
    return Object.keys(REASONS).find((key) => error.message.includes(REASONS[key])) ?? error.message;
  }
}

function findStatus(code) {
  // With no other column to learn from, ML infill takes no time.
  const dict = fitCategories([code], { mlInfill: true });
  const refusal = refusalOf(() => toOnnx(dict));
  if (refusal === undefined) return 'always';
  const data = { x0: sampleFor(code).train };
  if (refusalOf(() => toOnnx(dict, { data })) === undefined) return 'needsData';
  return refusalOf(() => toSql(dict, { data })) ?? 'sqlOnly';
}

const statuses = new Map();

/** `always`, `needsData`, `sqlOnly`, or the key in `REASONS` of why it is refused under the default options. */
export function exportStatusOf(code) {
  if (!statuses.has(code)) statuses.set(code, findStatus(code));
  return statuses.get(code);
}
