import { ColumnTable } from 'arquero';
import { cellsOf, rowCountOf, takeRows } from '../columns/column.ts';
import type { Frame } from '../columns/frame.ts';
import { backingProperty, keepMeasure, unreadColumn } from './backing.ts';

type Data = ConstructorParameters<typeof ColumnTable>[0];
type Views = ConstructorParameters<typeof ColumnTable> extends [unknown, unknown?, ...infer Rest] ? Rest : never;

const dataOf = (properties: [name: string, property: PropertyDescriptor][]): Data =>
  Object.defineProperties({}, Object.fromEntries(properties));

/** Columns without cells, each of which knows its name. */
const standIns = (data: Data, length: number): Data =>
  Object.fromEntries(Object.keys(data).map((name) => [name, { name, length }])) as unknown as Data;

const propertyOf = (data: Data, name: string): PropertyDescriptor =>
  Object.getOwnPropertyDescriptor(data, name) as PropertyDescriptor;

/**
 * An arquero table whose text becomes arrays of strings only when they are read. Choosing its rows and columns reads
 * none, so a file that goes straight to a fit never has a string made for each cell.
 */
export class BackedTable extends ColumnTable {
  static of({ names, columns }: Frame): BackedTable {
    return new BackedTable(dataOf(names.map((name, at) => [name, backingProperty(columns[at])])), [...names]);
  }

  constructor(data: Data, names?: string[], ...views: Views) {
    const [first] = names ?? Object.keys(data);
    const unread = first === undefined ? undefined : unreadColumn(data, first);
    // arquero's constructor reads every column that it is given.
    super(standIns(data, unread ? rowCountOf(unread) : (data[first]?.length ?? 0)), names, ...views);
    Object.assign(this, { _data: Object.freeze(Object.defineProperties({}, Object.getOwnPropertyDescriptors(data))) });
  }

  override select(...columns: Parameters<ColumnTable['select']>): this {
    return this.#withColumns((table) => table.select(...columns));
  }

  override rename(...columns: Parameters<ColumnTable['rename']>): this {
    return this.#withColumns((table) => table.rename(...columns));
  }

  /** The caller gets a copy, so the table need not keep a string for each cell as well. */
  override array(...[name, Type = Array]: Parameters<ColumnTable['array']>): ReturnType<ColumnTable['array']> {
    const unread = unreadColumn(this.data(), name);
    if (!unread) return super.array(name, Type);
    return new ColumnTable({ [name]: cellsOf(takeRows(unread, Int32Array.from(this.indices()))) }).array(name, Type);
  }

  /** Slicing and sampling copy the columns through this. The copies keep their measures. */
  override reify(indices?: number[]): this {
    if (!indices && !this.isOrdered() && !this.isFiltered()) return this;
    const data = this.data();
    const names = this.columnNames();
    const rows = Int32Array.from(indices ?? this.indices());
    const read = names.filter((name) => this.isGrouped() || !unreadColumn(data, name));
    const copy = ColumnTable.prototype.reify.call(this.select(read), indices) as this;
    for (const name of read) keepMeasure(this.column(name), copy.column(name));
    if (read.length === names.length) return copy;
    const properties = names.map((name): [string, PropertyDescriptor] => {
      const unread = unreadColumn(data, name);
      return [name, unread ? backingProperty(takeRows(unread, rows)) : propertyOf(copy.data(), name)];
    });
    return copy.create({ data: dataOf(properties), names });
  }

  /** Lets arquero choose and name the columns, on a table of stand-ins. */
  #withColumns(verb: (table: ColumnTable) => ColumnTable): this {
    const data = this.data();
    const chosen = verb(new ColumnTable(standIns(data, this.totalRows()), this.columnNames()));
    const names = chosen.columnNames();
    const oldName = (name: string): string => (chosen.column(name) as unknown as { name: string }).name;
    return this.create({ data: dataOf(names.map((name) => [name, propertyOf(data, oldName(name))])), names });
  }
}
