// A model's scores in words, for the terminal and the report alike.
import { plural } from '../../base/errors.ts';
import type { Evaluation, Metrics } from '../../contract/evaluation-format.ts';

const MEASURES: [key: keyof Metrics, name: string, better: 'lower' | 'higher'][] = [
  ['logLoss', 'Log loss', 'lower'],
  ['accuracy', 'Accuracy', 'higher'],
  ['auc', 'AUC', 'higher'],
  ['rmse', 'RMSE', 'lower'],
  ['mae', 'MAE', 'lower'],
  ['r2', 'R²', 'higher'],
];

/** Errors are in the label's units, which may be of any size. The other measures are near 1. */
function scoreText(key: keyof Metrics, value: number | undefined): string {
  if (typeof value !== 'number') return '';
  if (key !== 'rmse' && key !== 'mae') return value.toFixed(4).replace(/^-(?=0\.0+$)/, '');
  return value >= 1000 && value < 1e12 ? Math.round(value).toLocaleString('en-US') : value.toPrecision(4);
}

/** The measures that the first of `scores` has, each with its value in all of them. */
export const scoreRows = (scores: readonly Metrics[]): { name: string; better: string; values: string[] }[] =>
  MEASURES.filter(([key]) => scores[0][key] !== undefined).map(([key, name, better]) => ({
    name,
    better,
    values: scores.map((metrics) => scoreText(key, metrics[key])),
  }));

/** A table with a line for each named set of scores, and a column for each measure. */
export function scoreTable(named: readonly [name: string, metrics: Metrics][]): string[] {
  const measures = scoreRows(named.map(([, metrics]) => metrics));
  const columns = [['', ...named.map(([name]) => name)], ...measures.map(({ name, values }) => [name, ...values])];
  const padded = columns.map((cells, at) => {
    const width = Math.max(...cells.map(({ length }) => length));
    return cells.map((cell) => (at === 0 ? cell.padEnd(width) : cell.padStart(width)));
  });
  return padded[0].map((_, line) => padded.map((cells) => cells[line]).join('  '));
}

export const heldOutRows = ({ rows, folds }: Pick<Evaluation, 'rows' | 'folds'>): string =>
  `${plural(rows, 'held-out row')}${folds > 1 ? ` in ${folds} folds` : ''}`;

export const NO_SCORES =
  'It has no held-out score. Only train and trainModel give one, for a single label of classes or numbers with rows to spare.';

/** How a dict's model did on rows that it did not train on, beside a constant guess. */
export function evaluationLines(evaluation: Evaluation | undefined): string[] {
  if (!evaluation) return [NO_SCORES];
  const table = scoreTable([
    ['Model', evaluation.metrics],
    ['Constant guess', evaluation.constant],
  ]);
  return [`Scores on ${heldOutRows(evaluation)}:`, ...table];
}
