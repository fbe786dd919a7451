import { plural } from '../../base/errors.ts';
import { isTick } from '../../data/reader/match-levels.ts';
import type { Survey } from '../../data/reader/survey.ts';
import type { Choice } from './choose-category.ts';

/** The category of a feature that every preset treats alike: a list of numbers, or a checkbox. */
export function chooseForSpecial(found: Survey): Choice | undefined {
  if (found.listLength) return { category: 'nmls', reason: `It holds lists of ${plural(found.listLength, 'number')}.` };
  const isCheckbox = found.distinct === 1 && found.hasGaps && [...found.levelCounts.keys()].some(isTick);
  return isCheckbox ? { category: 'tick', reason: 'It is a checkbox: each row is ticked or empty.' } : undefined;
}
