import { MungeError, show } from '../../../base/errors.ts';
import { isRecord } from '../../../base/json.ts';
import { is } from '../../../base/settings.ts';
import { levelText } from '../../../data/columns/convert.ts';
import {
  type Conversion,
  Converter,
  gapFor,
  type Items,
  joinLabels,
  type Labels,
  refusal,
  type Training,
} from '../converter.ts';
import { printed, shortened } from '../print.ts';
import { aliasesOf, checkDistinct, type Known, positionOf, type Value } from '../values.ts';

export type ValueMap = Readonly<Record<string, Value | null>> | ReadonlyMap<Value, Value | null>;

const savable = is.either(is.text, is.number(), is.boolean, is.oneOf(null));

function checked(value: unknown, kind: string): Value | null {
  if (savable.accepts(value)) return value;
  throw new MungeError('INVALID_PARAMETER', `${kind} is given ${show(value)}. It must be ${savable.expects}.`);
}

export class MappingConverter extends Converter implements Known {
  readonly kind = 'Mapping';
  readonly values: readonly Value[];
  readonly aliases: readonly string[] = [];
  /** What each of `values` becomes. */
  readonly results: readonly (Value | null)[];

  constructor(mapping: ValueMap) {
    super();
    if (!isRecord(mapping)) {
      throw new MungeError('INVALID_PARAMETER', `Mapping is given ${show(mapping)}. It must be an object or a Map.`);
    }
    const entries: [unknown, unknown][] = mapping instanceof Map ? [...mapping] : Object.entries(mapping);
    this.values = entries.map(([key]) => checked(key, this.kind) ?? '');
    this.results = entries.map(([, result]) => checked(result, this.kind));
    checkDistinct(this.values, this.kind);
  }

  override fit(training: Training): this {
    return this.with({ aliases: aliasesOf(this.values, training) });
  }

  transform(items: Items, conversion: Conversion): Items {
    const cell = this.cellOf(items);
    const position = positionOf(cell ?? '', this);
    if (position !== undefined) return [this.results[position]];
    if (cell === null) return gapFor('MISSING_VALUE', cell, conversion);
    throw refusal(`${printed(cell)} is not a key of ${this}. Add it, or give a fallback with Try.`);
  }

  override invert(items: Items): Items {
    const cell = this.cellOf(items);
    const isMatch = (result: Value | null): boolean =>
      result === null || cell === null ? result === cell : levelText(result) === levelText(cell);
    return [this.values[this.results.findIndex(isMatch)] ?? null];
  }

  protected override printedArguments(): string[] {
    const entries = this.values.map((value, at) => `${printed(value)}: ${printed(this.results[at])}`);
    return [`{ ${shortened(entries).join(', ')} }`];
  }
}

export class ConstConverter extends Converter {
  readonly kind = 'Const';
  readonly value: Value | null;

  constructor(value: Value | null) {
    super();
    this.value = checked(value, this.kind);
  }

  override labels(labels: Labels): Labels {
    return [joinLabels(labels)];
  }

  transform(): Items {
    return [this.value];
  }

  protected override printedArguments(): string[] {
    return [printed(this.value)];
  }
}

/** Looks each value up. The key `''` stands for a gap, and a value with no key is an error. */
export const Mapping = (mapping: ValueMap): MappingConverter => new MappingConverter(mapping);

/** Gives the same value for every row. */
export const Const = (value: Value | null): ConstConverter => new ConstConverter(value);
