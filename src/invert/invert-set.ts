import { type Column, countMarked, gapMask } from '../columns/column.ts';
import { asNumbers } from '../columns/convert.ts';
import { Frame } from '../columns/frame.ts';
import type { LoadedDict } from '../dict/load.ts';
import { outputsByStep } from '../dict/summaries.ts';
import { MungeError, plural, show, suggestion } from '../errors.ts';
import { is, readSettings, setting } from '../kernel/settings.ts';
import { resolveColumns } from '../options/columns.ts';
import type { Inversion } from '../options/replay-options.ts';
import { restoreColumn } from '../read/reader.ts';
import type { LoadedSet, LoadedSource } from '../replay/load-set.ts';
import { type TableInput, toFrame } from '../table/input.ts';
import type { Warn } from '../warnings.ts';
import { routesToSource } from './recover.ts';
import { tidyNumbers } from './tidy.ts';
import { traceReductions, undoReductions } from './undo-reductions.ts';

export interface Recovery {
  frame: Frame;
  /** The encoded columns that each recovered column was read from. */
  paths: Record<string, string[]>;
}

interface Recovered {
  name: string;
  column: Column;
  from: string[];
}

/** The encoded columns that a table holds, by the names of the outputs that made them. */
function outputsIn(frame: Frame, { plan }: LoadedSet): Map<string, Column> {
  const outputs = new Map<string, Column>();
  for (const { name, from, type } of plan.columns) {
    const column = frame.find(name);
    if (column) outputs.set(from, type === 'cell' ? column : asNumbers(column));
  }
  return outputs;
}

function recoverSource(
  source: LoadedSource,
  outputs: ReadonlyMap<string, Column>,
  only = source.plan.outputs,
): Recovered[] {
  const { readers } = source.plan;
  const atHand = new Map(
    only.flatMap(({ name, slot }) => (outputs.has(name) ? [[slot, outputs.get(name) as Column]] : [])),
  );
  return routesToSource(source, atHand).flatMap((route, position) => {
    const reader = readers[position];
    let column = route?.column();
    if (!route || !column) return [];
    if (reader.type === 'number' && readers.length === 1) {
      column = tidyNumbers(
        column,
        source,
        reader,
        new Map(route.from.map((slot) => [slot, atHand.get(slot) as Column])),
      );
    }
    const from = only.filter(({ slot }) => route.from.includes(slot)).map(({ name }) => name);
    return [{ name: reader.column, column: restoreColumn(column, reader), from }];
  });
}

function recoverAll(sources: readonly LoadedSource[], outputs: ReadonlyMap<string, Column>, warn: Warn): Recovered[] {
  return sources.flatMap((source) => {
    const recovered = recoverSource(source, outputs);
    const { name, category } = source.plan;
    if (recovered.length === 0) {
      const message = `Column ${show(name)} is not recovered: its category ${category} has no inverse from the columns given.`;
      warn({ code: 'NOT_INVERTED', message, column: name, count: 1 });
    }
    return recovered;
  });
}

/** One recovery for each encoding of each label, named after that encoding's first column. */
const recoverDense = (sources: readonly LoadedSource[], outputs: ReadonlyMap<string, Column>): Recovered[] =>
  sources.flatMap((source) =>
    outputsByStep(source.plan).flatMap((group) =>
      recoverSource(source, outputs, group).map((found) => ({ ...found, name: `${found.name}_${group[0].name}` })),
    ),
  );

/** The sources that a name stands for: a source column, or a column that was returned. */
function sourcesNamed(name: string, { plan, sources }: LoadedSet): LoadedSource[] {
  const from = plan.columns.find((column) => column.name === name)?.from;
  const outputs = plan.reductions.find((each) => each.outputs.some((output) => output.name === from))?.inputs ?? [from];
  return sources.filter(
    ({ plan: { readers, outputs: own } }) =>
      readers.some(({ column }) => column === name) || own.some((output) => outputs.includes(output.name)),
  );
}

