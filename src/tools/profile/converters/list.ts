import { readSettings, setting, type ValuesOf } from '../../../base/settings.ts';
import { levelText } from '../../../data/columns/convert.ts';
import { cellsIn, type Items, type Training } from '../converter.ts';
import { joinerOf, type Patterns, somePatterns, sourcesOf, splitText, stripText } from '../patterns.ts';
import { printedOptions } from '../print.ts';
import { FlagConverter, scoresIn, VALUES_SETTING } from './levels.ts';

const COMMA = String.raw`\s*,\s*`;
const SPACE = String.raw`\s+`;
export const CONJUNCTIONS = [String.raw`(\s+|,)and\s+`, String.raw`(\s+|,)or\s+`];

const settingsOf = (delimiter: Patterns, strip: Patterns) => ({
  ...VALUES_SETTING,
  delimiter: setting(somePatterns, delimiter, 'What separates the items.'),
  strip: setting(somePatterns, strip, 'What is taken off both ends of each item.'),
});

const SETTINGS = {
  List: settingsOf([COMMA], [SPACE]),
  ListAndOr: settingsOf([COMMA, ...CONJUNCTIONS], [SPACE, String.raw`\.`]),
};

export type ListOptions = Partial<ValuesOf<typeof SETTINGS.List>>;

const textsIn = (items: Items): string[] => cellsIn(items).flatMap((cell) => (cell === null ? [] : levelText(cell)));

export class ListConverter extends FlagConverter {
  readonly kind: keyof typeof SETTINGS;
  readonly delimiter: readonly string[];
  readonly strip: readonly string[];
  readonly joiner: string = ', ';

  constructor(kind: keyof typeof SETTINGS, options?: ListOptions) {
    const { values, delimiter, strip } = readSettings(SETTINGS[kind], options, 'parameter', kind);
    super(values, kind);
    this.kind = kind;
    this.delimiter = sourcesOf(delimiter);
    this.strip = sourcesOf(strip);
  }

  override fit(training: Training): this {
    const texts = training.examples.flatMap(({ items }) => textsIn(items));
    return super.fit(training).with({ joiner: joinerOf([this.joiner, ...texts], this.delimiter) ?? this.joiner });
  }

  override invert(items: Items): Items {
    const scores = scoresIn(items);
    return [this.values.filter((_, at) => scores[at] >= 0.5).join(this.joiner) || null];
  }

  protected override levelsIn(items: Items): string[] {
    const parts = textsIn(items).flatMap((text) => splitText(text, this.delimiter));
    return parts.map((part) => stripText(part, this.strip)).filter((part) => part !== '');
  }

  protected override printedArguments(): string[] {
    const unusual = (name: 'delimiter' | 'strip') =>
      String(this[name]) === String(SETTINGS[this.kind][name].fallback) ? null : this[name];
    return printedOptions({ values: this.values, delimiter: unusual('delimiter'), strip: unusual('strip') });
  }
}

/** Gives each item of a comma-separated list a column named `column=item`. */
export const List = (options?: ListOptions): ListConverter => new ListConverter('List', options);

/** As `List`, for prose such as "fever, cough and headache". */
export const ListAndOr = (options?: ListOptions): ListConverter => new ListConverter('ListAndOr', options);
