import {
  asNumbers,
  asText,
  columnFromCells,
  defineKernel,
  is,
  levelsToNumbers,
  omitLevels,
  oncePer,
  setting,
  summarize,
} from '../../src/contract/for-kernels.ts';
import { entriesOf, testSameAsTrain } from './entries.ts';
import { type Convention, longestNumber } from './longest-number.ts';
import { UNPARSED_ENTRY } from './omissions.ts';

interface State {
  convention: Convention;
  /** The training entries that hold a number, in rising order of it. */
  entries: string[];
  numbers: number[];
  isRestricted: boolean;
}

const conventionName = is.oneOf('numbers', 'commas', 'spaces');

const knownNumbers = oncePer(({ entries, numbers }: State) => new Map(entries.map((text, i) => [text, numbers[i]])));

/** The first index of the sorted number that lies nearest to a value. */
function nearestIndex(sorted: readonly number[], value: number): number {
  const firstFrom = (least: number): number => {
    let low = 0;
    for (let high = sorted.length - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (sorted[middle] < least) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const above = firstFrom(value);
  return above > 0 && value - sorted[above - 1] < sorted[above] - value ? firstFrom(sorted[above - 1]) : above;
}

/** The share of a number's size that it may lose as a float32, scaled or not. */
const FLOAT32_ERROR = 2 ** -22;

/** The longest number that each entry contains. */
export const numberInText = defineKernel({
  input: 'text',
  params: {
    convention: setting(conventionName, 'numbers'),
    testSameAsTrain,
  },
  fillsGaps: 'afterApply',
  state: is.shape(
    { convention: conventionName, entries: is.texts, numbers: is.numbers, isRestricted: is.boolean },
    ({ entries, numbers }) => entries.length === numbers.length,
  ),
  fit(column, { convention, testSameAsTrain: isRestricted }): State {
    const found = entriesOf(column)
      .map((text) => ({ text, number: longestNumber(text, convention) + 0 }))
      .filter(({ number }) => !Number.isNaN(number))
      .sort((a, b) => a.number - b.number);
    return {
      convention,
      entries: found.map(({ text }) => text),
      numbers: found.map(({ number }) => number),
      isRestricted,
    };
  },
  apply(column, state, context) {
    const known = knownNumbers(state);
    if (state.isRestricted) omitLevels(column, context, UNPARSED_ENTRY, (text) => !known.has(text));
    const unseen = (text: string): number => (state.isRestricted ? Number.NaN : longestNumber(text, state.convention));
    return [levelsToNumbers(column, (text) => known.get(text) ?? unseen(text))];
  },
  invert([column], { convention, entries, numbers }) {
    const { mean, min } = summarize(Float64Array.from(numbers));
    const textOf = (value: number): string | undefined => {
      if (!Number.isFinite(value)) return undefined;
      const index = nearestIndex(numbers, value);
      const tolerance = FLOAT32_ERROR * Math.max(Math.abs(value), Math.abs(mean), Math.abs(min));
      if (Math.abs(numbers[index] - value) <= tolerance) return entries[index];
      return convention === 'spaces' ? String(value).replace('.', ',') : String(value);
    };
    return asText(columnFromCells(Array.from(asNumbers(column).values, textOf)));
  },
});
