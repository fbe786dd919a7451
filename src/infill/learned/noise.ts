import { GAP } from '../../columns/column.ts';
import { isRecord } from '../../json.ts';
import type { Classes, Outcome } from '../../learners/model/outcome.ts';
import { expectSaved, isIndex, isListOf } from '../../learners/model/saved.ts';
import { laplaceDraw, normalDraw, type Random, seededRandom } from '../../random.ts';
import type { FeatureColumn } from './contract.ts';

const DISTRIBUTIONS = {
  laplace: laplaceDraw,
  normal: normalDraw,
};

/** Stochastic imputation. It is seeded by a row's own content, so a row gets the same fill in any batch. */
export interface Noise {
  seed: number;
  /** The features whose values seed a row. */
  features: number[];
  numberShare: number;
  mu: number;
  sigma: number;
  distribution: keyof typeof DISTRIBUTIONS;
  /** 1 or -1 gives all the noise that sign. 0 leaves it as drawn. */
  sign: number;
  classShare: number;
  isWeighted: boolean;
}

export function checkNoise(noise: Noise, featureCount: number): void {
  expectSaved(
    isRecord(noise) &&
      [noise.seed, noise.numberShare, noise.mu, noise.sigma, noise.classShare].every(Number.isFinite) &&
      [-1, 0, 1].includes(noise.sign) &&
      Object.keys(DISTRIBUTIONS).includes(noise.distribution) &&
      typeof noise.isWeighted === 'boolean' &&
      isListOf(noise.features, (feature) => isIndex(feature, featureCount)),
    'noise settings',
  );
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

const bytes = new DataView(new ArrayBuffer(8));

export function hashRow({ seed, features }: Noise, columns: readonly FeatureColumn[], row: number): number {
  let hash = seed | 0;
  for (const feature of features) {
    const column = columns[feature];
    if (column.kind === 'levels') {
      const level = column.codes[row] === GAP ? '' : column.levels[column.codes[row]];
      for (let i = 0; i < level.length; i++) hash = mix(hash, level.charCodeAt(i));
    } else if (!Number.isNaN(column.values[row])) {
      bytes.setFloat64(0, column.values[row] + 0);
      hash = mix(mix(hash, bytes.getInt32(0)), bytes.getInt32(4));
    }
    hash = mix(hash, 0x5bd1e995);
  }
  return hash;
}

function drawClass({ counts }: Classes, isWeighted: boolean, random: Random): number {
  if (!isWeighted) return Math.floor(random() * counts.length);
  let left = random() * counts.reduce((sum, count) => sum + count);
  let place = 0;
  for (; place < counts.length - 1 && left >= counts[place]; place++) left -= counts[place];
  return place;
}

/** A prediction for a feature of the row with this hash: as it was or, for a share of the rows, perturbed. */
export function perturb(noise: Noise, outcome: Outcome, feature: number, rowHash: number, prediction: number): number {
  const hash = mix(mix(mix(rowHash, feature), 0x2c1b3c6d), 0x297a2d39) >>> 0;
  if (hash / 2 ** 32 >= ('classes' in outcome ? noise.classShare : noise.numberShare)) return prediction;
  const random = seededRandom(hash);
  if ('classes' in outcome) return drawClass(outcome, noise.isWeighted, random);
  const drawn = noise.mu + noise.sigma * DISTRIBUTIONS[noise.distribution](random);
  const share = Math.max(-1, Math.min(1, noise.sign === 0 ? drawn : noise.sign * Math.abs(drawn)));
  const halfStep = share * (outcome.max / 2 - outcome.min / 2);
  return prediction + halfStep + halfStep;
}
