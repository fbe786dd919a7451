import type { Fences } from '../../../library/cleaning/winsorize.ts';
import { plural, show } from '../../base/errors.ts';
import { getOwn } from '../../base/json.ts';
import type { PostprocessDict, SourcePlan } from '../../contract/dict-format.ts';
import { countMarked, gapMask } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import type { Treatment } from './plan.ts';

const FILLS = {
  linreg: 'by linear regression',
  logreg: 'by logistic regression',
  knn: 'from the nearest rows',
  mean: 'with the mean',
  median: 'with the median',
  most_frequent: 'with the most frequent value',
};

const EXTRAS = { onehot: 'one-hot encoded as', label: 'label encoded as', parts: 'date parts extracted as' };

function aboutGaps({ type, values, fill }: Treatment): string | false {
  const count = countMarked(gapMask(values));
  if (count === 0 || type === 'empty') return false;
  if (!fill) return `left ${plural(count, 'gap')}`;
  const regression = FILLS[type === 'levels' ? 'logreg' : 'linreg'];
  const how = fill === 'auto' ? `${regression}, or ${FILLS.knn} where that cannot serve` : FILLS[fill];
  return `filled ${plural(count, 'gap')} ${how}`;
}

function aboutOutliers({ values }: Treatment, { steps }: SourcePlan): string | false {
  const { fences } = steps[0].state as { fences: Fences | null };
  if (!fences) return 'not winsorised, as it has two values or its quartiles are equal';
  const [low, high] = fences;
  const count = asNumbers(values).values.reduce((sum, value) => sum + Number(value < low || value > high), 0);
  return count > 0 && `moved ${plural(count, 'outlier')} into ${low} to ${high}`;
}

/** A line for each thing that was done to a column. */
export function describeTreatment(treatment: Treatment, source: SourcePlan, dict: PostprocessDict): string[] {
  const { name, isWinsorized, isTooVaried, extra } = treatment;
  const added = getOwn(dict.columnMap, name)?.slice(1) ?? [];
  return [
    aboutGaps(treatment),
    isWinsorized && aboutOutliers(treatment, source),
    isTooVaried && 'not encoded, as it has too many levels',
    extra && `${EXTRAS[extra]} ${added.length > 10 ? plural(added.length, 'column') : added.map(show).join(', ')}`,
  ].flatMap((done) => (done ? `Column ${show(name)}: ${done}.` : []));
}
