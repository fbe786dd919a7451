import { MungeError, messageOf, plural, show } from '../../../base/errors.ts';
import { type Cell, isGapCell } from '../../../data/columns/column.ts';
import {
  attempt,
  Converter,
  cellsIn,
  type Items,
  isNested,
  joinLabels,
  type Labels,
  refusal,
  sharedLength,
  type Training,
  unwrapped,
} from '../converter.ts';
import { printed } from '../print.ts';

/** It must be pure, since it is called once for each distinct row. */
export type UserFunction = (...values: never[]) => unknown;

type Callable = (...values: unknown[]) => unknown;

/** What a user's function returned, as an item. */
export function itemFrom(value: unknown): Items[number] {
  if (isGapCell(value)) return null;
  if (value instanceof Date || ['string', 'number', 'boolean', 'bigint'].includes(typeof value)) return value as Cell;
  if (Symbol.iterator in Object(value)) return Array.from(value as Iterable<unknown>, itemFrom);
  const found = value instanceof Promise ? 'a promise' : show(value);
  throw refusal(`A function returned ${found}, where a value or a list of values was expected.`);
}

export class FunctionConverter extends Converter {
  readonly kind: 'Fn' | 'StrictFunction';
  readonly run: Callable;
  readonly rename?: Callable;
  /** Whether every training row was one item, which a function of one parameter then gets without its list. */
  readonly takesOne: boolean = true;
  /** The number of items that it gives, if that never varied in training. */
  readonly width: number | null = null;

  constructor(kind: FunctionConverter['kind'], run: UserFunction, rename?: UserFunction | { labels?: UserFunction }) {
    super();
    const { labels, ...others } = typeof rename === 'object' && rename !== null ? rename : { labels: rename };
    const isValid = typeof run === 'function' && (!labels || typeof labels === 'function');
    if (!isValid || Object.keys(others).length > 0) {
      throw new MungeError('INVALID_PARAMETER', `${kind} takes a function and, if wanted, another for the labels.`);
    }
    this.kind = kind;
    this.run = run as Callable;
    this.rename = labels as Callable | undefined;
  }

  override fit({ examples }: Training): this {
    const calling = this.with({ takesOne: examples.every(({ items }) => !isNested(unwrapped(items))) });
    const results = examples.map(({ items }) => attempt(() => calling.transform(items)));
    return calling.with({ width: sharedLength(results.filter((result) => result !== undefined)) });
  }

  override labels(labels: Labels): Labels {
    const { width, rename } = this;
    if (rename) return cellsIn(this.call(rename, labels, !isNested(unwrapped(labels)))).map(String);
    if (width === null) return [joinLabels(labels, '_')];
    if (width === labels.length) return labels.map((label) => joinLabels([...new Set(cellsIn([label]))] as Labels));
    if (width === 1) return [joinLabels([...new Set(cellsIn(labels))] as Labels)];
    if (width === 0 || labels.length === 1)
      return Array.from({ length: width }, (_, at) => `${joinLabels(labels)}_${at}`);
    throw refusal(
      `${this} turns ${plural(labels.length, 'column')} into ${width}, which cannot be named. Give it a labels function.`,
    );
  }

  transform(items: Items): Items {
    return this.call(this.run, items, this.takesOne);
  }

  protected override printedArguments(): string[] {
    return [printed(this.run)];
  }

  private call(callable: Callable, items: Items, takesOne: boolean): Items {
    const isStrict = this.kind === 'StrictFunction';
    const values = isStrict ? [...items] : items.map(unwrapped);
    const wantsList = isStrict || (callable.length === 1 && !(takesOne && values.length === 1));
    let returned: unknown;
    try {
      returned = wantsList ? callable(values) : callable(...values);
    } catch (cause) {
      const message = `${this} threw on ${printed(unwrapped(items))}: ${messageOf(cause)}`;
      throw new MungeError('TRANSFORM_FAILED', message, { cause });
    }
    if (isStrict && !Array.isArray(returned)) {
      throw refusal(`${this} returned ${show(returned)}. It must return an array, even of one item.`);
    }
    const result = itemFrom(returned);
    return isNested(result) ? result : [result];
  }
}

/**
 * Applies a function, which returns a value or a list of them. Several items arrive as its arguments or, if it
 * declares exactly one parameter, as one array.
 */
export const Fn = (transform: UserFunction, labels?: UserFunction | { labels?: UserFunction }): FunctionConverter =>
  new FunctionConverter('Fn', transform, labels);

/** Applies a function from an array of items to an array of items. */
export const StrictFunction = (
  transform: UserFunction,
  labels?: UserFunction | { labels?: UserFunction },
): FunctionConverter => new FunctionConverter('StrictFunction', transform, labels);
