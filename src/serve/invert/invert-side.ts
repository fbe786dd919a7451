import { MungeError, plural, show, suggestion } from '../../base/errors.ts';
import { is, readSettings, setting } from '../../base/settings.ts';
import type { Warn } from '../../base/warnings.ts';
import { outputsByStep } from '../../contract/summaries.ts';
import { type Column, countMarked, gapMask } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import { Frame } from '../../data/columns/frame.ts';
import { restoreColumn } from '../../data/reader/reader.ts';
import { resolveColumns } from '../../data/table/column-refs.ts';
import { type TableInput, toFrame } from '../../data/table/input.ts';
import type { LoadedDict } from '../load/load-dict.ts';
import type { LoadedSide, LoadedSource } from '../load/load-side.ts';
import type { Inversion } from '../options/replay-options.ts';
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
function outputsIn(frame: Frame, { plan }: LoadedSide): Map<string, Column> {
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
function sourcesNamed(name: string, { plan, sources }: LoadedSide): LoadedSource[] {
  const from = plan.columns.find((column) => column.name === name)?.from;
  const outputs = plan.reductions.find((each) => each.outputs.some((output) => output.name === from))?.inputs ?? [from];
  return sources.filter(
    ({ plan: { readers, outputs: own } }) =>
      readers.some(({ column }) => column === name) || own.some((output) => outputs.includes(output.name)),
  );
}

const knownNames = ({ plan }: LoadedSide): string[] => [
  ...plan.sources.flatMap(({ readers }) => readers.map(({ column }) => column)),
  ...plan.columns.map(({ name }) => name),
];

function recoverNamed(
  names: readonly string[],
  side: LoadedSide,
  outputs: ReadonlyMap<string, Column>,
  isPath: boolean,
): Recovered[] {
  const from = side.plan.columns.find(({ name }) => name === names[0])?.from;
  return [...new Set(names.flatMap((name) => sourcesNamed(name, side)))].flatMap((source) => {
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

/** As in Python, a Set of one name stands for `{ via }`. */
function pathOf(given: object): string {
  const spelled = given instanceof Set ? { via: given.size === 1 ? [...given][0] : given } : given;
  return readSettings(PATH_SETTINGS, spelled, 'option', 'inversion').via;
}

function warnOfGaps({ name, column }: Recovered, warn: Warn): void {
  const count = countMarked(gapMask(column));
  if (count === 0) return;
  const message = `Column ${show(name)} is null in ${plural(count, 'row')}, whose encoded values stand for no trained value.`;
  warn({ code: 'UNRECOVERED_CELL', message, column: name, count });
}

/** Recovers source columns from a table of encoded ones. */
export function invert(loaded: LoadedDict, table: TableInput, inversion: Inversion, warn: Warn): Recovery {
  const isPath = typeof inversion === 'object' && !Array.isArray(inversion);
  const wanted = isPath ? [pathOf(inversion)] : inversion;
  const names =
    typeof wanted === 'string'
      ? undefined
      : resolveColumns(wanted, [loaded.features, loaded.labels].flatMap(knownNames), 'inversion');
  const sides = names
    ? [loaded.features, loaded.labels].filter((side) => names.some((name) => knownNames(side).includes(name)))
    : [inversion === 'test' ? loaded.features : loaded.labels];
  const expected = sides.flatMap(({ plan }) => plan.columns.map(({ name }) => name));
  if (sides[0] === loaded.labels && expected.length === 0) {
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
  const recovered = sides.flatMap((side) => {
    const outputs = outputsIn(frame, side);
    const undone = undoReductions(side, outputs);
    const recoverSide = (): Recovered[] => {
      if (names) return recoverNamed(names, side, outputs, isPath);
      return inversion === 'denselabels'
        ? recoverDense(side.sources, outputs)
        : recoverAll(side.sources, outputs, warn);
    };
    return recoverSide().map((found) => ({ ...found, from: traceReductions(found, undone, warn) }));
  });
  const passedThrough = new Set(
    sides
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
