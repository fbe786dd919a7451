// What happens to a column that new rows lack. A table with a header must have every column that the dict needs.
// Among row objects an absent key is a gap, and it is an error only if no row at all has the key.
import { MungeError, nearestName, show, suggestion } from '../../base/errors.ts';
import { oncePer } from '../../base/json.ts';
import { ignoreWarning, type Warn, type Warning } from '../../base/warnings.ts';
import { cellAt, gapColumn, gapMask, isAllGaps } from '../../data/columns/column.ts';
import { Frame } from '../../data/columns/frame.ts';
import { type IdOption, resolveIds } from '../../data/table/column-refs.ts';
import { matchHeaders } from '../../data/table/headers.ts';
import { isRowObjects, namesOf, type TableInput, toFrame } from '../../data/table/input.ts';
import type { LoadedDict } from '../load/load-dict.ts';
import type { LoadedSide, LoadedSource } from '../load/load-side.ts';
import { warnOfLostTypes } from './lost-types.ts';

/** A column that gives no output need not be there. */
export const isNeeded = ({ plan }: LoadedSource): boolean => plan.outputs.length > 0;

export const neededColumns = oncePer((side: LoadedSide): string[] =>
  side.sources.filter(isNeeded).flatMap(({ plan }) => plan.readers.map(({ column }) => column)),
);

/** The training columns that the fit read, which leaves out those named by `ignore`. */
export const readColumns = oncePer(({ dict }: Pick<LoadedDict, 'dict'>): ReadonlySet<string> => {
  const sources = [...dict.features.sources, ...dict.labels.sources];
  return new Set([...sources.flatMap(({ readers }) => readers.map(({ column }) => column)), ...dict.idColumns]);
});

export const trainingColumns = oncePer(({ dict }: LoadedDict): ReadonlySet<string> => new Set(dict.inputColumns));

/** Which of a dict's two sides some rows hold. */
export interface Presence {
  features: boolean;
  labels: boolean;
}

/** New rows, with every column that their sides need and the ID columns that they bring. */
export interface Arrival {
  frame: Frame;
  idColumns: readonly string[];
  presence: Presence;
}

/**
 * Rows may come without labels, or with nothing else. A label column of nothing but gaps counts only among batches,
 * where a later one may have values.
 */
export function presenceIn(frame: Frame, loaded: LoadedDict, isBatch = false): Presence {
  const labels = neededColumns(loaded.labels).some((name) => {
    const column = frame.find(name);
    return column && (isBatch || frame.rowCount === 0 || !isAllGaps(column));
  });
  return { labels, features: !labels || neededColumns(loaded.features).some((name) => frame.find(name)) };
}

/** What `Body Mass (g)` and `body_mass_g` have in common. */
const lettersOf = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, '') || name;

/** A warning for each key of a row that the dict does not know, and that looks like a needed one which the row lacks. */
export function misspeltKeys(keys: readonly string[], loaded: LoadedDict): Warning[] {
  const strangers = keys.filter((key) => !trainingColumns(loaded).has(key));
  if (strangers.length === 0) return [];
  const lacking = neededColumns(loaded.features).filter((name) => !keys.includes(name));
  return strangers.flatMap((key) => {
    const column = nearestName(key, lacking) ?? lacking.find((name) => lettersOf(name) === lettersOf(key));
    // Numbered keys such as week11 and week12 are close by design.
    if (column === undefined || column.replace(/\d/g, '') === key.replace(/\d/g, '')) return [];
    const message = `A row has the key ${show(key)}, which is ignored, and lacks ${show(column)}, which is treated as a gap. Did you mean ${show(column)}?`;
    return { code: 'MISSPELT_KEY', message, column };
  });
}

/** Among rows, one with keys of which the dict knows none is some other thing, such as a wrapped row. */
function keyWarnings(keys: readonly string[], loaded: LoadedDict): Warning[] {
  const misspelt = misspeltKeys(keys, loaded);
  if (misspelt.length > 0 || keys.length === 0 || keys.some((key) => trainingColumns(loaded).has(key))) return misspelt;
  return [
    {
      code: 'EMPTY_ROW',
      message: `A row has none of the dict's keys, only ${show(keys)}. All its features are filled as gaps.`,
    },
  ];
}

/** For rows that are columns by now: the keys of the first row with a value under each key that the dict does not know. */
function keysBesideStrangers({ names: headers, columns }: Frame, loaded: LoadedDict): string[][] {
  const names = matchHeaders(headers, trainingColumns(loaded));
  const rows = new Set(
    columns.flatMap((column, at) => (trainingColumns(loaded).has(names[at]) ? [] : gapMask(column).indexOf(0))),
  );
  rows.delete(-1);
  return [...rows].map((row) => names.filter((_, at) => cellAt(columns[at], row) !== null));
}