const knownNames = ({ plan }: LoadedSet): string[] => [
  ...plan.sources.flatMap(({ readers }) => readers.map(({ column }) => column)),
  ...plan.columns.map(({ name }) => name),
];

function recoverNamed(
  names: readonly string[],
  set: LoadedSet,
  outputs: ReadonlyMap<string, Column>,
  isPath: boolean,
): Recovered[] {
  const from = set.plan.columns.find(({ name }) => name === names[0])?.from;
  return [...new Set(names.flatMap((name) => sourcesNamed(name, set)))].flatMap((source) => {
    const only = isPath
      ? outputsByStep(source.plan).find((group) => group.some(({ name }) => name === from))
      : undefined;
    const recovered = recoverSource(source, outputs, only);
    if (recovered.length > 0) return recovered;
    const { name: column, category } = source.plan;
    throw new MungeError(
      'NOT_INVERTIBLE',
      'There is no inverse from the columns given. Pass all its encoded columns, or choose a category that inverts.',
      { column, category },
    );
  });
}

const PATH_SETTINGS = { via: setting(is.text, '', 'The returned column to invert from.') };

function warnOfGaps({ name, column }: Recovered, warn: Warn): void {
  const count = countMarked(gapMask(column));
  if (count === 0) return;
  const message = `Column ${show(name)} is null in ${plural(count, 'row')}, whose encoded values stand for no trained value.`;
  warn({ code: 'UNRECOVERED_CELL', message, column: name, count });
}

/** Recovers source columns from a table of encoded ones. */
export function invert(loaded: LoadedDict, table: TableInput, inversion: Inversion, warn: Warn): Recovery {
  const isPath = typeof inversion === 'object' && !Array.isArray(inversion);
  const wanted = isPath ? [readSettings(PATH_SETTINGS, inversion, 'option', 'inversion').via] : inversion;
  const names =
    typeof wanted === 'string'
      ? undefined
      : resolveColumns(wanted, [loaded.features, loaded.labels].flatMap(knownNames), 'inversion');
  const sets = names
    ? [loaded.features, loaded.labels].filter((set) => names.some((name) => knownNames(set).includes(name)))
    : [inversion === 'test' ? loaded.features : loaded.labels];
  const expected = sets.flatMap(({ plan }) => plan.columns.map(({ name }) => name));
  if (sets[0] === loaded.labels && expected.length === 0) {
    throw new MungeError('NOT_INVERTIBLE', 'The dict was fitted without a label. Fit with labelsColumn.');
  }
  const frame = toFrame(table, {
    only: new Set(expected),
    namesForWidth: (width) => (width === expected.length ? expected : undefined),
  });
  if (expected.length > 0 && !expected.some((name) => frame.find(name))) {
    throw new MungeError(
      'MISSING_COLUMN',
      `The table has none of the encoded columns, such as ${show(expected[0])}.${suggestion(expected[0], frame.names)} Pass what automunge or postmunge returned.`,
    );
  }
  const recovered = sets.flatMap((set) => {
    const outputs = outputsIn(frame, set);
    const undone = undoReductions(set, outputs);
    const recoverSet = (): Recovered[] => {
      if (names) return recoverNamed(names, set, outputs, isPath);
      return inversion === 'denselabels' ? recoverDense(set.sources, outputs) : recoverAll(set.sources, outputs, warn);
    };
    return recoverSet().map((found) => ({ ...found, from: traceReductions(found, undone, warn) }));
  });
  const passedThrough = new Set(
    sets
      .flatMap(({ plan }) => plan.sources)
      .flatMap(({ readers }) => readers)
      .filter(({ type }) => type === 'raw')
      .map(({ column }) => column),
  );
  for (const found of recovered) if (!passedThrough.has(found.name)) warnOfGaps(found, warn);
  return {
    frame: new Frame(
      recovered.map(({ name }) => name),
      recovered.map(({ column }) => column),
      frame.rowCount,
    ),
    paths: Object.fromEntries(recovered.map(({ name, from }) => [name, from])),
  };
}
