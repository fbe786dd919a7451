// Telling a model's scores from class codes, and choosing a class by them.
import { plural, show } from '../../base/errors.ts';
import { is, setting, type ValuesOf } from '../../base/settings.ts';
import type { Warn } from '../../base/warnings.ts';
import { cutIntoRows, invalidPredictions, type Rows } from './prediction-rows.ts';

export const SCORE_SETTINGS = {
  from: setting(is.oneOf('codes', 'probabilities', 'logits', null), null, 'What the predictions are.'),
  threshold: setting(is.nullOr(is.number(0, 1)), null, 'The least probability at which one of two classes is 1.'),
};

export type ScoreSettings = ValuesOf<typeof SCORE_SETTINGS>;

export const namesScores = ({ from, threshold }: ScoreSettings): boolean =>
  from === 'probabilities' || from === 'logits' || threshold !== null;

/** Enough for probabilities that were rounded to two places. */
const ROUNDING = 0.015;

const isProbability = (value: number): boolean => value >= -1e-6 && value <= 1 + 1e-6;
const isFraction = (value: number): boolean => Number.isFinite(value) && !Number.isInteger(value);
const scoreOf = (cell: unknown): number =>
  typeof cell === 'number' || typeof cell === 'bigint' ? Number(cell) : Number.NaN;

/** 1 or 0 by the score of the positive class, or `NaN` if that is no score. */
export function bitOf(score: number, { from, threshold }: ScoreSettings): number {
  const probability = from === 'logits' ? 1 / (1 + Math.exp(-score)) : score;
  return isProbability(probability) ? Number(probability >= (threshold ?? 0.5)) : Number.NaN;
}

/** The place of the class that a row of scores picks, or `NaN`. */
export function classOf(row: ArrayLike<unknown>, settings: ScoreSettings): number {
  const { from, threshold } = settings;
  const scores = Array.from(row, scoreOf);
  const areProbabilities = from === 'probabilities' || (threshold !== null && from !== 'logits');
  if (scores.some((score) => (areProbabilities ? !isProbability(score) : Number.isNaN(score)))) return Number.NaN;
  if (threshold !== null) return bitOf(from === 'logits' ? scores[1] - scores[0] : scores[1], settings);
  return scores.reduce((best, score, place) => (score > scores[best] ? place : best), 0);
}

function sumsToOneInRuns(scores: readonly number[], width: number): boolean {
  if (scores.length % width !== 0 || !scores.every(isProbability) || !scores.some(isFraction)) return false;
  let sum = 0;
  return scores.every((score, at) => {
    sum = at % width === 0 ? score : sum + score;
    return (at + 1) % width !== 0 || Math.abs(sum - 1) < (width === 2 ? 1e-3 : ROUNDING);
  });
}

/** Fewer pairs than this may sum to 1 by chance. */
const FEWEST_SURE_PAIRS = 3;

/** Rows from a flat list, which holds one number for each row or a run of `width` class scores for each. */
export function rowsOfFlat(flat: ArrayLike<unknown>, width: number, settings: ScoreSettings, warn: Warn): Rows {
  if (width < 2 || settings.from === 'codes') return cutIntoRows(flat, 1);
  if (width > 2 && namesScores(settings)) {
    if (flat.length % width === 0) return cutIntoRows(flat, width);
    throw invalidPredictions(`${plural(flat.length, 'number')} cannot be ${width} class scores for each row.`);
  }
  const scores = Array.from(flat, scoreOf);
  const isUndecided = scores.every((score) => score === 0.5);
  if (settings.from === 'logits' || isUndecided || !sumsToOneInRuns(scores, width)) return cutIntoRows(flat, 1);
  if (width > 2 || flat.length >= 2 * FEWEST_SURE_PAIRS) return cutIntoRows(flat, width);
  // A typed array is what a tensor gives once its shape is lost.
  const arePairs = ArrayBuffer.isView(flat);
  if (arePairs || !namesScores(settings)) {
    const message = `The predictions sum to 1 in pairs, and are read as ${arePairs ? 'two scores' : 'one probability'} for each row. Pass rows, or { data, shape }, to settle it.`;
    warn({ code: 'AMBIGUOUS_PREDICTIONS', message });
  }
  return cutIntoRows(flat, arePairs ? 2 : 1);
}

/** A regression on codes strays this far past the first and the last. Logits go farther. */
const OVERSHOOT = 0.25;

/** Warns where numbers that are about to be rounded to codes look like scores. */
export function warnOfScores(numbers: Float64Array, codeCount: number, column: string, warn: Warn): void {
  const overshoot = codeCount === 2 ? OVERSHOOT : 0.5;
  const areChances = codeCount > 2 && numbers.length % codeCount === 0 && numbers.every(isProbability);
  const odd = numbers.filter(
    (value) => isFraction(value) && (areChances || value < -overshoot || value > codeCount - 1 + overshoot),
  );
  if (odd.length === 0) return;
  const message = `The predictions are rounded to class codes, but hold ${plural(odd.length, 'number')} such as ${show(odd[0])}. If they are scores, set from (--from) to "${areChances ? 'probabilities' : 'logits'}".`;
  warn({ code: 'LIKELY_SCORES', message, column, count: odd.length });
}
