// Where noise gets its random numbers, when a call brings seeds or a generator of its own.

import { MungeError, plural, show } from '../../base/errors.ts';
import type { Journal } from '../../base/journal.ts';
import { type Random, seededRandom } from '../../base/random.ts';
import { is, readSettings, setting, type ValuesOf } from '../../base/settings.ts';
import type { Spelled } from '../../base/spellings.ts';

/** Uniform numbers in [0, 1), or a factory that makes such a stream from a 32-bit seed. */
export type RandomGenerator = Random | ((seed: number) => Random);

const NUMPY_GENERATORS = ['PCG64', 'MersenneTwister'] as const;

const SAMPLING_SETTINGS = {
  samplingType: setting(
    is.oneOf('default', 'bulk_seeds', 'sampling_seed', 'transform_seed'),
    'default',
    'What each entropy seed is spent on.',
  ),
  seedingType: setting(
    is.oneOf('supplemental_seeds', 'primary_seeds', null),
    null,
    "Whether entropy seeds join the call's seed, or replace it.",
  ),
  samplingGenerator: setting(is.oneOf('custom', ...NUMPY_GENERATORS), 'custom', 'The generator of the noise.'),
  extraSeedGenerator: setting(
    is.oneOf('custom', ...NUMPY_GENERATORS, 'off', 'sampling_generator'),
    'custom',
    'The generator of further seeds, once the entropy seeds are spent.',
  ),
  samplingReportDict: setting(is.falseOr(is.record), false, 'Has no effect: seeds are taken as they are needed.'),
  stochasticCountSafetyFactor: setting(is.falseOr(is.number(0, 1)), false, 'Has no effect, for the same reason.'),
};

type Sampling = ValuesOf<typeof SAMPLING_SETTINGS>;

export type SamplingDict = Spelled<Sampling>;

export interface EntropyOptions {
  entropySeeds: false | number | ArrayLike<number>;
  randomGenerator: false | RandomGenerator;
  samplingDict: false | SamplingDict;
}

/** What keeps one stream apart from the next. For a transform, it ends with the column and the step's place. */
type Purpose = readonly (string | number)[];

function checkedDraw(draw: unknown): number {
  if (typeof draw === 'number' && draw >= 0 && draw < 1) return draw;
  throw new MungeError(
    'INVALID_OPTION',
    `randomGenerator gave ${show(draw)}. It must give numbers from 0 to below 1, or a function that does.`,
  );
}

const seedFrom = (random: Random): number => Math.floor(random() * 2 ** 32);

/** The streams of one call. It hands out each entropy seed once, in the order in which draws are made. */
export class Entropy {
  readonly #sampling: Sampling;
  readonly #seeds: readonly number[];
  readonly #generator: false | RandomGenerator;
  readonly #seedOfTransform = new Map<string, number>();
  #extraSeeds?: Random;
  #seedsTaken = 0;
  #wasDrawnFrom = false;
  #wasGeneratorUsed = false;
  /** Set once the user's generator has shown itself to be a stream that takes no seed. */
  #ignoresSeeds = false;

  /** Nothing, if the call leaves noise to its own seed. */
  static of(options: EntropyOptions): Entropy | undefined {
    const { entropySeeds, randomGenerator, samplingDict } = options;
    return entropySeeds !== false || randomGenerator || samplingDict ? new Entropy(options) : undefined;
  }

  private constructor({ entropySeeds, randomGenerator, samplingDict }: EntropyOptions) {
    this.#sampling = readSettings(SAMPLING_SETTINGS, samplingDict || {}, 'option', 'samplingDict');
    this.#seeds = typeof entropySeeds === 'number' ? [entropySeeds] : Array.from(entropySeeds || []);
    this.#generator = randomGenerator;
    if (this.#sampling.seedingType === 'primary_seeds' && this.#seeds.length === 0) {
      throw new MungeError('INVALID_OPTION', "The seedingType 'primary_seeds' needs entropySeeds. Pass some.");
    }
  }

