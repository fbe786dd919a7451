// A feature that alone nearly gives the label was usually made from it, and will not be known for new rows.
import { show } from '../../base/errors.ts';
import { permutation, type Random, rowRange } from '../../base/random.ts';
import { ranksOf } from '../../base/stats/ranks.ts';
import type { Warn } from '../../base/warnings.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import type { Target } from './targets.ts';

const FEWEST_ROWS = 30;
const MOST_ROWS = 3000;
/** The share of the variation that a feature must explain. For classes, that is about 39 rows right in 40. */
const SUSPECT = { classes: 0.9, numbers: 0.96 };

/** Warns of each source with a feature in whose order neighbouring rows have far closer labels than rows do by chance. */
export function warnOfLeaks(
  target: Target,
  columns: readonly FeatureColumn[],
  sources: ReadonlyMap<string, readonly number[]>,
  random: Random,
  warn: Warn,
): void {
  const { values } = asNumbers(target.column);
  const rows = permutation(values.length, random)
    .filter((row) => !Number.isNaN(values[row]))
    .subarray(0, MOST_ROWS);
  if (rows.length < FEWEST_ROWS) return;
  // Ranks, so that no outlier decides the matter.
  const labels = ranksOf(Float64Array.from(rows, (row) => values[row]));
  const distance = (a: number, b: number): number =>
    target.classes ? Number(labels[a] !== labels[b]) : (labels[a] - labels[b]) ** 2;
  const byChance = labels.reduce((sum, _, at) => sum + distance(at, (at + 1) % rows.length), 0) / rows.length;

  const explainedBy = (column: FeatureColumn): number => {
    const cells = column.kind === 'levels' ? column.codes : column.values;
    const keys = Float64Array.from(rows, (row) => (Number.isNaN(cells[row]) ? Number.MAX_VALUE : cells[row]));
    const order = rowRange(0, rows.length).sort((a, b) => keys[a] - keys[b]);
    let sum = 0;
    for (let at = 1; at < order.length; at++) {
      const areStrangers = column.kind === 'levels' && keys[order[at]] !== keys[order[at - 1]];
      sum += areStrangers ? byChance : distance(order[at], order[at - 1]);
    }
    return 1 - sum / rows.length / byChance;
  };
  for (const [column, places] of sources) {
    if (!places.some((place) => explainedBy(columns[place]) >= SUSPECT[target.classes ? 'classes' : 'numbers']))
      continue;
    const message = `Column ${show(column)} alone nearly gives the label, which is usually a leak. If it will not be known when you predict, leave it out with ignore.`;
    warn({ code: 'LIKELY_LEAK', message, column });
  }
}
