// The converters that keep, drop, rename or rearrange items, and change none.
import { MungeError, show } from '../../../base/errors.ts';
import { asItems, Converter, type Items, type Labels, refusal, sharedLength, type Training } from '../converter.ts';
import { printed, printedList } from '../print.ts';

export class IdConverter extends Converter {
  readonly kind: string = 'Id';

  transform(items: Items): Items {
    return items;
  }

  override invert(items: Items): Items {
    return items;
  }
}

export class LabelConverter extends IdConverter {
  override readonly kind = 'Label';
  readonly names: readonly string[];

  constructor(names: readonly string[]) {
    super();
    if (names.length === 0 || names.some((name) => typeof name !== 'string')) {
      throw new MungeError('INVALID_PARAMETER', `Label is given ${show(names)}. Give it one name for each column.`);
    }
    this.names = names;
  }

  override labels(): Labels {
    return this.names;
  }

  protected override printedArguments(): string[] {
    return printedList(this.names);
  }
}

export class IgnoreConverter extends Converter {
  readonly kind = 'Ignore';

  override labels(): Labels {
    return [];
  }

  transform(): Items {
    return [];
  }
}

export class FlattenConverter extends Converter {
  readonly kind = 'Flatten';
  /** The length of each inner list, if all training rows agree. */
  readonly widths: readonly number[] | null = null;

  override fit({ examples }: Training): this {
    const shapes = examples.map(({ items }) => items.map((item) => asItems(item).length));
    const isFixed = shapes.length > 0 && shapes.every((shape) => shape.join() === shapes[0].join());
    return this.with({ widths: isFixed ? shapes[0] : null });
  }

  override labels(labels: Labels): Labels {
    return labels.flat();
  }

  transform(items: Items): Items {
    return items.flatMap(asItems);
  }

  override invert(items: Items): Items | undefined {
    const rest = [...items];
    return this.widths?.map((width) => rest.splice(0, width));
  }
}

export class TransposeConverter extends Converter {
  readonly kind = 'Transpose';

  override labels(labels: Labels): Labels {
    return this.transform(labels) as Labels;
  }

  transform(items: Items): Items {
    const lists = items.map(asItems);
    if (lists.length > 0 && sharedLength(lists) === null) {
      throw refusal(`Transpose takes lists of one length, and got ${printed(items)}.`);
    }
    return (lists[0] ?? []).map((_, at) => lists.map((list) => list[at]));
  }

  override invert(items: Items): Items {
    return this.transform(items);
  }
}

/** Keeps the items as they are. */
export const Id = (): IdConverter => new IdConverter();

/** Keeps the items, and names their columns. */
export const Label = (...names: (string | readonly string[])[]): LabelConverter => new LabelConverter(names.flat());

/** Drops the column. */
export const Ignore = (): IgnoreConverter => new IgnoreConverter();

/** Makes one list of a list of lists, as `ForEach` and `Parallel` give. */
export const Flatten = (): FlattenConverter => new FlattenConverter();

/** Swaps the two levels of a list of lists. */
export const Transpose = (): TransposeConverter => new TransposeConverter();
