import { MungeError, plural, show } from '../../base/errors.ts';
import { getOwn, isRecord } from '../../base/json.ts';
import { checkSettings, defaultsOf, is, setting, type ValuesOf } from '../../base/settings.ts';
import type { Spelled } from '../../base/spellings.ts';
import { collectWarnings, type Warn, type Warning } from '../../base/warnings.ts';
import { sealed } from '../../contract/checksum.ts';
import { type Cell, isGapCell } from '../../data/columns/column.ts';
import { type Frame, uniqueNames } from '../../data/columns/frame.ts';
import { resolveColumns } from '../../data/table/column-refs.ts';
import { type TableInput, toFrame } from '../../data/table/input.ts';
import { type MixedOutput, type OutputForm, type OutputForms, present } from '../../data/table/output.ts';
import { joinOutputs, type OutputTable } from '../../data/table/output-table.ts';
import { type Row, toRows } from '../../data/table/plain-output.ts';
import { CALL_SETTINGS } from '../../serve/options/shared.ts';
import type { Converter } from './converter.ts';
import { Pipeline } from './converters/combine.ts';
import { itemFrom, type UserFunction } from './converters/functions.ts';
import { Infer } from './converters/infer.ts';
import { Ignore } from './converters/shape.ts';
import {
  type ColumnKey,
  columnsOf,
  type Entry,
  fitEntry,
  invertEntry,
  type Prepare,
  titleOf,
  transformEntry,
  within,
} from './entry.ts';
import { type ColumnConverter, readConverter } from './methods.ts';
import { printed } from './print.ts';
import { checkSaved, functionsIn, loadConverter, PROFILE_VERSION, type SavedProfile, saveConverter } from './save.ts';

const trimAndLower = (cell: Cell): Cell => (typeof cell === 'string' ? cell.trim().toLowerCase() : cell);

const SETTINGS = {
  preProcessing: setting<UserFunction | null>(
    is.either(is.function<UserFunction>(), is.oneOf(null)),
    trimAndLower,
    'Is applied to every cell first. A cell on which it throws stays as it is.',
  ),
  ignoreUndefined: setting(is.boolean, false, 'Leaves out the columns that were given no converter.'),
  ignoreUninferrable: setting(is.boolean, false, 'Drops a column that no converter suits, where that is an error.'),
  ignoreUnknown: setting(is.boolean, false, 'Another name for ignoreUninferrable.'),
  output: CALL_SETTINGS.output,
  strict: CALL_SETTINGS.strict,
};

export type ProfileOptions<Form extends OutputForm = OutputForm> = Spelled<
  Omit<ValuesOf<typeof SETTINGS>, 'output'>
> & {
  output?: Form;
};

/** Converters by column. To give one several columns, use a Map or a list of pairs. */
export type Converters = Readonly<Record<string, ColumnConverter>> | Iterable<readonly [ColumnKey, ColumnConverter]>;

interface Fitted {
  entries: Entry[];
  preProcessing: UserFunction | null;
}

const isKey = (key: unknown): boolean =>
  typeof key === 'string' || (Array.isArray(key) && key.length > 0 && key.every(isKey));

/** `'age'` and `['age']` are one key. */
function identityOf(key: ColumnKey): string {
  if (isKey(key)) return JSON.stringify(typeof key === 'string' ? [key] : key);
  throw new MungeError('INVALID_OPTION', `${show(key)} is not a column name, or a list of column names.`);
}

const preparer =
  (preProcessing: UserFunction | null): Prepare =>
  (cell) => {
    try {
      return preProcessing ? itemFrom(preProcessing(cell as never)) : cell;
    } catch {
      return cell;
    }
  };

/** A converter for each column of a table: given or inferred, fitted once, and then applied to any rows. */
export class ConversionProfile<Form extends OutputForm = 'table'> {
  /** Takes effect at the next `fit`. */
  preProcessing: UserFunction | null;
  /** Those of the latest call. */
  warnings: readonly Warning[] = [];
  readonly #settings: ValuesOf<typeof SETTINGS>;
  readonly #declared = new Map<string, { key: ColumnKey; converter: Converter }>();
  #fitted?: Fitted;
  /** The keys that were set since the last fit. */
  readonly #changed = new Set<string>();

  constructor(converters?: Converters | null, options?: ProfileOptions<Form>) {
    this.#settings = { ...defaultsOf(SETTINGS), ...checkSettings(SETTINGS, options, 'option') };
    this.preProcessing = this.#settings.preProcessing;
    this.update(converters ?? {});
  }

