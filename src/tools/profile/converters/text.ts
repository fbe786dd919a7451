import { readSettings, setting } from '../../../base/settings.ts';
import { levelText } from '../../../data/columns/convert.ts';
import { Converter, cellsIn, type Items, joinLabels, type Labels, sharedLength, type Training } from '../converter.ts';
import { joinerOf, type Patterns, somePatterns, sourcesOf, splitText, stripText } from '../patterns.ts';
import { printedList } from '../print.ts';

abstract class TextConverter extends Converter {
  readonly patterns: readonly string[];

  constructor(given: Patterns[], fallback: string) {
    super();
    const settings = { patterns: setting(somePatterns, [], 'The regular expressions.') };
    const { patterns } = readSettings(settings, { patterns: given.flat() }, 'parameter');
    this.patterns = given.flat().length > 0 ? sourcesOf(patterns) : [fallback];
  }

  protected textOf(items: Items): string | null {
    const cell = this.cellOf(items);
    return cell === null ? null : levelText(cell);
  }

  protected override printedArguments(): string[] {
    return printedList(this.patterns);
  }
}

export class StripConverter extends TextConverter {
  readonly kind = 'Strip';

  transform(items: Items): Items {
    const cell = this.cellOf(items);
    return [typeof cell === 'string' ? stripText(cell, this.patterns) || null : cell];
  }

  override invert(items: Items): Items {
    return items;
  }
}

export class SplitConverter extends TextConverter {
  readonly kind = 'Split';
  /** The number of parts, if every training text has the same. */
  readonly width: number | null = null;
  readonly joiner: string | null = null;

  override fit({ examples }: Training): this {
    const texts = examples.flatMap(({ items }) => this.textOf(items) ?? []);
    const width = sharedLength(texts.map((text) => splitText(text, this.patterns)));
    return this.with({ width, joiner: joinerOf(texts, this.patterns) });
  }

  /** A header that splits as its cells do, such as "Latitude;Longitude", names the parts. */
  override labels(labels: Labels): Labels {
    const parts = splitText(joinLabels(labels), this.patterns).map((part) => part.trim());
    return parts.length === this.width ? parts : labels;
  }

  transform(items: Items): Items {
    const text = this.textOf(items);
    if (text === null) return Array(this.width ?? 1).fill(null);
    return splitText(text, this.patterns).map((part) => part || null);
  }

  override invert(items: Items): Items {
    const parts = cellsIn(items);
    return [parts.every((part) => part === null) ? null : parts.join(this.joiner ?? '')];
  }
}

/** Takes white space, or whatever the regular expressions match, off both ends of a text. */
export const Strip = (...patterns: Patterns[]): StripConverter => new StripConverter(patterns, String.raw`\s+`);

/** Splits a text at commas, or wherever the regular expressions match. */
export const Split = (...delimiters: Patterns[]): SplitConverter => new SplitConverter(delimiters, ',');
