// One entry of a profile at work on a table. Its converter runs once for each distinct row.

import { located, plural, show } from '../../base/errors.ts';
import type { Warn } from '../../base/warnings.ts';
import { type Cell, cellAt } from '../../data/columns/column.ts';
import { distinctRows } from '../../data/columns/distinct.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { gather } from '../../data/table/gather.ts';
import type { OutputArray, OutputTable } from '../../data/table/output-table.ts';
import {
  asLabels,
  type Conversion,
  type Converter,
  cellsIn,
  type Example,
  type Fault,
  type Item,
  type Items,
  isNested,
  joinLabels,
  type Labels,
  refusal,
  type Training,
} from './converter.ts';
import { printed } from './print.ts';

/** A column, or several that one converter takes together, nested as its items are to be. */
export type ColumnKey = string | Labels;

export interface Entry {
  key: ColumnKey;
  converter: Converter;
  /** The names of its output columns. */
  names: string[];
}

export type Prepare = Training['prepare'];

export const columnsOf = (key: ColumnKey): string[] => cellsIn(asLabels(key)) as string[];

export const titleOf = (key: ColumnKey): string => joinLabels(asLabels(key));

/** Gives whatever goes wrong the entry's columns as its place. */
export function within<Result>(key: ColumnKey, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw located(error, { column: titleOf(key) });
  }
}

function distinctExamples(key: ColumnKey, frame: Frame, prepare: Prepare): { examples: Example[]; kinds: Int32Array } {
  const kinds = distinctRows(columnsOf(key).map((name) => frame.column(name))).codes;
  const itemAt = (part: ColumnKey, row: number): Item => {
    if (typeof part !== 'string') return part.map((each) => itemAt(each, row));
    const cell = cellAt(frame.column(part), row);
    return cell === null ? null : prepare(cell);
  };
  const examples: Example[] = [];
  for (let row = 0; row < kinds.length; row++) {
    examples[kinds[row]] ??= { items: itemAt(asLabels(key), row) as Items, count: 0 };
    examples[kinds[row]].count++;
  }
  return { examples, kinds };
}

export interface FitRequest {
  frame: Frame;
  prepare: Prepare;
  mayDrop: boolean;
  warn: Warn;
}

export function fitEntry(key: ColumnKey, declared: Converter, { frame, prepare, mayDrop, warn }: FitRequest): Entry {
  const column = titleOf(key);
  const giveUp = (reason: string): void => {
    if (!mayDrop) {
      throw refusal(`No converter suits it: ${reason}. Give it one, or null, or set ignoreUninferrable.`);
    }
    warn({ code: 'DROPPED_COLUMN', column, count: 1, message: `Column ${show(column)} is dropped: ${reason}.` });
  };
  return within(key, () => {
    const labels = asLabels(key);
    const { examples } = distinctExamples(key, frame, prepare);
    const converter = declared.fit({ examples, labels, column, warn, prepare, isNarrow: false, giveUp });
    return { key, converter, names: converter.labels(labels).map((label) => joinLabels(asLabels(label))) };
  });
}

const FAULTS: Record<Fault, string> = {
  MISSING_VALUE: 'with no value, left as NaN',
  UNPARSEABLE_CELL: 'that cannot be read as a finite number, left as NaN or given the default',
  INEXACT_CELL: 'with only a bound, or with marks that training lacked, read as the likeliest number',
  UNSEEN_LEVEL: 'with a value that has no column',
  UNCONVERTED_CELL: 'that no converter of its Try takes, left unchanged',
};

function checkRow(results: Items, { names, converter }: Entry): void {
  if (results.some(isNested)) {
    throw refusal(`${converter} gives the nested list ${printed(results)}. End it with Flatten().`);
  }
  if (results.length !== names.length) {
    throw refusal(
      `${converter} gives ${printed(results)} for ${plural(names.length, 'column')}. Every row must give one value for each: name them with Label, or go on to a converter of fixed width.`,
    );
  }
}

function arrayOf(cells: (Cell | null)[]): OutputArray {
  if (cells.some((cell) => cell !== null && typeof cell !== 'number' && typeof cell !== 'boolean')) return cells;
  return Float64Array.from(cells, (cell) => (cell === null ? Number.NaN : Number(cell)));
}

export function transformEntry(entry: Entry, frame: Frame, prepare: Prepare, warn: Warn): OutputTable {
  const { key, converter, names } = entry;
  const column = titleOf(key);
  const { examples, kinds } = distinctExamples(key, frame, prepare);
  const faults = new Map<Fault, { item: Item; count: number; last?: Example }>();
  let current: Example;
  const conversion: Conversion = {
    isTrial: false,
    note(fault, item) {
      const tally = faults.get(fault) ?? { item, count: 0 };
      if (tally.last !== current) faults.set(fault, { ...tally, count: tally.count + current.count, last: current });
    },
  };
  const cells = names.map((): (Cell | null)[] => []);
  within(key, () => {
    for (current of examples) {
      const results = converter.transform(current.items, conversion);
      checkRow(results, entry);
      for (let at = 0; at < cells.length; at++) cells[at].push(results[at] as Cell | null);
    }
  });
  for (const [code, { item, count }] of faults) {
    const example = item === null ? '' : `, such as ${printed(item)}`;
    warn({
      code,
      column,
      count,
      message: `Column ${show(column)} has ${plural(count, 'cell')} ${FAULTS[code]}${example}.`,
    });
  }
  return { names, arrays: gather(cells.map(arrayOf), kinds), rowCount: frame.rowCount };
}

/** An entry's source columns, or nothing if it has no inverse. */
export function invertEntry({ key, converter, names }: Entry, encoded: Frame): OutputTable | undefined {
  const sources = columnsOf(key);
  const invert = (items: Items): (Cell | null)[] | undefined => {
    const cells = cellsIn(converter.invert(items) ?? []);
    return cells.length === sources.length ? cells : undefined;
  };
  // Whether there is an inverse never depends on the values, so a row of gaps tells.
  if (names.length === 0 || !invert(names.map(() => null))) return undefined;
  const { examples, kinds } = distinctExamples(names, encoded, (cell) => cell);
  const rows = within(key, () => examples.map(({ items }) => invert(items)));
  const cells = sources.map((_, at) => rows.map((row) => row?.[at] ?? null));
  return { names: sources, arrays: gather(cells, kinds), rowCount: encoded.rowCount };
}
