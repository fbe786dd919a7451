// A column of levels as a table, with a row for a gap, one for an unseen level, and one for each that is known.
import { MungeError, show } from '../../../base/errors.ts';
import { isRecord } from '../../../base/json.ts';
import { ignoreWarning } from '../../../base/warnings.ts';
import type { GapRule } from '../../../contract/category.ts';
import type { Expr } from '../../../contract/expression.ts';
import { ignoresGaps } from '../../../contract/gap-rules.ts';
import { valueOfKey } from '../../../contract/lowering.ts';
import { type Column, cellsOf } from '../../../data/columns/column.ts';
import { asText } from '../../../data/columns/convert.ts';
import type { Frame } from '../../../data/columns/frame.ts';
import { columnFromCells } from '../../../data/columns/from-cells.ts';
import { restoreLevels } from '../../../data/reader/levels.ts';
import type { Reader } from '../../../data/reader/reader-format.ts';
import type { LoadedSide, LoadedSource } from '../../../serve/load/load-side.ts';
import { isNeeded } from '../../../serve/replay/intake.ts';
import { readSource } from '../../../serve/replay/read-source.ts';
import type { ProgramInput } from '../program.ts';
import { describeInput, inputOf, type ReadColumn } from './inputs.ts';
import { GAP_ROW, type RowFinder, rowOfText, UNSEEN_ROW } from './level-codes.ts';
import { REASONS } from './refusals.ts';
import { type Findings, valueSpelled } from './values.ts';

export interface ReadContext extends Findings {
  data?: Frame;
  /** The levels of a source that its infill models read or predict. */
  modelLevels(source: LoadedSource): string[];
}

/** The texts in a state's lists, which is where the kernel contract keeps users' levels. */
export function textsIn(state: unknown): string[] {
  if (Array.isArray(state)) return state.flatMap((item) => (typeof item === 'string' ? item : textsIn(item)));
  return isRecord(state) ? Object.values(state).flatMap(textsIn) : [];
}

/** The kernels whose output still holds a level that training lacked, and is not otherwise changed by its spelling. */
const PASSING_KERNELS = ['identity', 'passText', 'passLevels', 'mergeLevels'];

const readsSpelling = (rule: GapRule): boolean => rule !== 'justNaN' && rule !== 'binary' && !ignoresGaps(rule);

/** The levels that the steps over a column list, and whether all others are encoded alike. */
export function listedLevels({ steps }: LoadedSource, slot: number): { listed: string[]; isClosed: boolean } {
  const holders = new Set([slot]);
  const states: unknown[] = [];
  let isClosed = true;
  for (const { step, kernel, firstSlot } of steps) {
    if (step.kernel === 'gapMarker' || !step.inputs.some((input) => holders.has(input))) continue;
    const passes = PASSING_KERNELS.includes(step.kernel);
    if (passes) holders.add(firstSlot);
    if (passes || kernel.learnsLevels) states.push({ state: step.state });
    if (!(passes || kernel.learnsLevels) || readsSpelling(kernel.gaps ?? step.gaps)) isClosed = false;
  }
  return { listed: textsIn(states), isClosed };
}

export const holdsLevels = (reader: Reader): boolean =>
  reader.type === 'levels' || describeInput(reader).type === 'text';

/** Whether a column's levels are encoded without being listed. */
const isOpen = (source: LoadedSource, position: number): boolean =>
  readsSpelling(source.plan.gaps) || !listedLevels(source, position).isClosed;

/** The columns whose levels are taken from `data`. */
export const lookedUpColumns = ({ sources }: LoadedSide): string[] =>
  sources
    .filter(isNeeded)
    .flatMap((source) => source.plan.readers.filter((reader, at) => holdsLevels(reader) && isOpen(source, at)))
    .map(({ column }) => column);

/** A text that is none of these. */
function strangerTo(levels: readonly string[]): string {
  const known = new Set(levels.map((level) => level.toLowerCase()));
  let stranger = '(unseen)';
  while (known.has(stranger)) stranger = `(${stranger})`;
  return stranger;
}

