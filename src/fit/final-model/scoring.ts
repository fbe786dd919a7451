// Whether a table's labels can be learned and scored, and how its rows are split for that.
import { MungeError, plural, show } from '../../base/errors.ts';
import { seededRandom } from '../../base/random.ts';
import type { Warn } from '../../base/warnings.ts';
import { levelColumn, levelCounts } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import { FEWEST_ROWS } from '../../learn/learner.ts';
import type { Scoring } from '../../learn/train.ts';
import { randomBits } from '../../learn/trees/problem.ts';
import { classLabels } from '../../serve/final-model/predict.ts';
import type { LoadedDict } from '../../serve/load/load-dict.ts';
import type { SplitKeys } from '../split/keys.ts';
import { holdOut, makeFolds, mostFolds } from '../split/split.ts';
import type { Target } from './targets.ts';

const FEWEST_ROWS_TO_TRUST = 30;

/** A target's classes as a column of levels. */
export const classColumn = ({ column, classes = [] }: Target) =>
  levelColumn(
    Int32Array.from(asNumbers(column).values, (place) => (Number.isNaN(place) ? -1 : place)),
    [...classes.keys()],
  );

/** Refuses labels from which nothing can be learned, and warns of those from which little can. */
export function checkLabels(loaded: LoadedDict, targets: readonly Target[], warn: Warn): void {
  const [{ name: column }] = loaded.labels.plan.sources;
  const refuse = (message: string): never => {
    throw new MungeError('INVALID_DATA', message, { column });
  };
  const rowCount = loaded.dict.trainRowCount;
  if (rowCount < FEWEST_ROWS)
    refuse(`A model needs at least ${FEWEST_ROWS} rows with a label, and has ${rowCount}. Pass more.`);
  const varies = ({ column }: Target): boolean => asNumbers(column).values.some((value, _, all) => value !== all[0]);
  if (!targets.some(varies))
    refuse('The label has one class or value in every row, so there is nothing to learn. Pass rows with others.');
  if (rowCount < FEWEST_ROWS_TO_TRUST) {
    const message = `The model has only ${rowCount} rows to learn from, so neither it nor its scores can be trusted.`;
    warn({ code: 'FEW_ROWS', message, count: rowCount });
  }
  if (targets.length > 1 || !targets[0].classes) return;
  const counts = levelCounts(classColumn(targets[0]));
  const lone = classLabels(loaded, targets)?.filter((_, place) => counts[place] === 1) ?? [];
  if (lone.length === 0) return;
  const which = loaded.dict.privacyEncode ? '' : `, such as ${show(lone[0])}`;
  const message = `The label ${show(column)} has only one row in ${lone.length} of its classes${which}. Such a class can hardly be learned: add rows, or merge it with another.`;
  warn({ code: 'RARE_CLASS', message, column, count: lone.length });
}

/** Reads what the splits of a target's rows must respect. */
export type KeysReader = (target: Target, warn: Warn) => SplitKeys;

export function scoringOf(keys: SplitKeys, seed: number, warn: Warn): Scoring {
  const { groups, times } = keys;
  return {
    turns: groups ? Float64Array.from(groups, (group) => randomBits(seed, group)) : times,
    split(count, share) {
      const random = seededRandom(seed, 'folds');
      const most = mostFolds(keys);
      if (most < (times ? 1 : 2)) {
        warn({
          code: 'FEW_FOLDS',
          message: 'The rows share one group or one time, so none can be held out to score the model.',
        });
        return [];
      }
      if (count === 1) return [holdOut(keys, share, random)];
      if (most < count) {
        const message = `The groups or times allow only ${plural(most, 'fold')}, so the model's scores are rough.`;
        warn({ code: 'FEW_FOLDS', message, count: most });
      }
      return makeFolds(keys, Math.min(count, most), random);
    },
  };
}