  /** A fitted profile from what `toJSON` gave. Any functions must be passed again, as they were to the constructor. */
  static fromJSON<Form extends OutputForm = 'table'>(
    saved: SavedProfile,
    converters?: Converters | null,
    options?: ProfileOptions<Form>,
  ): ConversionProfile<Form> {
    checkSaved(saved);
    const profile = new ConversionProfile(converters, options);
    const given = checkSettings(SETTINGS, options, 'option').preProcessing;
    const preProcessing = { default: trimAndLower, none: null, custom: given }[saved.preProcessing];
    if (saved.preProcessing === 'custom' && !given) {
      throw new MungeError(
        'MISSING_CODE',
        'The profile was fitted with a preProcessing function, and a saved profile never holds code. Pass it in the options of fromJSON.',
      );
    }
    if (given !== undefined && given !== preProcessing) {
      throw new MungeError('INVALID_OPTION', 'The profile was fitted with other preProcessing. Leave the option out.');
    }
    const entries = saved.entries.map(({ key, names, converter }) => {
      const declared = profile.#declared.get(identityOf(key));
      const functions = declared ? functionsIn(declared.converter) : [];
      return { key, names, converter: within(key, () => loadConverter(converter, functions)) };
    });
    profile.preProcessing = preProcessing ?? null;
    profile.#fitted = { entries, preProcessing: profile.preProcessing };
    profile.#changed.clear();
    return profile;
  }

  /** The names of the output columns. */
  get columns(): string[] {
    return this.#ready().entries.flatMap(({ names }) => names);
  }

