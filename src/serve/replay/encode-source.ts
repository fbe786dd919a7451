import { located } from '../../base/errors.ts';
import { type Random, rowRange } from '../../base/random.ts';
import type { ApplyContext, Role } from '../../contract/kernel.ts';
import {
  type Column,
  GAP,
  gapMask,
  hasGaps,
  levelColumn,
  marksAny,
  type NumberColumn,
  type TextColumn,
  takeRows,
} from '../../data/columns/column.ts';
import { distinctNumbers } from '../../data/columns/distinct.ts';
import { restoreLevels } from '../../data/reader/levels.ts';
import type { Reader } from '../../data/reader/reader-format.ts';
import { gather } from '../../data/table/gather.ts';
import type { OutputArray } from '../../data/table/output-table.ts';
import { fillGaps, readsNeighbours } from '../infill/fill.ts';
import type { LoadedSource } from '../load/load-side.ts';
import { castColumn } from './cast.ts';
import { Omissions } from './omissions.ts';
import { applyStep, type Neighbours } from './step.ts';

/** What one call of the engine holds the same for every column. */
export interface Run {
  role: Role;
  noise: boolean;
  /** The stream for a purpose. */
  random(...purpose: (string | number)[]): Random;
  source(name: string): Column;
  target?: NumberColumn | TextColumn;
  /** If present, what kernels leave out is put here and not warned of, since a stream returns only some rows. */
  omissions?: Omissions[];
  /** Is told which rows were gaps wherever neighbouring rows are read. */
  onNeighbours?: (...use: Parameters<Neighbours>) => void;
}

/** A source's values, and the same with a model's values in the gaps. */
export interface SourceRows {
  columns: readonly Column[];
  gaps: Uint8Array;
  imputed?: Column;
  /** Is told what the kernels leave out of these rows. */
  omit?: ApplyContext['omit'];
}

const ignoreOmission = (): void => {};

const noRandom: Random = () => {
  throw new Error('A kernel that draws random numbers must say so in needsRows.');
};

/** The first slots of a tree. Levels have their training types again, for the kernels that take any cell. */
export const sourceSlots = (columns: readonly Column[], readers: readonly Reader[]): Column[] =>
  columns.map((column, position) => {
    const reader = readers[position];
    return reader.type === 'levels' ? restoreLevels(column as TextColumn, reader) : column;
  });

function runSteps(
  { plan, steps, needsRows }: LoadedSource,
  columns: readonly Column[],
  { gaps, omit = ignoreOmission }: SourceRows,
  run: Run,
  neighbours?: Neighbours,
): Column[] {
  const slots = sourceSlots(columns, plan.readers);
  const { role, noise, target, source } = run;
  const context = { role, noise, target, source, gaps, omit, random: noRandom } satisfies ApplyContext;
  for (const { step, kernel, firstSlot } of steps) {
    if (needsRows[role]) context.random = run.random(plan.name, firstSlot);
    const inputs = step.inputs.map((slot) => slots[slot]);
    try {
      const outputs = applyStep(step, kernel, inputs, context, neighbours);
      for (let i = 0; i < step.names.length; i++) slots[firstSlot + i] = outputs[i];
    } catch (error) {
      throw located(error, { column: plan.name, category: step.category });
    }
  }
  return slots;
}

/** Runs a source's tree and its infill, giving a column for each output. */
export function sourceOutputs(source: LoadedSource, rows: SourceRows, run: Run, neighbours?: Neighbours): Column[] {
  const { columns, gaps, imputed } = rows;
  const isGappy = marksAny(gaps);
  const forSteps = source.stepsReadNeighbours ? neighbours : undefined;
  let standard: Column[] | undefined;
  let learned: Column[] | undefined;
  return source.plan.outputs.map(({ slot, infill }) => {
    if (imputed && isGappy && (infill === 'learned' || !source.isMixed)) {
      learned ??= runSteps(source, [imputed], rows, run, forSteps);
      return learned[slot];
    }
    standard ??= runSteps(source, columns, rows, run, forSteps);
    if (typeof infill !== 'object') return standard[slot];
    const hasNeighbours = readsNeighbours(infill.method) && !!neighbours?.(gaps, infill);
    return isGappy ? fillGaps(standard[slot], gaps, infill, 0, hasNeighbours) : standard[slot];
  });
}

