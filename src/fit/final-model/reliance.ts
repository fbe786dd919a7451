import { permutation, type Random, sampleRows } from '../../base/random.ts';
import type { Task } from '../../base/task.ts';
import type { Evaluation } from '../../contract/evaluation-format.ts';
import { type FeatureColumn, rowCountOf, takeRows } from '../../data/columns/column.ts';
import { answersOf } from '../../learn/train.ts';
import type { LoadedModel } from '../../serve/predictors/load-model.ts';

/** About this many rows are predicted in all, and no source gets fewer or more than these. */
const ROWS = { inAll: 6000, least: 24, most: 500 };

/** How much the model's answers move, as a squared distance, when each source's features are shuffled among some rows. */
export function* measureReliance(
  model: LoadedModel,
  columns: readonly FeatureColumn[],
  sources: ReadonlyMap<string, readonly number[]>,
  random: Random,
): Task<Evaluation['importance']> {
  const size = Math.max(ROWS.least, Math.min(ROWS.most, Math.floor(ROWS.inAll / sources.size)));
  const rows = sampleRows(rowCountOf(columns[0]), size, random);
  const order = permutation(rows.length, random);
  const sample = columns.map((column) => takeRows(column, rows));
  const before = answersOf(model, sample).answers;
  const moves: Evaluation['importance'] = [];
  for (const [column, places] of sources) {
    yield { stage: 'importance', done: moves.length, total: sources.size };
    const shuffled = [...sample];
    for (const place of places) shuffled[place] = takeRows(sample[place], order);
    const { answers } = answersOf(model, shuffled);
    moves.push({ column, share: answers.reduce((sum, answer, at) => sum + (answer - before[at]) ** 2, 0) });
  }
  const total = moves.reduce((sum, { share }) => sum + share, 0);
  return moves.map(({ column, share }) => ({ column, share: share / total || 0 })).sort((a, b) => b.share - a.share);
}
