// Which of a label's two classes is encoded as 1.
import type { twoLevels } from '../../library/categoric/two-levels.ts';
import { MungeError, show } from '../base/errors.ts';
import { ignoreWarning } from '../base/warnings.ts';
import type { SourcePlan } from '../contract/dict-format.ts';
import { type Cell, cellAt } from '../data/columns/column.ts';
import { asText } from '../data/columns/convert.ts';
import { columnFromCells } from '../data/columns/from-cells.ts';
import { readColumn } from '../data/reader/reader.ts';

type TwoLevels = Parameters<typeof twoLevels.apply>[1];

const YES = /^(1(\.0+)?|true|yes|positive|pos|on)$/i;
const NO = /^(0(\.0+)?|-1|false|no|negative|neg|off)$/i;
/** A letter counts only beside its opposite, since F may be female and N north. */
const LETTER_PAIRS = ['ny', 'ft', '-+'];

const truthOf = (level: string): number => Number(YES.test(level)) - Number(NO.test(level));

/** The class that says yes, or that stands against one that says no. */
function naturalPositive({ levels }: TwoLevels): string | null | undefined {
  const [zero, one] = levels.map((level) => level?.trim().toLowerCase() ?? '');
  if (truthOf(zero) > truthOf(one) || LETTER_PAIRS.includes(one + zero)) return levels[0];
  return truthOf(one) > truthOf(zero) || LETTER_PAIRS.includes(zero + one) ? levels[1] : undefined;
}

const twoClassesOf = ({ steps }: SourcePlan): TwoLevels | undefined =>
  steps.find(({ kernel }) => kernel === 'twoLevels')?.state as TwoLevels | undefined;

function makePositive(plan: SourcePlan, state: TwoLevels, level: string | null): void {
  if (state.levels[1] !== level) {
    state.levels.reverse();
    state.otherwise = 1 - state.otherwise;
  }
  if (level !== null) plan.reason += ` ${show(level)} is 1.`;
}

/** Makes 1, true and yes the positive class. Between other classes the rarer stays so. */
export function orientByMeaning(plan: SourcePlan): void {
  const state = twoClassesOf(plan);
  if (!state) return;
  const natural = naturalPositive(state);
  makePositive(plan, state, natural === undefined ? state.levels[1] : natural);
}

/** Makes `positiveLabel` the positive class of each label that has it, and returns those labels. */
export function orientAsAsked(labels: readonly SourcePlan[], positiveLabel: Cell): SourcePlan[] {
  const oriented = labels.filter((plan) => {
    const state = twoClassesOf(plan);
    const level = cellAt(asText(readColumn(columnFromCells([positiveLabel]), plan.readers[0], ignoreWarning)), 0);
    if (typeof level !== 'string' || !state?.levels.includes(level)) return false;
    makePositive(plan, state, level);
    return true;
  });
  if (oriented.length > 0) return oriented;
  const plan = labels.find(twoClassesOf) ?? labels[0];
  const classes = twoClassesOf(plan)?.levels.filter((level) => level !== null);
  const fault = classes
    ? `its classes are ${classes.map(show).join(' and ')}. Name one of them`
    : `the label is encoded by ${plan.category}. It needs two classes in one column, as lbbn gives`;
  throw new MungeError('INVALID_OPTION', `positiveLabel is ${show(positiveLabel)}, but ${fault}.`, {
    column: plan.name,
  });
}
