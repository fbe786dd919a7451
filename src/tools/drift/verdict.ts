import { chiSquareTest, kolmogorovSmirnovTest, stabilityIndex, total } from '../../base/stats/two-sample.ts';
import type { ColumnSketch, DriftVerdict } from '../../contract/drift-format.ts';

/** A column in training, and new rows counted in the same cells. */
export interface Comparison {
  train: ColumnSketch;
  fresh: ColumnSketch;
  /** The new values, counted in the cells of `train`. */
  cells: number[];
  /** How many new rows hold each level that `train` lists. */
  counts?: number[];
  /** Training drops the rows that lack a label, so a label's gaps cannot be compared. */
  isLabel: boolean;
}

const MODERATE_PSI = 0.1;
const MAJOR_PSI = 0.25;
/** The chance that a report flags any column at all, when nothing has changed. */
const FALSE_ALARM_RATE = 0.001;
/** Below this, there is no call to look for a smaller p-value. */
const DECISIVE_P = 1e-9;
const FEWEST_EXPECTED_IN_CELL = 5;
const LEAST_SHARE_IN_CELL = { number: 0.1, date: 0.1, levels: 0.01 };

type Cells = [train: number[], fresh: number[]];

/** Joins neighbouring cells until each holds enough training rows. One that has enough alone stays alone. */
function coarsened([train, fresh]: Cells, least: number): Cells {
  const joined: Cells = [[0], [0]];
  for (const [cell, count] of train.entries()) {
    const isFull = joined[0][joined[0].length - 1] >= least;
    for (const [side, counts] of joined.entries()) {
      if (isFull || count >= least) counts.push(0);
      counts[counts.length - 1] += [count, fresh[cell]][side];
    }
  }
  return joined;
}

function cellsOf({ train, fresh, cells, isLabel }: Comparison): Cells {
  const sizes = [total(train.cells), total(cells)];
  const leastShare = Math.max(LEAST_SHARE_IN_CELL[train.kind], FEWEST_EXPECTED_IN_CELL / Math.min(...sizes));
  const joined = coarsened([train.cells, cells], leastShare * sizes[0]);
  for (const [side, { rowCount, gapCount }] of isLabel ? [] : [train, fresh].entries()) {
    const sampledShare = sizes[side] / (rowCount - gapCount) || 1;
    joined[side].push(gapCount * sampledShare);
  }
  return joined;
}

function measure(comparison: Comparison): Omit<DriftVerdict, 'verdict'> {
  const { train } = comparison;
  const cells = cellsOf(comparison);
  const size = { column: train.column, psi: stabilityIndex(...cells) };
  const onCells = chiSquareTest(...cells);
  // KS is the keener for a shift of the whole, and chi-square for one in the gaps, the spread or a tail.
  const onOrder = train.kind === 'levels' ? undefined : kolmogorovSmirnovTest(train.cells, comparison.cells);
  return onOrder && onOrder.p <= Math.max(onCells.p, DECISIVE_P)
    ? { ...size, test: 'ks', ...onOrder }
    : { ...size, test: 'chiSquare', ...onCells };
}

const SEVERITY = { stable: 0, moderate: 1, major: 2 };

/** A verdict for each column, worst first. A shift must be both large and beyond chance to be flagged. */
export function judge(comparisons: readonly Comparison[]): DriftVerdict[] {
  const testCount = total(comparisons.map(({ train }) => (train.kind === 'levels' ? 1 : 2)));
  return comparisons
    .map(measure)
    .map(({ column, psi, ...test }): DriftVerdict => {
      const isFlagged = psi >= MODERATE_PSI && test.p < FALSE_ALARM_RATE / testCount;
      return { column, verdict: !isFlagged ? 'stable' : psi < MAJOR_PSI ? 'moderate' : 'major', psi, ...test };
    })
    .sort((a, b) => SEVERITY[b.verdict] - SEVERITY[a.verdict] || b.psi - a.psi);
}
