import { oncePer } from '../../../base/json.ts';
import { is, readSettings, setting, type ValuesOf } from '../../../base/settings.ts';
import { type Cell, numberColumn } from '../../../data/columns/column.ts';
import { columnFromCells } from '../../../data/columns/from-cells.ts';
import { cellParser } from '../../../data/reader/cell-parser.ts';
import type { ClockFormat } from '../../../data/reader/clock.ts';
import { fitReader } from '../../../data/reader/fit-reader.ts';
import type { NumberFormat } from '../../../data/reader/number-format.ts';
import { saysNothing } from '../../../data/reader/number-format.ts';
import type { NumberReader } from '../../../data/reader/reader-format.ts';
import { fitFill } from '../../../fit/infill/fit-fill.ts';
import { type Conversion, Converter, type Example, gapFor, type Items, refusal, type Training } from '../converter.ts';
import { printedOptions } from '../print.ts';

const SETTINGS = {
  default: setting(
    is.either(is.number(), is.oneOf('mean', 'median', 'mode', null)),
    null,
    'What stands for a cell that is no finite number.',
  ),
  decimalMark: setting(is.oneOf('.', ',', null), null, 'The decimal mark, where no cell settles it.'),
};

export type FloatOptions = Partial<ValuesOf<typeof SETTINGS>>;

const parserOf = oncePer(({ format, clock }: FloatConverter) =>
  cellParser({ type: 'number', column: '', storage: 'text', gapValues: [], format, clock }),
);

export class FloatConverter extends Converter {
  readonly kind = 'Float';
  /** Once fitted, a number or null. */
  readonly default: FloatOptions['default'];
  readonly decimalMark: FloatOptions['decimalMark'];
  readonly format?: NumberFormat;
  readonly clock?: ClockFormat;

  constructor(options?: FloatOptions) {
    super();
    ({ default: this.default, decimalMark: this.decimalMark } = readSettings(SETTINGS, options, 'parameter', 'Float'));
  }

  override fit({ examples, warn, column: name }: Training): FloatConverter {
    const column = columnFromCells(examples.map(({ items }) => this.cellOf(items)));
    const conventions = { decimalMark: this.decimalMark ?? undefined, timeZone: 'UTC' };
    const { format, clock } = fitReader('number', { name, column, gapValues: [], conventions }, warn) as NumberReader;
    const reading = this.with({ format, clock });
    return typeof this.default === 'string' ? reading.with({ default: reading.statistic(examples) }) : reading;
  }

  /** `NaN` for a cell that is no finite number. */
  read(cell: Cell | null): number {
    return cell === null ? Number.NaN : parserOf(this)(cell);
  }

  transform(items: Items, conversion: Conversion): Items {
    const cell = this.cellOf(items);
    let isInexact = false;
    const value = cell === null ? Number.NaN : parserOf(this)(cell, () => (isInexact = true));
    // Inside a `Try`, a later converter may know better what a bound stands for.
    if (!Number.isNaN(value) && !(isInexact && conversion.isTrial)) {
      if (isInexact) conversion.note('INEXACT_CELL', cell);
      return [value];
    }
    const fault = cell === null || saysNothing(cell) ? 'MISSING_VALUE' : 'UNPARSEABLE_CELL';
    if (this.default === null) return gapFor(fault, cell, conversion);
    if (fault === 'UNPARSEABLE_CELL') conversion.note(fault, cell);
    return [this.default as number];
  }

  override invert(items: Items): Items {
    return items;
  }

  protected override printedArguments(): string[] {
    return printedOptions({ default: this.default, decimalMark: this.decimalMark });
  }

  private statistic(examples: readonly Example[]): number {
    const values = new Float64Array(examples.reduce((sum, { count }) => sum + count, 0));
    let filled = 0;
    for (const { items, count } of examples) {
      values.fill(this.read(this.cellOf(items)), filled, filled + count);
      filled += count;
    }
    if (values.every(Number.isNaN)) {
      throw refusal(`Float has no numbers to take the ${this.default} of. Give it a number as its default.`);
    }
    const method = `${this.default as 'mean' | 'median' | 'mode'}infill` as const;
    return fitFill(method, [numberColumn(values)]).values[0] as number;
  }
}

/** Reads a number. What is no finite number becomes the default, or else a gap with a warning. */
export const Float = (options?: FloatOptions): FloatConverter => new FloatConverter(options);