function levelsIn(data: Frame, column: string): string[] {
  const cells = data.find(column);
  if (!cells) throw new MungeError('MISSING_COLUMN', 'Its levels are looked up in data, which lacks it.', { column });
  return [...new Set(cellsOf(asText(cells)))].filter((cell) => typeof cell === 'string');
}

export function readLevelColumn(
  source: LoadedSource,
  position: number,
  input: ProgramInput,
  context: ReadContext,
): ReadColumn {
  const { plan } = source;
  const reader = plan.readers[position];
  const typed = (cells: readonly (string | null)[]): Column => {
    // An engine that casts a number to text spells its infinities, which the reader takes for gaps.
    const isInfinite = (cell: string | null): boolean =>
      reader.storage === 'number' && /^\s*-?inf(inity)?$/i.test(cell ?? '');
    const texts = asText(columnFromCells(cells.map((cell) => (isInfinite(cell) ? null : cell))));
    return reader.type === 'raw'
      ? restoreLevels(texts, { ...reader, type: 'levels', spellings: [], strays: [] })
      : texts;
  };
  const trainedLevels = position === 0 ? source.levels : undefined;
  const read = (cells: readonly (string | null)[]) =>
    readSource({ ...plan, readers: [reader] }, trainedLevels, [typed(cells)], ignoreWarning);
  const readTexts = (cells: readonly string[]) => cellsOf(asText(read(cells).columns[0])) as (string | null)[];

  const { listed } = listedLevels(source, position);
  const isClosed = !isOpen(source, position);
  const ofModels = context.modelLevels(source);
  const trained = [...(trainedLevels ?? []), ...listed, ...(isClosed ? ofModels : [])];
  const given = isClosed || !context.data ? [] : levelsIn(context.data, reader.column);
  if (!isClosed) reportOpen(source, reader.column, trained.length > 0, context);
  const known = new Set(readTexts([...trained, ...given]).filter((level) => level !== null));
  const levels = [...new Set([...known, ...ofModels])];
  const rowOf = new Map(levels.map((level, at) => [level, at + UNSEEN_ROW + 1]));
  const rowsOf: RowFinder = (texts) =>
    readTexts(texts).map((level) =>
      level === null ? GAP_ROW : known.has(level) ? (rowOf.get(level) as number) : UNSEEN_ROW,
    );

  const merged = reader.type === 'levels' ? (reader.merged ?? []).map(([spelling]) => spelling) : [];
  const spellings = [...known, ...trained, ...given, ...merged, ...reader.gapValues];
  const place =
    input.type === 'date'
      ? rowOfDate(inputOf(input), spellings, rowsOf)
      : rowOfText(inputOf(input), spellings, [...trained, ...reader.gapValues], rowsOf);
  const { columns, valid } = read([null, isClosed ? strangerTo([...spellings, ...levels]) : null, ...levels]);
  return {
    input,
    value: { place, column: columns[0] },
    valid: { place, column: valid },
    isUnknown: isClosed ? undefined : place.equals(UNSEEN_ROW),
  };
}

function rowOfDate(time: Expr, spellings: readonly string[], rowsOf: RowFinder): Expr {
  const dates = spellings.filter((text) => !Number.isNaN(valueSpelled(text, 'date')));
  const rows = new Map(rowsOf(dates).map((row, at) => [valueSpelled(dates[at], 'date'), row]));
  return time.isGap().choose(GAP_ROW, valueOfKey(time, rows, UNSEEN_ROW));
}

function reportOpen({ plan }: LoadedSource, column: string, listsSome: boolean, context: ReadContext): void {
  if (!context.data && !listsSome) context.refuse({ column, category: plan.category, reason: REASONS.needsData });
  const known = context.data ? 'data' : 'training';
  const message = `Column ${show(column)} is looked up among the levels that ${known} holds. Any other is encoded as a gap, and counted in the output unknown.`;
  if (context.data || listsSome) context.warn({ code: 'LOOKED_UP', message, column });
}
