// The choices of `preset: 'adaptive'`. They read a column's own values, and of the label only that there is one.
import { LIST_DELIMITERS, listItems } from '../../../library/adaptive/multi-hot.ts';
import { show } from '../../base/errors.ts';
import { isOnlyRounding, summarize } from '../../base/stats/describe.ts';
import { distinctNumbers } from '../../data/columns/distinct.ts';
import type { Survey } from '../../data/reader/survey.ts';
import { identifyingNumbers, identifyingText } from './adaptive-identifier.ts';
import type { Choice } from './choose-category.ts';

const MOST_PLAIN_LEVELS = 40;
/** In a smaller table, every level would be rare. */
const FEWEST_ROWS_TO_POOL = 100;
/** With fewer values, a model would fit noise with the ramps. */
const FEWEST_VALUES_FOR_RAMPS = 100;
/** Above this many distinct values for each filled cell, few levels repeat enough to learn from. */
const MOSTLY_DISTINCT = 0.6;
const MOST_LISTS_READ = 2000;
const LIST_SYNTAX = { delimiters: LIST_DELIMITERS, conjunctions: [] };

const identifier = (evidence: string): Choice => ({
  category: 'null',
  reason: `It identifies rows: each has its own value, and ${evidence}.`,
});

const constant = (hasGap: boolean, category = 'NArw'): Choice =>
  hasGap
    ? { category, reason: 'It has one value, so only its gaps tell rows apart.' }
    : { category: 'null', reason: 'It is constant.' };

const TWO_VALUES: Choice = { category: 'bnry', reason: 'It has two values.' };

function forNumbers({ name, numbers, rowCount }: Survey): Choice {
  const summary = summarize(numbers);
  if (isOnlyRounding(summary.max - summary.min, summary)) return constant(numbers.length < rowCount);
  const evidence = identifyingNumbers(name, numbers, rowCount);
  if (evidence) return identifier(evidence);
  // Not bnry, which would take a third amount in new rows for a gap.
  if (distinctNumbers(numbers, 2)) return { category: 'rbst', reason: 'It holds two amounts, so a scale is enough.' };
  const range = `It holds numbers from ${summary.min} to ${summary.max}`;
  return numbers.length < FEWEST_VALUES_FOR_RAMPS
    ? { category: 'rbst', reason: `${range}, and ${numbers.length} values are too few to fit a curve to.` }
    : { category: 'adnm', reason: `${range}: they get an outlier-proof scale, and ramps for fitting a curve.` };
}

/** Lists vary in length and draw on a few items. "Smith, Ann" and sentences with commas do not. */
function listItemCount(levels: readonly string[]): number | undefined {
  const stride = Math.ceil(levels.length / MOST_LISTS_READ);
  const lists = levels.filter((_, at) => at % stride === 0).map((level) => listItems(level, LIST_SYNTAX));
  const items = lists.flat();
  const itemCount = new Set(items).size;
  const isList =
    lists.filter(({ length }) => length > 1).length >= lists.length / 3 &&
    lists.some(({ length }) => length !== 2) &&
    itemCount <= items.length / 2.5;
  return isList ? itemCount : undefined;
}

function forLevels({ name, rowCount, digitCode, levelCounts: counts, hasGaps }: Survey, hasLabel: boolean): Choice {
  const levels = [...counts.keys()];
  if (levels.length === 1) return constant(hasGaps, 'tick');
  if (levels.length === 2) return TWO_VALUES;
  const evidence = identifyingText(name, levels, rowCount);
  if (evidence) return identifier(evidence);
  const itemCount = listItemCount(levels);
  if (itemCount) return { category: 'adls', reason: `It holds lists, which draw on about ${itemCount} items.` };

  const filled = [...counts.values()].reduce((sum, count) => sum + count);
  const isMostlyDistinct = levels.length > MOSTLY_DISTINCT * filled;
  if (levels.length <= MOST_PLAIN_LEVELS && (!isMostlyDistinct || levels.length <= MOST_PLAIN_LEVELS / 4)) {
    const few = `It has ${levels.length} levels, few enough for a column each`;
    return rowCount < FEWEST_ROWS_TO_POOL
      ? { category: 'text', reason: `${few}.` }
      : { category: 'pool', reason: `${few}, though any that are rare share one.` };
  }
  const pick = (unlabelled: string, labelled: string, reason: string): Choice =>
    hasLabel
      ? { category: labelled, reason: `${reason} The label is estimated from it too, out of fold.` }
      : { category: unlabelled, reason };
  const variety = `${levels.length} values in ${filled} cells`;
  if (digitCode) {
    return pick('adcd', 'adct', `It holds codes such as ${show(digitCode)} (${variety}), read by order and by digits.`);
  }
  return isMostlyDistinct
    ? pick('ngrm', 'adtx', `Its text seldom repeats (${variety}), so it is read by its spelling.`)
    : pick('adlv', 'adlt', `It has many levels (${variety}), so frequency and spelling stand in for the rarer ones.`);
}

/** The root category of a feature. */
export function chooseAdaptively(found: Survey, hasLabel: boolean): Choice {
  switch (found.type) {
    case 'empty':
      return { category: 'null', reason: 'It has no values.' };
    case 'number':
      return forNumbers(found);
    case 'date':
      return found.distinct === 1
        ? constant(found.hasGaps)
        : { category: 'addt', reason: 'It holds dates: they get a trend, and each calendar cycle that they vary in.' };
    case 'levels':
      return forLevels(found, hasLabel);
  }
}