  /** The names of the output columns, by the source column that they come from. Several are joined by commas. */
  get columnNames(): Record<string, string[]> {
    return Object.fromEntries(this.#ready().entries.map(({ key, names }) => [titleOf(key), [...names]]));
  }

  /** Whether a column has a converter, given or inferred. */
  has(key: ColumnKey): boolean {
    const identity = identityOf(key);
    return this.#declared.has(identity) || !!this.#fitted?.entries.some((each) => identityOf(each.key) === identity);
  }

  /** Takes a column's converter away, and says whether it had one. The others stay fitted. */
  delete(key: ColumnKey): boolean {
    const wasThere = this.has(key);
    const identity = identityOf(key);
    this.#declared.delete(identity);
    this.#changed.delete(identity);
    if (this.#fitted) this.#fitted.entries = this.#fitted.entries.filter((each) => identityOf(each.key) !== identity);
    return wasThere;
  }

  /** A column's converter: as fitted if it has been, else as given, else `Infer()`. */
  get<Kind extends Converter = Converter>(key: ColumnKey): Kind {
    const identity = identityOf(key);
    const entries = this.#changed.has(identity) ? undefined : this.#fitted?.entries;
    const entry = entries?.find((each) => identityOf(each.key) === identity) ?? this.#declared.get(identity);
    if (!entry && entries)
      resolveColumns(
        titleOf(key),
        entries.map((each) => titleOf(each.key)),
        'get',
      );
    return (entry?.converter ?? Infer()) as Kind;
  }

  set(key: ColumnKey, converter: ColumnConverter): this {
    const identity = identityOf(key);
    this.#declared.set(identity, { key, converter: within(key, () => readConverter(converter)) });
    this.#changed.add(identity);
    return this;
  }

  /** Sets several converters. */
  update(converters: Converters): this {
    if (typeof converters !== 'object' || converters === null) {
      throw new MungeError('INVALID_OPTION', `The converters are ${show(converters)}. Pass an object or a Map.`);
    }
    for (const pair of Symbol.iterator in converters ? converters : Object.entries(converters)) {
      if (!Array.isArray(pair) || pair.length !== 2) {
        throw new MungeError('INVALID_OPTION', `${show(pair)} is not a pair of columns and their converter.`);
      }
      this.set(pair[0], pair[1]);
    }
    return this;
  }

  /** Passes the results of a column's converter on to another. */
  append(key: ColumnKey, converter: ColumnConverter): this {
    const first = this.#declared.get(identityOf(key))?.converter ?? this.get(key);
    const next = within(key, () => readConverter(converter));
    return this.set(key, Pipeline(...(first.kind === 'Pipeline' ? first.converters : [first]), next));
  }

  fit(table: TableInput): this {
    this.#fit(table);
    return this;
  }

  fitTransform(table: TableInput): OutputForms[Form] {
    return present(this.#fit(table), this.#settings.output, 64, false) as OutputForms[Form];
  }

  transform(table: TableInput): OutputForms[Form] {
    const fitted = this.#ready();
    const needed = fitted.entries.flatMap(({ key, names }) => (names.length > 0 ? columnsOf(key) : []));
    let frame = toFrame(table, { only: new Set(needed) });
    // A table with no rows may name no columns.
    if (frame.rowCount === 0) frame = toFrame(Object.fromEntries(needed.map((name) => [name, []])));
    return present(convert(fitted, frame, this.#listen()), this.#settings.output, 64, false) as OutputForms[Form];
  }

  /** Converts the columns that one row has, and leaves out the rest. */
  transformSingle(row: object): Row {
    const fitted = this.#ready();
    if (!isRecord(row)) throw new MungeError('INVALID_TABLE', `The row is ${show(row)}. Pass an object.`);
    const warn = this.#listen();
    const entries = fitted.entries.filter(({ key }) => columnsOf(key).some((name) => Object.hasOwn(row, name)));
    const names = [...new Set(entries.flatMap(({ key }) => columnsOf(key)))];
    for (const column of Object.keys(row).filter((name) => !names.includes(name))) {
      const message = `The profile has no column ${show(column)}, so it is left out.`;
      warn({ code: 'DROPPED_COLUMN', column, count: 1, message });
    }
    const frame = toFrame(Object.fromEntries(names.map((name) => [name, [getOwn(row, name)]])));
    return toRows(convert({ ...fitted, entries }, frame, warn))[0] ?? {};
  }

  /** Recovers the source columns, as pre-processed. Those with no inverse are left out, with a warning. */
  inverseTransform(encoded: TableInput): MixedOutput<Form> {
    const { entries } = this.#ready();
    const warn = this.#listen();
    const expected = this.columns;
    const frame = toFrame(encoded, { namesForWidth: (width) => (width === expected.length ? expected : undefined) });
    const atHand = entries.filter(({ names }) => names.some((name) => frame.find(name)));
    if (atHand.length === 0 && expected.length > 0) frame.column(expected[0]);
    const recovered = new Map<string, OutputTable['arrays'][number]>();
    for (const entry of atHand) {
      const { names = [], arrays = [] } = invertEntry(entry, frame) ?? {};
      for (const [at, name] of names.entries()) recovered.set(name, arrays[at]);
    }
    for (const column of new Set(entries.flatMap(({ key }) => columnsOf(key)))) {
      const count = (recovered.get(column) as unknown[] | undefined)?.filter(isGapCell).length;
      if (count === undefined) {
        const message = `Column ${show(column)} is not recovered: its converter has no inverse from the columns given.`;
        warn({ code: 'NOT_INVERTED', column, count: 1, message });
      } else if (count > 0) {
        const message = `Column ${show(column)} is null in ${plural(count, 'row')}, whose encoded values stand for no value.`;
        warn({ code: 'UNRECOVERED_CELL', column, count, message });
      }
    }
    const finished = { names: [...recovered.keys()], arrays: [...recovered.values()], rowCount: frame.rowCount };
    return present(finished, this.#settings.output, 64, true) as MixedOutput<Form>;
  }

  toJSON(): SavedProfile {
    const { entries, preProcessing } = this.#ready();
    const own = preProcessing === trimAndLower ? 'default' : 'custom';
    return sealed({
      profileVersion: PROFILE_VERSION,
      preProcessing: preProcessing ? own : 'none',
      entries: entries.map(({ key, names, converter }) => ({ key, names, converter: saveConverter(converter) })),
    } as const);
  }

  toString(): string {
    const entries = [...(this.#fitted?.entries ?? []), ...this.#declared.values()];
    const keys = new Map(entries.map(({ key }) => [identityOf(key), key]));
    return `{\n${[...keys.values()].map((key) => `  ${printed(key)}: ${this.get(key)},\n`).join('')}}`;
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  /** Converting the training rows shows at once whether every converter can do its work. */
  #fit(table: TableInput): OutputTable {
    const frame = toFrame(table);
    if (frame.rowCount === 0 || frame.names.length === 0) {
      throw new MungeError('INVALID_TABLE', 'The training table is empty. Pass at least one row and one column.');
    }
    const declared = [...this.#declared.values()];
    const taken = new Set(
      resolveColumns(
        declared.flatMap(({ key }) => columnsOf(key)),
        frame.names,
        'The profile',
      ),
    );
    const standIn = this.#settings.ignoreUndefined ? Ignore : Infer;
    const others = frame.names.filter((name) => !taken.has(name)).map((key) => ({ key, converter: standIn() }));
    const places = new Map(frame.names.map((name, place) => [name, place]));
    const placeOf = ({ key }: { key: ColumnKey }): number => places.get(columnsOf(key)[0]) as number;

    const { preProcessing } = this;
    checkSettings(SETTINGS, { preProcessing }, 'option');
    const mayDrop = this.#settings.ignoreUninferrable || this.#settings.ignoreUnknown;
    const request = { frame, prepare: preparer(preProcessing), mayDrop, warn: this.#listen() };
    const entries = [...declared, ...others]
      .sort((a, b) => placeOf(a) - placeOf(b))
      .map(({ key, converter }) => fitEntry(key, converter, request));
    const unique = uniqueNames(entries.flatMap(({ names }) => names));
    for (const entry of entries) entry.names = unique.splice(0, entry.names.length);

    const finished = convert({ entries, preProcessing }, frame, request.warn);
    this.#fitted = { entries, preProcessing };
    this.#changed.clear();
    return finished;
  }

  #ready(): Fitted {
    if (this.#fitted && this.#changed.size === 0 && this.#fitted.preProcessing === this.preProcessing) {
      return this.#fitted;
    }
    const state = this.#fitted ? 'has changed since it was fitted' : 'has not been fitted';
    throw new MungeError('INVALID_DICT', `The profile ${state}. Call fit or fitTransform first.`);
  }

  #listen(): Warn {
    const { warnings, warn } = collectWarnings(this.#settings.strict);
    this.warnings = warnings;
    return warn;
  }
}

function convert({ entries, preProcessing }: Fitted, frame: Frame, warn: Warn): OutputTable {
  const prepare = preparer(preProcessing);
  return joinOutputs(
    entries.flatMap((entry) => (entry.names.length > 0 ? transformEntry(entry, frame, prepare, warn) : [])),
  );
}
