// How much a stack spends on a table of a given size. docs/learners.md states these rules.
import { LAST_BIN } from '../../serve/predictors/inputs.ts';
import { freeOutputs } from '../../serve/predictors/terms.ts';
import { type BoosterJob, MOST_LEAF_ENTRIES } from '../trees/booster.ts';
import type { AdditiveJob } from './additive.ts';

export interface TableSize {
  rows: number;
  features: number;
  classCount: number;
}

export type TermsRecipe = Pick<AdditiveJob, 'waves' | 'rounds' | 'steps'> & { mostRows: number };

export type TreesRecipe = Pick<
  BoosterJob,
  'shape' | 'rounds' | 'learningRate' | 'subsample' | 'patience' | 'inputShare' | 'cutsAtRandom' | 'l2'
> & {
  /** Whether the trees correct the best additive member, and do not start from a constant. */
  correctsTerms: boolean;
};

export interface Effort {
  bins: number;
  /** With 1, `heldOutShare` of the rows are held out. */
  folds: number;
  heldOutShare: number;
  /** How many of the folds are run. A large table scores enough rows in a few. */
  foldsRun: number;
  /** Whether the members are trained again on all the rows. If not, those of the first fold are kept. */
  refits: boolean;
  terms: TermsRecipe[];
  trees: TreesRecipe[];
}

/** Up to this many cells, even a quick model affords several folds and members. */
const FEW_CELLS = 60_000;
const MOST_CELLS_FOR_TERMS = 8e6;
/** A tree is shaped by about this many rows at most. */
const SHAPING_ROWS = 50_000;
/** The most whole numbers in the trees of one member. Each takes about 3 bytes of a dict. */
const MOST_WORDS = 450_000;

const within = (least: number, most: number, value: number): number => Math.max(least, Math.min(most, value));

function termsFor({ rows, features, classCount }: TableSize): TermsRecipe[] {
  const width = features * freeOutputs(classCount || 1);
  if (rows * features > MOST_CELLS_FOR_TERMS || width > 10_000) return [];
  const mostRows = Math.max(1000, Math.floor(1e6 / width));
  const steps = Math.round(within(8, 80, 1.5e6 / (width * Math.min(rows, mostRows))));
  return (width > 2000 ? [0] : [0, 10]).map((waves) => ({ waves, rounds: 12, steps, mostRows }));
}

function treesFor(size: TableSize, leaves: number, changes: Partial<TreesRecipe>, rate = 1): TreesRecipe {
  const { rows, features, classCount } = size;
  const maxLeaves = Math.round(leaves);
  const entries = Math.min(MOST_LEAF_ENTRIES, freeOutputs(classCount || 1));
  const learningRate =
    rate *
    within(0.04, 0.1, 0.07 * (rows / 10_000) ** 0.2) *
    (classCount > MOST_LEAF_ENTRIES ? 2 : classCount > 2 ? 1.5 : 1);
  return {
    shape: {
      maxDepth: 10,
      maxLeaves,
      minSplit: 2,
      minLeaf: Math.round(within(1, 20, Math.sqrt(rows) / 10)),
      tries: Infinity,
      minGain: 0,
    },
    rounds: Math.min(
      Math.ceil((rows < 2000 ? 50 : 40) / learningRate),
      Math.floor(MOST_WORDS / (maxLeaves * (4 + entries))),
    ),
    learningRate,
    subsample: Math.min(0.6, SHAPING_ROWS / rows),
    patience: Math.ceil(1.5 / learningRate),
    inputShare: Math.min(0.8, 3 / Math.sqrt(features)),
    cutsAtRandom: false,
    l2: classCount > 0 ? 1 : 2,
    correctsTerms: false,
    ...changes,
  };
}

/** One short run of one booster, which is what a large table can have in about the time that it takes to read. */
function quickEffort(size: TableSize): Effort {
  const { rows, features, classCount } = size;
  const rounds = Math.round(130 * Math.sqrt(freeOutputs(classCount || 1)));
  const changes = { rounds, learningRate: 0.11, patience: 15, inputShare: features > 30 ? 0.7 : 1 };
  const trees = [treesFor(size, within(16, 31, Math.sqrt(rows) / 6), changes)];
  return {
    bins: LAST_BIN,
    folds: 1,
    foldsRun: 1,
    heldOutShare: within(0.02, 0.1, 4000 / rows),
    refits: false,
    terms: [],
    trees,
  };
}

/** A thorough stack aims at the best predictions, and another at good ones soon. */
export function effortFor(size: TableSize, isThorough: boolean): Effort {
  const { rows, features } = size;
  if (!isThorough && rows * features > FEW_CELLS && rows > 5000) return quickEffort(size);
  const leaves = within(4, 24, Math.sqrt(rows) / 4) * Math.max(1, (rows / 20_000) ** 0.25);
  const rate = isThorough ? 1 : 3;
  return {
    bins: Math.round(within(48, LAST_BIN, 2 * Math.sqrt(rows))),
    folds: rows > 25_000 ? 1 : isThorough ? 5 : 3,
    foldsRun: Math.round(within(2, 5, 8000 / rows)),
    heldOutShare: within(0.05, 0.2, 15_000 / rows),
    refits: true,
    terms: termsFor(size),
    trees: [
      treesFor(size, 1.4 * leaves, {}, rate),
      treesFor(size, 2 * leaves, { cutsAtRandom: true }, 1.5 * rate),
      treesFor(size, leaves, { correctsTerms: true }, rate),
    ],
  };
}
