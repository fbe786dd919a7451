import { quantile, sortedPresent } from '../../base/stats/describe.ts';
import { GAP, type NumberColumn, type TextColumn } from '../../data/columns/column.ts';
import { asText } from '../../data/columns/convert.ts';
import { distinctNumbers } from '../../data/columns/distinct.ts';
import { mapNumbers } from '../../data/columns/map.ts';

const MOST_CLASSES = 10;
const FEWEST_PAIRS = 5;

/** A label's classes. Amounts are cut into quartiles. */
export function classesOf(label: NumberColumn | TextColumn): TextColumn {
  if (label.kind === 'levels' || distinctNumbers(label.values, MOST_CLASSES)) return asText(label);
  const sorted = sortedPresent(label.values);
  const cuts = [0.25, 0.5, 0.75].map((share) => quantile(sorted, share));
  return asText(mapNumbers(label, (value) => cuts.reduce((below, cut) => below + Number(value > cut), 0)));
}

/** Cramér's V with Bergsma's correction for bias, over the rows that have both values: 0 for none, 1 for a perfect one. */
export function cramersV(first: TextColumn, second: TextColumn): number {
  const width = second.levels.length;
  const [rowTotals, columnTotals] = [first, second].map(({ levels }) => new Float64Array(levels.length));
  const cells = new Map<number, number>();
  let pairs = 0;
  for (let row = 0; row < first.codes.length; row++) {
    const [a, b] = [first.codes[row], second.codes[row]];
    if (a === GAP || b === GAP) continue;
    cells.set(a * width + b, (cells.get(a * width + b) ?? 0) + 1);
    rowTotals[a]++;
    columnTotals[b]++;
    pairs++;
  }
  if (pairs < FEWEST_PAIRS) return 0;
  let phiSquared = -1;
  for (const [cell, count] of cells) {
    phiSquared += count ** 2 / (rowTotals[Math.floor(cell / width)] * columnTotals[cell % width]);
  }
  const freedoms = [rowTotals, columnTotals].map((totals) => totals.filter((total) => total > 0).length - 1);
  const excess = phiSquared - (freedoms[0] * freedoms[1]) / (pairs - 1);
  const most = Math.min(...freedoms.map((freedom) => freedom - freedom ** 2 / (pairs - 1)));
  return excess > 0 && most > 0 ? Math.min(1, Math.sqrt(excess / most)) : 0;
}
