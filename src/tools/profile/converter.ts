import { MungeError } from '../../base/errors.ts';
import type { Warn } from '../../base/warnings.ts';
import type { Cell } from '../../data/columns/column.ts';
import { printed } from './print.ts';

/** A cell, `null` for a gap, or a nested list of such. */
export type Item = Cell | null | readonly Item[];

/** What a converter takes and gives for one row. */
export type Items = readonly Item[];

/** Column names, nested as the items are. */
export type Labels = readonly (string | Labels)[];

/** One distinct row of the training table, and how often it occurs. */
export interface Example {
  items: Items;
  count: number;
}

export interface Training {
  examples: readonly Example[];
  labels: Labels;
  /** The columns being fitted, for warnings. */
  column: string;
  warn: Warn;
  /** The profile's pre-processing, by which values that a user names are matched too. */
  prepare(cell: Cell): Item;
  /** Whether a converter that is inferred must give one item, to agree with others in a `Try`. */
  isNarrow: boolean;
  /** Is told why nothing could be inferred, and throws unless the column may be dropped. */
  giveUp(reason: string): void;
}

/** What a converter could make nothing of, and replaced. */
export type Fault = 'MISSING_VALUE' | 'UNPARSEABLE_CELL' | 'INEXACT_CELL' | 'UNSEEN_LEVEL' | 'UNCONVERTED_CELL';

export interface Conversion {
  /** True inside a `Try`, where a converter fails rather than give a gap, so that the next gets its turn. */
  isTrial: boolean;
  note(fault: Fault, item: Item): void;
}

export const QUIETLY: Conversion = { isTrial: false, note() {} };

/**
 * Turns the items of a row into other items. A converter never changes: `fit` returns another. Its fields are plain
 * JSON, but for `converters` and users' functions.
 */
export abstract class Converter {
  /** The name of the function that makes it. */
  abstract readonly kind: string;
  /** The converters inside it. */
  readonly converters: readonly Converter[] = [];

  fit(_training: Training): Converter {
    return this;
  }

  labels(labels: Labels): Labels {
    return labels;
  }

  abstract transform(items: Items, conversion: Conversion): Items;

  /** Items that give these, or nothing if the converter has no inverse. */
  invert(_items: Items): Items | undefined {
    return undefined;
  }

  /** The arguments that would make it, as code. */
  protected printedArguments(): string[] {
    return this.converters.map(String);
  }

  toString(): string {
    return `${this.kind}(${this.printedArguments().join(', ')})`;
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  protected with(changes: object): this {
    return Object.assign(Object.create(Object.getPrototypeOf(this)), this, changes);
  }

  /** The one cell that most converters take. */
  protected cellOf(items: Items): Cell | null {
    const item = unwrapped(items);
    if (!isNested(item)) return item;
    throw refusal(`${this.kind} takes one value, and got ${printed(items)}. Put it inside ForEach or Parallel.`);
  }
}

export const isNested = (item: Item): item is Items => Array.isArray(item);

export const asItems = (item: Item): Items => (isNested(item) ? item : [item]);

export const asLabels = (label: string | Labels): Labels => (typeof label === 'string' ? [label] : label);

/** A list of one stands for its item. */
export const unwrapped = (item: Item): Item => (isNested(item) && item.length === 1 ? unwrapped(item[0]) : item);

export const cellsIn = (items: Items): (Cell | null)[] =>
  items.flatMap((item) => (isNested(item) ? cellsIn(item) : [item]));

export const joinLabels = (labels: Labels, joiner = ', '): string => cellsIn(labels).join(joiner);

export const refusal = (message: string, cause?: unknown): MungeError =>
  new MungeError('INVALID_DATA', message, { cause });

/** The length that all the lists share, if they do. */
export function sharedLength(lists: readonly Items[]): number | null {
  return lists.length > 0 && lists.every(({ length }) => length === lists[0].length) ? lists[0].length : null;
}

/** What a converter makes of a row, or nothing if it fails. Fitting passes over failures, and `transform` reports them. */
export function attempt(convert: () => Items): Items | undefined {
  try {
    return convert();
  } catch (error) {
    if (error instanceof MungeError) return undefined;
    throw error;
  }
}

/** The gap that stands for a value with no number. */
export function gapFor(fault: Fault, item: Item, conversion: Conversion): Items {
  if (conversion.isTrial) throw TRIAL_FAILED;
  conversion.note(fault, item);
  return [null];
}

/** Made once, since a `Try` may meet it on every row and no one reads it. */
const TRIAL_FAILED = refusal('The value has no number.');