  /** Opens at its first draw, so that a transform which draws nothing spends no seed. */
  stream(callSeed: number, purpose: Purpose): Random {
    let opened: Random | undefined;
    return () => {
      opened ??= this.#open(callSeed, purpose);
      return opened();
    };
  }

  /** Says, at the end of the call, what was spent and what had no effect. */
  report({ warn, info }: Journal): void {
    const idle = (message: string): void => warn({ code: 'UNUSED_OPTION', message });
    for (const name of ['samplingReportDict', 'stochasticCountSafetyFactor'] as const) {
      if (this.#sampling[name] !== false)
        idle(`samplingDict.${name} has no effect: seeds are taken as they are needed.`);
    }
    for (const name of NUMPY_GENERATORS) {
      if (this.#sampling.samplingGenerator !== name && this.#sampling.extraSeedGenerator !== name) continue;
      warn({
        code: 'SUBSTITUTED_GENERATOR',
        message: `samplingDict names ${name}. The built-in Alea stands in for it.`,
      });
    }
    if (!this.#wasDrawnFrom) {
      idle('entropySeeds, randomGenerator and samplingDict have no effect: no noise was drawn for these rows.');
    } else if (this.#generator && !this.#wasGeneratorUsed) {
      idle('randomGenerator has no effect: samplingDict chose another generator.');
    } else if (this.#ignoresSeeds && this.#seeds.length > 0 && this.#sampling.samplingGenerator === 'custom') {
      idle('entropySeeds have no effect: randomGenerator takes no seed. Pass a factory, (seed) => random.');
    }
    if (this.#seedsTaken > 0) info(`Noise took ${plural(this.#seedsTaken, 'seed')}, of ${this.#seeds.length} given.`);
  }

  #open(callSeed: number, purpose: Purpose): Random {
    this.#wasDrawnFrom = true;
    const { samplingType, seedingType, samplingGenerator } = this.#sampling;
    const isPrimary = seedingType ? seedingType === 'primary_seeds' : samplingType === 'bulk_seeds';
    const base = isPrimary && this.#seeds.length > 0 ? 0 : callSeed;
    const from = (seeds: readonly number[], count = 0): Random =>
      this.#generate(samplingGenerator, seededRandom(base, seeds.join(), count, ...purpose));
    if (samplingType === 'default') return from(this.#seeds);
    if (samplingType === 'sampling_seed') return from([this.#takeSeed(base)]);
    if (samplingType === 'bulk_seeds') return () => from([this.#takeSeed(base)], this.#seedsTaken)();
    const transform = JSON.stringify(purpose.slice(-2));
    const seed = this.#seedOfTransform.get(transform) ?? this.#takeSeed(base);
    this.#seedOfTransform.set(transform, seed);
    return from([seed]);
  }

  #takeSeed(base: number): number {
    if (this.#seedsTaken++ < this.#seeds.length) return this.#seeds[this.#seedsTaken - 1];
    const { extraSeedGenerator: named, samplingGenerator } = this.#sampling;
    if (named === 'off') {
      throw new MungeError(
        'INVALID_OPTION',
        `The noise needs more than the ${plural(this.#seeds.length, 'entropy seed')} given, and extraSeedGenerator is 'off'. Pass more, or turn it on.`,
      );
    }
    this.#extraSeeds ??= this.#generate(
      named === 'sampling_generator' ? samplingGenerator : named,
      seededRandom(base, this.#seeds.join(), 'extra seeds'),
    );
    return seedFrom(this.#extraSeeds);
  }

  /** The built-in stream or, where it is chosen, the user's generator seeded from it. */
  #generate(chosen: string, builtIn: Random): Random {
    const generator = this.#generator;
    if (!generator || chosen !== 'custom') return builtIn;
    this.#wasGeneratorUsed = true;
    const made = generator(seedFrom(builtIn));
    if (typeof made === 'function') return () => checkedDraw(made());
    this.#ignoresSeeds = true;
    const held = [checkedDraw(made)];
    return () => held.pop() ?? checkedDraw((generator as Random)());
  }
}