export interface IntakeOptions {
  testIdColumn?: IdOption;
  /** Whether more tables may follow. */
  isBatched?: boolean;
  /** Whether the tables were read from row objects, though they no longer are such. */
  hasRowKeys?: boolean;
  /** What messages call the rows. */
  name?: string;
}

/** Receives a table, or one batch after another. A column that has once arrived is in every later batch. */
export class Intake {
  readonly #loaded: LoadedDict;
  readonly #options: IntakeOptions;
  readonly #presence: Presence = { features: false, labels: false };
  readonly #met = new Set<string>();
  /** The needed columns that no row has had yet. */
  #awaited: string[] = [];
  #lastTable: TableInput = [];

  constructor(loaded: LoadedDict, options: IntakeOptions) {
    this.#loaded = loaded;
    this.#options = options;
  }

  /** Whether `finish` would fail, were there no more rows. */
  get isAwaiting(): boolean {
    return this.#awaited.length > 0;
  }

  take(table: TableInput, warn: Warn = ignoreWarning): Arrival {
    const loaded = this.#loaded;
    const { testIdColumn = false, isBatched, hasRowKeys = isRowObjects(table) } = this.#options;
    const named = testIdColumn === false ? undefined : resolveIds(testIdColumn, namesOf(table), 'testIdColumn').all;
    const wanted = named ? new Set([...readColumns(loaded), ...named]) : readColumns(loaded);
    const onKeys = (keys: readonly string[]): void => keyWarnings(keys, loaded).forEach(warn);
    if (hasRowKeys && table instanceof Frame) keysBesideStrangers(table, loaded).forEach(onKeys);
    const given = toFrame(table, {
      only: wanted,
      namesForWidth: (width) => this.#namesForWidth(width),
      onKeys,
      borrows: !isBatched,
    });
    for (const name of given.names) this.#met.add(name);
    warnOfLostTypes(loaded.dict, given, warn);

    const found = presenceIn(given, loaded, isBatched);
    const presence = this.#presence;
    presence.features ||= found.features;
    presence.labels ||= found.labels;
    const needed = [
      ...(presence.features ? neededColumns(loaded.features) : []),
      ...(presence.labels ? neededColumns(loaded.labels) : []),
    ];
    const unmet = needed.filter((name) => !this.#met.has(name));
    const absent = [...this.#met, ...unmet].filter((name) => !given.find(name));
    // A table with no rows may name no columns, and then stands for all that were expected.
    const hasHeader = !hasRowKeys && (given.rowCount > 0 || given.names.length > 0);
    if (hasHeader && absent.length > 0) throw this.#missing(absent, table);
    if (given.rowCount > 0) {
      this.#awaited = unmet;
      this.#lastTable = table;
    }

    const gaps = absent.map(() => gapColumn(given.rowCount));
    return {
      frame: absent.length
        ? new Frame([...given.names, ...absent], [...given.columns, ...gaps], given.rowCount)
        : given,
      idColumns: named ?? loaded.dict.idColumns.filter((name) => this.#met.has(name)),
      presence: { ...presence },
    };
  }

  /** Refuses the rows if none had a key that the dict needs. */
  finish(): void {
    if (this.isAwaiting) throw this.#missing(this.#awaited, this.#lastTable);
  }

  /** Rows given as arrays have the training table's columns, with or without the labels. */
  #namesForWidth(width: number): readonly string[] | undefined {
    const { dict, labels } = this.#loaded;
    const unlabelled = dict.inputColumns.filter((name) => !neededColumns(labels).includes(name));
    return [dict.inputColumns, unlabelled].find((names) => names.length === width);
  }

  #missing([column, ...others]: readonly string[], table: TableInput): MungeError {
    const strangers = namesOf(table).filter((name) => !trainingColumns(this.#loaded).has(name));
    const lacking = others.length > 0 ? `${show(column)}, nor ${show(others)}` : show(column);
    const message = `${this.#options.name ?? 'The table'} has no column ${lacking}, which the dict needs.`;
    return new MungeError('MISSING_COLUMN', message + suggestion(column, strangers), { column });
  }
}

/** Receives one whole table. */
export function receive(loaded: LoadedDict, table: TableInput, testIdColumn: IdOption, warn: Warn): Arrival {
  const intake = new Intake(loaded, { testIdColumn });
  const warnings: Warning[] = [];
  const arrival = intake.take(table, (warning) => warnings.push(warning));
  // A key that is misspelt in every row is a missing column, even under strict.
  intake.finish();
  warnings.forEach(warn);
  return arrival;
}
