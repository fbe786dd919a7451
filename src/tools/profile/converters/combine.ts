// The converters that are made of others, and the shorthands that may stand for any converter.
import { MungeError, show } from '../../../base/errors.ts';
import {
  asItems,
  asLabels,
  attempt,
  type Conversion,
  Converter,
  type Items,
  joinLabels,
  type Labels,
  QUIETLY,
  refusal,
  type Training,
  unwrapped,
} from '../converter.ts';
import { printed } from '../print.ts';
import type { Value } from '../values.ts';
import { Fn, type UserFunction } from './functions.ts';
import { Const, Mapping, type ValueMap } from './mapping.ts';
import { Ignore } from './shape.ts';

/** A converter, or an array for `Pipeline`, a function for `Fn`, an object for `Mapping`, null for `Ignore` or a `Const`. */
export type ConverterLike = Converter | readonly ConverterLike[] | UserFunction | ValueMap | Value | null;

export function toConverter(given: ConverterLike): Converter {
  if (given instanceof Converter) return given;
  if (given === null) return Ignore();
  if (Array.isArray(given)) return Pipeline(...given);
  if (typeof given === 'function') return Fn(given);
  if (typeof given === 'object') return Mapping(given as ValueMap);
  if (given !== undefined) return Const(given);
  throw new MungeError('INVALID_PARAMETER', `${show(given)} is not a converter. Use null to drop a column.`);
}

abstract class Combination extends Converter {
  override readonly converters: readonly Converter[];

  constructor(converters: readonly ConverterLike[]) {
    super();
    if (converters.length === 0) {
      throw new MungeError('INVALID_PARAMETER', 'Pipeline, Try, ForEach and Parallel each need a converter.');
    }
    this.converters = converters.map(toConverter);
  }
}

function invertEach(items: Items, converterAt: (at: number) => Converter): Items | undefined {
  const inverses = items.map((item, at) => converterAt(at).invert(asItems(item)));
  if (inverses.includes(undefined)) return undefined;
  return (inverses as Items[]).map((inverse) => (inverse.length === 1 ? inverse[0] : inverse));
}

export class PipelineConverter extends Combination {
  readonly kind = 'Pipeline';

  override fit(training: Training): this {
    let { examples, labels } = training;
    const converters = this.converters.map((converter, at) => {
      const fitted = converter.fit({ ...training, examples, labels });
      if (at === this.converters.length - 1) return fitted;
      labels = fitted.labels(labels);
      examples = examples.flatMap(({ items, count }) => {
        const converted = attempt(() => fitted.transform(items, QUIETLY));
        return converted ? [{ items: converted, count }] : [];
      });
      return fitted;
    });
    return this.with({ converters });
  }

  override labels(labels: Labels): Labels {
    return this.converters.reduce((named, converter) => converter.labels(named), labels);
  }

  transform(items: Items, conversion: Conversion): Items {
    return this.converters.reduce((done, converter) => converter.transform(done, conversion), items);
  }

  override invert(items: Items): Items | undefined {
    return this.converters.reduceRight<Items | undefined>((left, converter) => left && converter.invert(left), items);
  }
}

export class TryConverter extends Combination {
  readonly kind = 'Try';

  /** Each converter is fitted on the rows that those before it failed on. */
  override fit(training: Training): this {
    let { examples, isNarrow } = training;
    const converters = this.converters.map((converter) => {
      const fitted = converter.fit({ ...training, examples, isNarrow });
      const results = examples.map(({ items }) =>
        attempt(() => fitted.transform(items, { ...QUIETLY, isTrial: true })),
      );
      isNarrow ||= fitted.labels(training.labels).length === 1;
      examples = examples.filter((_, at) => !results[at]);
      return fitted;
    });
    return this.with({ converters });
  }

  override labels(labels: Labels): Labels {
    return this.converters[0].labels(labels);
  }

  transform(items: Items, conversion: Conversion): Items {
    for (const converter of this.converters) {
      const notes: Parameters<Conversion['note']>[] = [];
      const result = attempt(() => converter.transform(items, { isTrial: true, note: (...note) => notes.push(note) }));
      if (!result) continue;
      for (const note of notes) conversion.note(...note);
      return result;
    }
    const item = unwrapped(items);
    conversion.note(item === null ? 'MISSING_VALUE' : 'UNCONVERTED_CELL', item);
    return items;
  }
}

export class ForEachConverter extends Combination {
  readonly kind = 'ForEach';

  override fit(training: Training): this {
    const examples = training.examples.flatMap(({ items, count }) =>
      items.map((item) => ({ items: asItems(item), count })),
    );
    const labels = asLabels(training.labels[0] ?? []);
    return this.with({ converters: [this.converters[0].fit({ ...training, examples, labels })] });
  }

  override labels(labels: Labels): Labels {
    return labels.map((label) => this.converters[0].labels(asLabels(label)));
  }

  transform(items: Items, conversion: Conversion): Items {
    return items.map((item) => this.converters[0].transform(asItems(item), conversion));
  }

  override invert(items: Items): Items | undefined {
    return invertEach(items, () => this.converters[0]);
  }
}

export class ParallelConverter extends Combination {
  readonly kind = 'Parallel';

  override fit(training: Training): this {
    const whole = training.examples.filter(({ items }) => items.length === this.converters.length);
    const converters = this.converters.map((converter, at) => {
      const examples = whole.map(({ items, count }) => ({ items: asItems(items[at]), count }));
      return converter.fit({ ...training, examples, labels: this.labelsAt(training.labels, at) });
    });
    return this.with({ converters });
  }

  override labels(labels: Labels): Labels {
    return this.converters.map((converter, at) => converter.labels(this.labelsAt(labels, at)));
  }

  transform(items: Items, conversion: Conversion): Items {
    if (items.length !== this.converters.length) {
      throw refusal(
        `Parallel has ${this.converters.length} converters, and got ${printed(items)}. Give it one for each item.`,
      );
    }
    return this.converters.map((converter, at) => converter.transform(asItems(items[at]), conversion));
  }

  override invert(items: Items): Items | undefined {
    return invertEach(items, (at) => this.converters[at]);
  }

  private labelsAt(labels: Labels, at: number): Labels {
    return labels.length === this.converters.length ? asLabels(labels[at]) : [`${joinLabels(labels)}_${at}`];
  }
}

/** Applies converters one after another. */
export const Pipeline = (...converters: ConverterLike[]): PipelineConverter => new PipelineConverter(converters);

/** Gives the result of the first converter that does not fail or, if all do, the items as they were. */
export const Try = (...converters: ConverterLike[]): TryConverter => new TryConverter(converters);

/** Applies one converter to each item, giving a list of lists. */
export const ForEach = (converter: ConverterLike): ForEachConverter => new ForEachConverter([converter]);

/** Applies the first converter to the first item, and so on, giving a list of lists. */
export const Parallel = (...converters: ConverterLike[]): ParallelConverter => new ParallelConverter(converters);
