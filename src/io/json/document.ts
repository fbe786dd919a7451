// Reads a table out of a JSON document that is held whole.
import { MungeError, plural, show } from '../../base/errors.ts';
import type { Cell } from '../../data/columns/column.ts';
import { Frame, nameClaimer } from '../../data/columns/frame.ts';
import { columnFromCells } from '../../data/columns/from-cells.ts';
import { invalidFile } from '../file-errors.ts';
import { optionName } from '../options.ts';
import type { Reading } from '../source.ts';
import { findTable, type Layout } from './find-table.ts';
import { Outline, type Place } from './outline.ts';
import { headerAhead, Rows } from './rows.ts';
import type { JsonScanner } from './scanner.ts';

const CELLS_COMPARED = 50;

/** The rows' own keys go in a first column, unless they only count the rows. */
function withIndex(frame: Frame, keys: readonly (Cell | null)[]): Frame {
  if (keys.length !== frame.rowCount || keys.every((key, row) => String(key) === String(row))) return frame;
  const isWhole = keys.every((key) => Number.isSafeInteger(Number(key)) && String(Number(key)) === key);
  const index = columnFromCells(isWhole ? keys.map(Number) : keys);
  return new Frame([nameClaimer(frame.names)('index'), ...frame.names], [index, ...frame.columns], frame.rowCount);
}

function readList(outline: Outline, { place, names, index }: Layout & { form: 'rows' }, reading: Reading): Frame {
  const rows = new Rows(outline.scanner, place.length);
  rows.nameItems(names ?? []);
  outline.each(place, (position) => {
    const header = position === 0 && !names ? headerAhead(outline.scanner, reading) : undefined;
    if (!header) return rows.read();
    rows.nameItems(header);
    outline.scanner.skip();
  });
  return withIndex(rows.take(), index ? outline.cells(index) : []);
}

function readColumns(outline: Outline, members: readonly Place[]): Frame {
  const odd = members.find(({ length }) => length !== members[0].length);
  if (odd) {
    throw invalidFile(
      `Column ${show(odd.key)} has ${plural(odd.length, 'value')}, but ${show(members[0].key)} has ${members[0].length}. Make them one length.`,
    );
  }
  const rows = new Rows(outline.scanner, members[0].length);
  rows.nameItems(members.map(({ key }) => key));
  for (const column of members) outline.each(column, (row) => rows.readCell(column.key, row as number));
  rows.count = members[0].length;
  return rows.take();
}

const kindOf = ({ opening }: Place): string =>
  opening
    .replace(/[-\dI]/, '0')
    .replace('f', 't')
    .replace(/n/i, '');

/** Whether no group has values of two kinds, as no column has. */
const areUniform = (groups: Iterable<Place[]>): boolean =>
  [...groups].every((places) => new Set(places.map(kindOf).filter(Boolean)).size < 2);

/** How much keys look like those of rows: 2 if they count from 0, and 1 for other numbers, dates or serial codes. */
function rowLikeness(keys: readonly string[]): number {
  if (keys.length === 0 || (keys.includes('0') && keys.every((key) => /^\d+$/.test(key)))) return 2;
  // Years are as often the columns of a table as its rows.
  const isYears = keys.every((key) => /^(18|19|20)\d\d$/.test(key));
  return Number(!isYears && keys.every((key) => /^-?\d+$|^\d{4}-\d\d-\d\d|^(row|id)[ _-]?\d+$/i.test(key)));
}

/** Whether each member of an object of objects is a row or a column, by the kinds of its values and of its keys. */
function orientOf(outline: Outline, members: readonly Place[]): 'index' | 'columns' {
  const byOuter = members.slice(0, CELLS_COMPARED).map((member) => outline.within(member, CELLS_COMPARED));
  const byInner = new Map<string, Place[]>();
  for (const place of byOuter.flat()) byInner.set(place.key, [...(byInner.get(place.key) ?? []), place]);
  const innerKeys = outline.within(members[0]).map(({ key }) => key);
  const [outer, inner] = [members.map(({ key }) => key), innerKeys].map(rowLikeness);
  const byKinds = Number(areUniform(byInner.values())) - Number(areUniform(byOuter));
  const leaning = (Math.abs(outer - inner) === 2 ? 0 : byKinds) || outer - inner;
  if (leaning !== 0) return leaning > 0 ? 'index' : 'columns';
  throw invalidFile(
    `It is an object of objects, and ${show(members[0].key)} may be a row or a column. Set ${optionName('orient')} to index if it is a row, or to columns.`,
  );
}

function readKeyedRows(outline: Outline, members: readonly Place[]): Frame {
  const rows = new Rows(outline.scanner, members.length);
  for (const { offset } of members) {
    outline.scanner.offset = offset;
    rows.read();
  }
  const keys = members.map(({ key }) => key);
  return withIndex(rows.take(), keys);
}

function readKeyedColumns(outline: Outline, members: readonly Place[]): Frame {
  const rowOf = new Map<string | number, number>();
  for (const column of members) {
    outline.each(column, (key) => {
      if (!rowOf.has(key)) rowOf.set(key, rowOf.size);
      outline.scanner.skip();
    });
  }
  const rows = new Rows(outline.scanner, rowOf.size);
  rows.nameItems(members.map(({ key }) => key));
  for (const column of members) outline.each(column, (key) => rows.readCell(column.key, rowOf.get(key) as number));
  rows.count = rowOf.size;
  return withIndex(rows.take(), [...rowOf.keys()]);
}

export function refuseOrient({ orient }: Reading): void {
  if (orient) throw new MungeError('INVALID_OPTION', `${optionName('orient')} applies only to an object of objects.`);
}

/** Gives nothing if the document is a single row. */
export function readDocument(scanner: JsonScanner, reading: Reading): Frame | undefined {
  const outline = new Outline(scanner);
  const layout = findTable(outline, reading);
  if (layout?.form === 'keyed') {
    const isByRow = (reading.orient ?? orientOf(outline, layout.members)) === 'index';
    return (isByRow ? readKeyedRows : readKeyedColumns)(outline, layout.members);
  }
  refuseOrient(reading);
  if (layout?.form === 'rows') return readList(outline, layout, reading);
  return layout && readColumns(outline, layout.members);
}
