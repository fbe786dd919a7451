import { MungeError, show } from '../../base/errors.ts';
import { readSettings } from '../../base/settings.ts';
import { collectWarnings, type Warning } from '../../base/warnings.ts';
import { sealed } from '../../contract/checksum.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import { Frame } from '../../data/columns/frame.ts';
import { type TableInput, toFrame } from '../../data/table/input.ts';
import type { MixedOutput, OutputForm, OutputForms } from '../../data/table/output.ts';
import { automunge } from '../../fit/automunge.ts';
import { checkDict } from '../../serve/load/load-dict.ts';
import { postmunge } from '../postmunge.ts';
import { readLabel } from './label.ts';
import { ENCODER_SETTINGS, type EncoderOptions, type EncoderSettings } from './options.ts';
import { type ColumnChoice, chooseColumns, engineOptions, methodOfRoot, surveysOf } from './plan.ts';

/** The dict with the encoder's own reasons and warnings, so that they are saved with it. */
function annotated(dict: PostprocessDict, choices: readonly ColumnChoice[], warnings: Warning[]): PostprocessDict {
  const reasons = new Map(choices.map(({ column, reason }) => [column, reason]));
  const sources = dict.features.sources.map((source) => ({
    ...source,
    reason: reasons.get(source.name) ?? 'It is not among the columns to encode.',
  }));
  return sealed({ ...dict, warnings: [...warnings, ...dict.warnings], features: { ...dict.features, sources } });
}

/** Encodes a table's columns of levels, and leaves the others as they are. */
export class CategoricalEncoder<Form extends OutputForm = 'table'> {
  readonly #settings: EncoderSettings;
  #dict?: PostprocessDict;
  /** Those of the latest call. */
  warnings: readonly Warning[] = [];

  constructor(options?: EncoderOptions<Form>) {
    this.#settings = readSettings(ENCODER_SETTINGS, options, 'option');
    if (this.#settings.method === 'ordinal' && !this.#settings.categoryMapping) {
      throw new MungeError(
        'INVALID_OPTION',
        'The method "ordinal" needs the order of the levels. Set categoryMapping.',
      );
    }
  }

  /** A fitted encoder, from what `JSON.stringify` made of one, once parsed. */
  static fromJSON<Form extends OutputForm = 'table'>(
    saved: PostprocessDict,
    options?: Pick<EncoderOptions<Form>, 'output'>,
  ): CategoricalEncoder<Form> {
    checkDict(saved);
    const encoder = new CategoricalEncoder<Form>(options);
    encoder.#dict = saved;
    return encoder;
  }

  /** All that was fitted. `postmunge`, `compile` and the command line replay it too. */
  get postprocessDict(): PostprocessDict {
    if (this.#dict) return this.#dict;
    throw new MungeError('INVALID_DICT', 'The encoder has not been fitted. Call fit or fitTransform first.');
  }

  /** The method of each encoded column, and why it got it. */
  get choices(): ColumnChoice[] {
    return this.postprocessDict.features.sources.flatMap(({ name, category, reason }) => {
      const method = methodOfRoot(category);
      return method ? [{ column: name, method, reason }] : [];
    });
  }

  fit(X: TableInput, y?: ArrayLike<unknown>): this {
    this.fitTransform(X, y);
    return this;
  }

  /** Fits, and encodes the same rows. Target encodings are out of fold here, so train a model on this result. */
  fitTransform(X: TableInput, y?: ArrayLike<unknown>): OutputForms[Form] {
    const settings = this.#settings;
    const frame = toFrame(X);
    const features = frame.select(frame.names.filter((name) => name !== settings.targetColumn));
    const label =
      settings.method === 'auto' || settings.method === 'target' ? readLabel(frame, y, settings) : undefined;
    const { warnings, warn } = collectWarnings(false);
    const surveys = surveysOf(features, settings);
    const choices = chooseColumns(surveys, label, settings, warn);
    const table = label
      ? new Frame([...features.names, label.name], [...features.columns, label.column], frame.rowCount)
      : features;
    const { train, postprocessDict } = automunge(table, engineOptions(surveys, label, choices, settings));
    this.#dict = annotated(postprocessDict, choices, warnings);
    this.warnings = this.#dict.warnings;
    if (settings.verbose) {
      for (const { column, method, reason } of choices) console.error(`${show(column)}: ${method}. ${reason}`);
      for (const { message } of this.warnings) console.error(`Warning: ${message}`);
    }
    return train as OutputForms[Form];
  }

  /** Encodes new rows. */
  transform(X: TableInput): OutputForms[Form] {
    const { test, reports } = postmunge(this.postprocessDict, X, { output: this.#settings.output });
    this.warnings = reports.warnings;
    return test as OutputForms[Form];
  }

  /** Recovers the source columns. Those encoded by `target` or `hashing` cannot be, and are left out with a warning. */
  inverseTransform(encoded: TableInput): MixedOutput<Form> {
    const options = { output: this.#settings.output, inversion: 'test' } as const;
    const { recovered, reports } = postmunge(this.postprocessDict, encoded, options);
    this.warnings = reports.warnings;
    return recovered as MixedOutput<Form>;
  }

  toJSON(): PostprocessDict {
    return this.postprocessDict;
  }
}
