// What a column knew stays with the array that a user is given for it, and is found again when that array comes back.
import { type Column, type Measure, measuredColumn } from '../columns/column.ts';
import { columnFromCells } from '../columns/from-cells.ts';
import { arrayOf, type OutputArray } from './output-table.ts';

const measures = new WeakMap<object, Measure>();
/** `cells` is a private copy of the array, which shows whether the user has since changed it. */
const origins = new WeakMap<object, { column: Column; cells: readonly unknown[] }>();

/** The getters of columns that no one has asked for yet. */
const unread = new WeakMap<object, Column>();

function backingArray(column: Column): OutputArray {
  const array = arrayOf(column);
  if (column.kind === 'number' && column.measure) measures.set(array, column.measure);
  // A date among the cells could be changed in place, and no comparison would show it.
  const isText = column.kind === 'levels' && (column.texts || !column.levels.some((level) => level instanceof Date));
  if (isText) origins.set(array, { column, cells: (array as unknown[]).slice() });
  return array;
}

/** The column as a member of a table's data. Text and dates become an array when that is first read. */
export function backingProperty(column: Column): PropertyDescriptor {
  if (column.kind === 'number') return { value: backingArray(column), enumerable: true };
  let array: OutputArray | undefined;
  const get = (): OutputArray => {
    if (array) return array;
    unread.delete(get);
    array = backingArray(column);
    return array;
  };
  unread.set(get, column);
  return { get, enumerable: true };
}

/** The column of a member that `backingProperty` made, as long as no one has its array. */
export function unreadColumn(data: object, name: string): Column | undefined {
  const get = Object.getOwnPropertyDescriptor(data, name)?.get;
  return get && unread.get(get);
}

/** Gives some rows that were copied from an array the measure of that array. */
export function keepMeasure(array: object | undefined, copy: object | undefined): void {
  const measure = array && measures.get(array);
  if (measure && copy) measures.set(copy, measure);
}

function isUnchanged(array: readonly unknown[], cells: readonly unknown[]): boolean {
  for (let row = 0; row < cells.length; row++) if (array[row] !== cells[row]) return false;
  return array.length === cells.length;
}

/** The column of an array that `backingArray` made, with what it knew. */
export function columnBehind(array: object | undefined): Column | undefined {
  if (!array) return undefined;
  const origin = origins.get(array);
  if (origin) return isUnchanged(array as unknown[], origin.cells) ? origin.column : undefined;
  const measure = measures.get(array);
  const column = measure && columnFromCells(array as unknown[]);
  return column?.kind === 'number' ? measuredColumn(column.values, measure) : column;
}
