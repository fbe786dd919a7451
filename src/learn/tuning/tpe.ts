import { normalDraw, type Random } from '../../base/random.ts';
import type { Point } from './space.ts';

export interface Trial {
  point: Point;
  loss: number;
}

const RANDOM_TRIALS = 8;
const GOOD_SHARE = 0.25;
const CANDIDATES = 24;

/** A smooth density over [0, 1): a bump on each point, and one part that is uniform. */
class Parzen {
  readonly #centers: number[];
  readonly #width: number;

  constructor(centers: number[]) {
    this.#centers = centers;
    this.#width = 0.25 / Math.sqrt(centers.length + 1);
  }

  at(x: number): number {
    let sum = 1;
    for (const center of this.#centers) {
      sum += Math.exp(-0.5 * ((x - center) / this.#width) ** 2) / (this.#width * Math.sqrt(2 * Math.PI));
    }
    return sum / (this.#centers.length + 1);
  }

  draw(random: Random): number {
    const center = this.#centers[Math.floor(random() * (this.#centers.length + 1))];
    if (center === undefined) return random();
    const drawn = center + this.#width * normalDraw(random);
    return drawn >= 0 && drawn < 1 ? drawn : center;
  }
}

export const randomPoint = (dimensions: number, random: Random): Point => Array.from({ length: dimensions }, random);

/** The tree-structured Parzen estimator: tries next where good trials are dense and the others are sparse. */
export function proposeByTpe(trials: readonly Trial[], dimensions: number, random: Random): Point {
  if (trials.length < RANDOM_TRIALS) return randomPoint(dimensions, random);
  const ranked = trials.toSorted((a, b) => a.loss - b.loss);
  const goodCount = Math.ceil(GOOD_SHARE * ranked.length);
  return Array.from({ length: dimensions }, (_, dimension) => {
    const places = ranked.map(({ point }) => point[dimension]);
    const good = new Parzen(places.slice(0, goodCount));
    const rest = new Parzen(places.slice(goodCount));
    const promise = (x: number): number => good.at(x) / rest.at(x);
    const candidates = Array.from({ length: CANDIDATES }, () => good.draw(random));
    return candidates.reduce((best, x) => (promise(x) > promise(best) ? x : best));
  });
}
