import { plural } from '../../base/errors.ts';
import type { Method } from './options.ts';

export interface MethodChoice {
  method: Method;
  reason: string;
}

export interface ColumnFacts {
  levelCount: number;
  rowCount: number;
  /** Cramér's V with the label. */
  association: number;
  hasMapping: boolean;
}

const STRONG = 0.3;
const MODERATE = 0.25;
const MOST_MEGABYTES = { ohe: 50, binary: 100 };

/** What `method: 'auto'` makes of a column. */
export function chooseMethod({ levelCount, rowCount, association, hasMapping }: ColumnFacts): MethodChoice {
  const levels = `It has ${plural(levelCount, 'level')}`;
  if (levelCount <= 2) return { method: 'label', reason: `${levels}, so one column of codes loses nothing.` };
  const bar = levelCount > 15 && levelCount <= 50 ? MODERATE : STRONG;
  const isRelated = association > bar;
  const facts = `${levels}, and its association with the label (Cramér's V) is ${association.toFixed(2)}, ${isRelated ? 'above' : 'not above'} ${bar}`;
  const pick = (method: Method, outcome: string): MethodChoice => ({ method, reason: `${facts}. ${outcome}` });
  const megabytes = (8 * levelCount * rowCount) / 2 ** 20;
  const tooLarge = `One-hot columns would take ${Math.round(megabytes)} MB`;
  if (levelCount <= 15) {
    if (isRelated && hasMapping) return pick('ordinal', 'categoryMapping gives its order.');
    if (megabytes >= MOST_MEGABYTES.ohe) return pick('binary', `${tooLarge}, so its codes are written in bits.`);
    const unordered = isRelated ? 'Without an order in categoryMapping, each' : 'Each';
    return pick('ohe', `${unordered} level gets a column.`);
  }
  if (isRelated) return pick('target', "The label's mean stands for each level.");
  if (levelCount > 50) return pick('hashing', 'Hashing keeps so many levels to a few columns.');
  return megabytes < MOST_MEGABYTES.binary
    ? pick('binary', 'Bits keep the levels apart in a few columns.')
    : pick('hashing', `${tooLarge}, so it is hashed.`);
}
