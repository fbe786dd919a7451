import { isRecord } from '../../base/json.ts';
import { laplaceDraw, normalDraw, type Random, seededRandom } from '../../base/random.ts';
import type { Noise } from '../../contract/infill-format.ts';
import type { Classes, Outcome } from '../../contract/model-format.ts';
import { expectSaved, isIndex, isListOf } from '../../contract/saved-checks.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';
import { GAP } from '../../data/columns/column.ts';

const DISTRIBUTIONS = {
  laplace: laplaceDraw,
  normal: normalDraw,
};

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
