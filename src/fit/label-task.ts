// Whether a label holds classes or amounts.
import { MungeError, show } from '../base/errors.ts';
import type { Warn } from '../base/warnings.ts';
import { asNumbers } from '../data/columns/convert.ts';
import { distinctNumbers } from '../data/columns/distinct.ts';
import type { Survey } from '../data/reader/survey.ts';
import type { Choice } from './evaluate/choose-category.ts';
import type { FittedSource } from './fit-source.ts';

export type LabelTask = 'classification' | 'regression';

/** Numbers with more distinct values than this are seldom the names of classes. */
const MOST_NUMBERED_CLASSES = 10;
const MOST_GRADES = 20;
/** Below this share of the cells, text among many whole numbers is a fault in the data. */
const LEAST_SHARE_OF_CODES = 0.2;

const asClasses = ({ distinct }: Survey, reason: string): Choice => ({
  category: distinct <= 2 ? 'lbbn' : 'lbor',
  reason,
});

/** How many cells are text that is no number, and how many are bounds such as `3+`. */
function oddCounts(found: Survey): { unreadable: number; bounds: number } {
  const counts = { unreadable: 0, bounds: 0 };
  found.read('number', ({ code, count = 0 }) => {
    if (code === 'UNPARSEABLE_CELL') counts.unreadable += count;
    if (code === 'BOUND_CELL') counts.bounds += count;
  });
  return counts;
}

/** Whether text stands among the numbers as their equal, as in the grades 1, 2, 3A and 3B. */
function holdsGrades(found: Survey): boolean {
  if (found.column.kind !== 'levels') return false;
  const { unreadable, bounds } = oddCounts(found);
  if (unreadable + bounds === 0) return false;
  const { numbers } = found;
  const few = distinctNumbers(numbers, MOST_NUMBERED_CLASSES)?.values;
  if (!numbers.every(Number.isInteger)) return unreadable > 0 && few !== undefined && numbers.length >= 2 * few.length;
  // The K among the school years 1 to 12 is about as common as each of them, where a fault would be rare.
  const grades = distinctNumbers(numbers, MOST_GRADES)?.values.length;
  const isAsCommon = grades !== undefined && unreadable > 1 && 2 * unreadable * grades >= numbers.length;
  return few !== undefined || isAsCommon || unreadable >= LEAST_SHARE_OF_CODES * (unreadable + numbers.length);
}

/** The category of a label, where `usual` is the one that its type alone gives. */
export function chooseForLabel(found: Survey, usual: Choice, task: LabelTask | null): Choice {
  if (found.type === 'empty') return usual;
  if (task === 'classification') return asClasses(found, 'task is "classification".');
  if (task === 'regression' && found.type !== 'date') {
    if (found.numbers.length > 0) return { category: 'lbnb', reason: 'task is "regression".' };
    const [example] = found.levelCounts.keys();
    throw new MungeError(
      'INVALID_OPTION',
      `task is "regression", but the label holds no numbers, only cells such as ${show(example)}. Leave task out.`,
    );
  }
  return usual.category === 'lbnb' && holdsGrades(found)
    ? { category: 'lbor', reason: 'It mixes numbers and text, so each value is a class. Set task to overrule that.' }
    : usual;
}

/** Says so where a label that was taken for amounts may be classes. Only 0, 1, 2 and the like are likely enough to warn. */
export function noteOpenTask({ plan, values }: FittedSource, warn: Warn): void {
  if (plan.category !== 'lbnb') return;
  const numbers = asNumbers(values.valid).values;
  const few = distinctNumbers(numbers, MOST_NUMBERED_CLASSES)?.values;
  if (!few || few.length < 3 || numbers.length <= few.length || !few.every(Number.isInteger)) return;
  const [least, most] = [Math.min(...few), Math.max(...few)];
  const doubt = `has only ${few.length} whole numbers, from ${least} to ${most}, and is taken for regression. If they are classes, set task to "classification" (--task).`;
  plan.reason += ` It ${doubt}`;
  if (Math.abs(least) > 1 || most - least >= few.length) return;
  const message = `The label ${show(plan.name)} ${doubt} If they are amounts, set it to "regression".`;
  warn({ code: 'AMBIGUOUS_TASK', message, column: plan.name });
}
