// The choices of `preset: 'model'`. The stack fits curves and ranks levels by itself, so it wants its columns plain.
import { quantile } from '../../base/stats/describe.ts';
import type { Survey } from '../../data/reader/survey.ts';
import { chooseAdaptively } from './adaptive.ts';
import type { Choice } from './choose-category.ts';

/** Beside an outlier this many usual ranges away, the standard scores of the other values would blur in 32 bits. */
const FARTHEST_OUTLIER = 1e4;
const WORDS_IN_A_PHRASE = 3;
/** With fewer rows, a model would fit noise with the many columns that describe a text's spelling. */
const FEWEST_ROWS_FOR_SPELLING = 1000;

function hasFarOutlier({ numbers }: Survey): boolean {
  const sorted = numbers.toSorted();
  const [min, low, high, max] = [0, 0.1, 0.9, 1].map((share) => quantile(sorted, share));
  return high > low && max / 2 - min / 2 > FARTHEST_OUTLIER * (high / 2 - low / 2);
}

function holdsPhrases({ levelCounts }: Survey): boolean {
  let words = 0;
  for (const level of levelCounts.keys()) words += level.split(' ').length;
  return words >= WORDS_IN_A_PHRASE * levelCounts.size;
}

/** The root category of a feature. `mayReadLabel` allows an encoding that estimates the label from a text. */
export function chooseForModel(found: Survey, mayReadLabel: boolean): Choice {
  const adaptive = chooseAdaptively(found, mayReadLabel);
  const asLevels = (): Choice => ({
    category: 'ordl',
    reason: `It has ${found.levelCounts.size} levels, which the model reads as levels.`,
  });
  switch (adaptive.category) {
    case 'adnm':
    case 'rbst':
      return hasFarOutlier(found)
        ? { category: 'rbst', reason: 'It holds numbers with far outliers, so they get an outlier-proof scale.' }
        : { category: 'nmbr', reason: 'It holds numbers.' };
    case 'addt':
      return { category: 'clnd', reason: 'It holds dates: they get the time, and each cycle that they vary in.' };
    case 'text':
    case 'pool':
    case 'adcd':
    case 'adct':
      return asLevels();
    case 'adlv':
    case 'adlt':
      return holdsPhrases(found) ? adaptive : asLevels();
    case 'adtx':
      return found.rowCount < FEWEST_ROWS_FOR_SPELLING
        ? {
            category: 'ngtg',
            reason: 'Its text seldom repeats, so the label is estimated from its spelling, out of fold.',
          }
        : adaptive;
    default:
      return adaptive;
  }
}
