// Noise that replaces a row's value with another that really occurs.
import {
  type ApplyContext,
  asNumbers,
  type Column,
  distinctRows,
  type FitContext,
  is,
  isIndex,
  rowCountOf,
  setting,
  summarize,
  type ValuesOf,
} from '../../src/contract/for-kernels.ts';
import { overwrite } from './overwrite.ts';
import { drawRow, poolColumns, type RowPool, savedPool, savedTally, savePool, type Tally, tally } from './row-pool.ts';
import {
  defineNoise,
  fitSchedule,
  orAsInTraining,
  pickRows,
  type Schedule,
  savedSchedule,
  scheduled,
  scheduleParams,
} from './schedule.ts';
import {
  fitSegments,
  protectedFeature,
  rowsBySegment,
  type Segments,
  savedSegments,
  segmentOfRows,
} from './segments.ts';

const redrawParams = {
  ...scheduleParams,
  weighted: setting(is.boolean, true),
  testWeighted: setting(orAsInTraining(is.boolean), null),
  swapNoise: setting(is.boolean, false),
  protectedFeature,
};

interface Redrawing {
  schedule: Schedule<{ weighted: boolean }>;
  segments: Segments | null;
  /** Swap noise keeps none of the training data. */
  training: { pool: RowPool; whole: Tally; bySegment: Tally[] } | null;
}

const redrawingTypes = {
  schedule: savedSchedule({ weighted: is.boolean }),
  segments: savedSegments,
  training: is.nullOr(is.shape({ pool: savedPool, whole: savedTally, bySegment: is.listOf(savedTally) })),
};

function talliesFitPool({ segments, training }: Redrawing): boolean {
  if (!training) return true;
  const { pool, whole, bySegment } = training;
  return (
    whole.rows.length === pool.size &&
    bySegment.length === (segments?.levels.length ?? 0) &&
    [whole, ...bySegment].every(({ rows }) => rows.every((row) => isIndex(row, pool.size)))
  );
}

const pooledColumnCount = ({ training }: Redrawing): number | undefined => training?.pool.columns.length;

function fitRedrawing(
  columns: readonly Column[],
  params: ValuesOf<typeof redrawParams>,
  context: FitContext,
): Redrawing {
  const { weighted, testWeighted, swapNoise } = params;
  const schedule = fitSchedule(params, context, () => ({
    train: { weighted },
    test: { weighted: testWeighted ?? weighted },
  }));
  const segments = fitSegments(params.protectedFeature, context);
  if (swapNoise && (!weighted || testWeighted === false)) {
    context.warn({
      code: 'PARAMETER_WITHOUT_EFFECT',
      message: 'Swap noise draws from rows, so it is always weighted. Set swapNoise to false for an even draw.',
    });
  }
  if (swapNoise || (!schedule.train && !schedule.test)) return { schedule, segments, training: null };
  const { codes, firstRows } = distinctRows(columns);
  if (codes.length === 0) return { schedule: { train: null, test: null }, segments, training: null };
  const segmentRows = segments ? rowsBySegment(segments, segmentOfRows(segments, context)) : [];
  const bySegment = segmentRows.map((rows) => tally(rows.map((row) => codes[row])));
  return { schedule, segments, training: { pool: savePool(columns, firstRows), whole: tally(codes), bySegment } };
}

function redraw(
  columns: readonly Column[],
  { schedule, segments, training }: Redrawing,
  context: ApplyContext,
): Column[] {
  const settings = scheduled(schedule, context);
  if (!settings) return [...columns];
  const { random } = context;
  const rowCount = rowCountOf(columns[0]);
  const rows = pickRows(rowCount, settings.flipProb, random);
  const segmentOf = segments && segmentOfRows(segments, context);
  // A row in no segment finds nothing at its `GAP`, and draws from all the rows.
  let donorOf: (row: number) => number;
  if (training) {
    const { whole, bySegment } = training;
    donorOf = (row) => drawRow((segmentOf && bySegment[segmentOf[row]]) ?? whole, settings.weighted, random);
  } else {
    const segmentRows = segmentOf ? rowsBySegment(segments, segmentOf) : [];
    donorOf = (row) => {
      const peers = segmentOf && segmentRows[segmentOf[row]];
      return peers ? peers[Math.floor(random() * peers.length)] : Math.floor(random() * rowCount);
    };
  }
  const donors = training ? poolColumns(training.pool) : columns;
  const donorRows = rows.map(donorOf);
  return columns.map((column, position) => overwrite(column, rows, donors[position], donorRows));
}

/** Redraws each column by itself. */
export const levelNoise = defineNoise({
  input: 'any',
  params: {
    ...redrawParams,
    passthrough: setting(is.boolean, false),
  },
  state: is.shape({ ...redrawingTypes, passthrough: is.boolean, codeCount: is.number() }, talliesFitPool),
  fit(column, params, context) {
    const { passthrough } = params;
    const codes = asNumbers(column);
    const codeCount = summarize(codes.values).max + 1;
    return { ...fitRedrawing([passthrough ? column : codes], params, context), passthrough, codeCount };
  },
  inputCount: (state) => pooledColumnCount(state),
  apply: (column, state, context) => redraw([state.passthrough ? column : asNumbers(column)], state, context),
  codeCount: ({ codeCount }) => codeCount,
  invert: ([column]) => column,
});

/** Redraws the columns of a set together, so that a one-hot or binary code stays a valid one. */
export const rowNoise = defineNoise({
  input: 'set',
  params: redrawParams,
  state: is.shape(redrawingTypes, talliesFitPool),
  fit: fitRedrawing,
  inputCount: pooledColumnCount,
  names: (_state, { inputs, suffix }) => inputs.map((input) => `${input}_${suffix}`),
  apply: redraw,
  invert: (columns) => columns,
});