const FEWEST_ROWS_TO_COMPACT = 64;

/** One row for each distinct value, and for each given row which of those it is. */
function compact(given: SourceRows, stepCount: number): { few: SourceRows; rows: Int32Array } | undefined {
  const { columns, gaps, imputed } = given;
  const key = imputed ?? columns[0];
  // Hashing numbers pays only where the tree is long.
  if (columns.length > 1 || gaps.length < FEWEST_ROWS_TO_COMPACT || (key.kind !== 'levels' && stepCount < 3)) return;
  const isOwnMask = key.kind === 'levels' && (hasGaps(key) ? gaps === gapMask(key) : !gaps.includes(1));
  if (isOwnMask && key.levels.length <= gaps.length) {
    // A gap comes last, where `gather` finds a row of `GAP`.
    const codes = rowRange(0, key.levels.length + Number(hasGaps(key))).fill(GAP, key.levels.length);
    const everyLevel = levelColumn(codes, key.levels);
    return { few: { columns: [everyLevel], gaps: gapMask(everyLevel) }, rows: key.codes };
  }
  const coded = key.kind === 'levels' ? key : distinctNumbers(key.values, gaps.length >> 1);
  if (!coded) return;
  const { codes } = coded;
  const count = ('levels' in coded ? coded.levels : coded.values).length + 1;
  const positions = new Int32Array(2 * count).fill(GAP);
  const firstRows: number[] = [];
  const rows = new Int32Array(codes.length);
  for (let i = 0; i < codes.length; i++) {
    const at = codes[i] + 1 + gaps[i] * count;
    if (positions[at] === GAP) positions[at] = firstRows.push(i) - 1;
    rows[i] = positions[at];
  }
  const distinct = Int32Array.from(firstRows);
  const few = {
    columns: [takeRows(columns[0], distinct)],
    gaps: Uint8Array.from(distinct, (row) => gaps[row]),
    imputed: imputed && takeRows(imputed, distinct),
  };
  return { few, rows };
}

const castAll = ({ plan, keepsGaps }: LoadedSource, columns: Column[]): OutputArray[] =>
  columns.map((column, position) => castColumn(column, plan.outputs[position].type, keepsGaps[position]));

function encodeDistinct(
  source: LoadedSource,
  given: SourceRows,
  run: Run,
  omissions: Omissions,
): OutputArray[] | undefined {
  const { steps } = source.plan;
  // In a mixed source, rows that share an imputed value may differ in the refused value that other outputs see.
  if (source.lookback > 0 || source.needsRows[run.role] || source.isMixed || steps.some(({ code }) => code)) return;
  const compacted = compact(given, steps.length);
  if (!compacted) return;
  const { few, rows } = compacted;
  const uses: Parameters<Neighbours>[1][] = [];
  let lackedNeighbours = false;
  const ofDistinct = new Omissions(source.plan.name, few.gaps);
  const columns = sourceOutputs(source, { ...few, omit: ofDistinct.note }, run, (gaps, fill) => {
    lackedNeighbours ||= gaps.includes(1);
    uses.push(fill);
    return false;
  });
  if (lackedNeighbours) return;
  omissions.spread(ofDistinct, rows);
  if (run.onNeighbours && uses.length > 0) run.onNeighbours(new Uint8Array(rows.length), uses[0]);
  return gather(castAll(source, columns), rows);
}

/** A source's finished outputs. Where it can, the tree runs once for each distinct value. */
export function encodeSource(source: LoadedSource, rows: SourceRows, run: Run, omissions: Omissions): OutputArray[] {
  if (source.plan.outputs.length === 0) return [];
  const everyRow: Neighbours = (gaps, fill) => {
    run.onNeighbours?.(gaps, fill);
    return true;
  };
  // A spread here would cost a lone row a tenth of its time.
  const noting = { columns: rows.columns, gaps: rows.gaps, imputed: rows.imputed, omit: omissions.note };
  return encodeDistinct(source, rows, run, omissions) ?? castAll(source, sourceOutputs(source, noting, run, everyRow));
}
