import { examplesOf, fitSides, type Sides, sideOf } from '../../../../library/cleaning/yes-or-no.ts';
import { readSettings, setting, type ValuesOf } from '../../../base/settings.ts';
import { levelText } from '../../../data/columns/convert.ts';
import { type Conversion, Converter, gapFor, type Items, refusal, type Training } from '../converter.ts';
import { printed, printedOptions } from '../print.ts';
import { aliasesOf, listed, someValues, sortedValues, type Value } from '../values.ts';
import { scoresIn } from './levels.ts';

const SETTINGS = {
  positive: setting(someValues, [], 'The values that give 1.'),
  negative: setting(someValues, [], 'The values that give 0.'),
};

export type BinaryOptions = Partial<ValuesOf<typeof SETTINGS>>;

export class BinaryConverter extends Converter {
  readonly kind = 'Binary';
  readonly positive: readonly Value[];
  readonly negative: readonly Value[];
  /** The same as text, with what pre-processing makes of those that a user named. */
  readonly sides: Sides;
  /** What 0 and 1 are inverted to. */
  readonly examples: readonly (Value | null)[] = [];

  constructor(options?: BinaryOptions) {
    super();
    const { positive, negative } = readSettings(SETTINGS, options, 'parameter', 'Binary');
    this.positive = listed(positive);
    this.negative = listed(negative);
    this.sides = fitSides([], { positive: this.positive.map(levelText), negative: this.negative.map(levelText) });
  }

  override fit(training: Training): this {
    const met = sortedValues(training.examples.map(({ items }) => this.cellOf(items)));
    const spellings = (named: readonly Value[]): string[] => [...named.map(levelText), ...aliasesOf(named, training)];
    const levels = met.map(levelText);
    const sides = fitSides(levels, { positive: spellings(this.positive), negative: spellings(this.negative) });
    const typed = new Map([...this.positive, ...this.negative, ...met].map((value) => [levelText(value), value]));
    const examples = examplesOf(levels, sides).map((level) => (level === null ? null : typed.get(level)));
    if (this.positive.length + this.negative.length > 0) return this.with({ sides, examples });
    const [positive, negative] = [sides.positive, sides.negative].map((side) => side.map((level) => typed.get(level)));
    return this.with({ sides, examples, positive, negative });
  }

  transform(items: Items, conversion: Conversion): Items {
    const cell = this.cellOf(items);
    if (cell === null) return gapFor('MISSING_VALUE', cell, conversion);
    const bit = sideOf(levelText(cell), this.sides);
    if (!Number.isNaN(bit)) return [bit];
    throw refusal(`${printed(cell)} is on neither side of ${this}. Add it, or name one side alone.`);
  }

  override invert(items: Items): Items {
    return [this.examples[Math.round(scoresIn(items)[0])] ?? null];
  }

  protected override printedArguments(): string[] {
    return printedOptions({ positive: this.positive, negative: this.negative });
  }
}

/** Gives 1 or 0. With one side named, all other values take the other; with neither, words like "yes" settle it. */
export const Binary = (options?: BinaryOptions): BinaryConverter => new BinaryConverter(options);
