// The converters that know a list of values: one code for each, or one column.
import { readCodes } from '../../../../library/categoric/code-layout.ts';
import { isRecord } from '../../../base/json.ts';
import { checkLimit, LIMITS } from '../../../base/limits.ts';
import { readSettings, setting } from '../../../base/settings.ts';
import { type Cell, numberColumn } from '../../../data/columns/column.ts';
import { levelText, plainNumber } from '../../../data/columns/convert.ts';
import {
  type Conversion,
  Converter,
  cellsIn,
  gapFor,
  type Items,
  joinLabels,
  type Labels,
  refusal,
  type Training,
} from '../converter.ts';
import { printed, printedList } from '../print.ts';
import {
  aliasesOf,
  checkDistinct,
  type Known,
  listed,
  positionOf,
  someValues,
  sortedValues,
  type Value,
  type Values,
} from '../values.ts';

export const VALUES_SETTING = { values: setting(someValues, [], 'The values in order. If absent, those of training.') };

/** The values one by one, or as a list, or as `{ values }`. */
type GivenValues = Value[] | [Iterable<Value>] | [{ values?: Values }];

function valuesIn(given: GivenValues, kind: string): Values {
  const [first] = given;
  const isOptions = given.length === 1 && isRecord(first) && !(Symbol.iterator in first);
  const options = isOptions ? first : { values: given.length === 1 ? first : given };
  return readSettings(VALUES_SETTING, options, 'parameter', kind).values;
}

/** Encoded items as numbers, for an inverse. */
export const scoresIn = (items: Items): number[] =>
  cellsIn(items).map((cell) => (cell === null ? Number.NaN : plainNumber(cell)));

export abstract class LevelConverter extends Converter implements Known {
  readonly values: readonly Value[];
  readonly aliases: readonly string[] = [];

  constructor(values: Values, kind: string) {
    super();
    this.values = listed(values);
    checkDistinct(this.values, kind);
  }

  override fit(training: Training): this {
    if (this.values.length > 0) return this.with({ aliases: aliasesOf(this.values, training) });
    return this.with({ values: sortedValues(training.examples.flatMap(({ items }) => this.levelsIn(items))) });
  }

  protected levelsIn(items: Items): (Cell | null)[] {
    return [this.cellOf(items)];
  }

  protected valueAt(items: Items, layout: 'ordinal' | 'oneHot'): Items {
    const columns = scoresIn(items).map((score) => numberColumn(Float64Array.of(score)));
    return [this.values[readCodes(columns, layout, this.values.length)[0]] ?? null];
  }

  protected override printedArguments(): string[] {
    return printedList(this.values);
  }
}

export class EnumerateConverter extends LevelConverter {
  readonly kind = 'Enumerate';

  transform(items: Items, conversion: Conversion): Items {
    const cell = this.cellOf(items);
    if (cell === null) return gapFor('MISSING_VALUE', cell, conversion);
    const position = positionOf(cell, this);
    if (position !== undefined) return [position];
    throw refusal(`${printed(cell)} is not a value of ${this}. Fit on rows that hold it, or use Try(Enumerate(), -1).`);
  }

  override invert(items: Items): Items {
    return this.valueAt(items, 'ordinal');
  }
}

/** A column for each value, which is 1 where the row holds it. */
export abstract class FlagConverter extends LevelConverter {
  override labels(labels: Labels): Labels {
    const remedy = 'Name its values, or use Enumerate.';
    checkLimit(`The number of columns that ${this.kind} would give`, this.values.length, LIMITS.transformWidth, remedy);
    const stem = joinLabels(labels);
    return this.values.map((value) => `${stem}=${levelText(value)}`);
  }

  transform(items: Items, conversion: Conversion): Items {
    const flags = new Array<number>(this.values.length).fill(0);
    for (const level of this.levelsIn(items)) {
      if (level === null) continue;
      const position = positionOf(level, this);
      if (position === undefined) conversion.note('UNSEEN_LEVEL', level);
      else flags[position] = 1;
    }
    return flags;
  }
}

export class OneHotConverter extends FlagConverter {
  readonly kind = 'OneHot';

  override invert(items: Items): Items {
    return this.valueAt(items, 'oneHot');
  }
}

/** Gives each value its place in the list, from 0. Any other value is an error. */
export const Enumerate = (...values: GivenValues): EnumerateConverter =>
  new EnumerateConverter(valuesIn(values, 'Enumerate'), 'Enumerate');

/** Gives each value a column named `column=value`. Any other value, and a gap, is all zeros. */
export const OneHot = (...values: GivenValues): OneHotConverter =>
  new OneHotConverter(valuesIn(values, 'OneHot'), 'OneHot');
