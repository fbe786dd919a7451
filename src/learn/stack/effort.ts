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

export type TermsRecipe = Pick<AdditiveJob, 'waves' | 'skippedStages' | 'rounds' | 'steps'> & { mostRows: number };

export type TreesRecipe = Pick<
  BoosterJob,
  | 'shape'
  | 'isSymmetric'
  | 'rounds'
  | 'learningRate'
  | 'subsample'
  | 'patience'
  | 'inputShare'
  | 'cutsAtRandom'
  | 'l2'
  | 'restsIdleInputs'
> & {
  /** The trees start from a constant and this share of what the best additive member adds to it. */
  termsShare: number;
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
  /** Whether additive members read the numbers themselves, which take eight times the memory of their bins. */
  fitsLines: boolean;
  terms: TermsRecipe[];
  trees: TreesRecipe[];
}

/** Up to this many cells, even a quick model affords several folds and members. */
const FEW_CELLS = 60_000;
const MOST_CELLS_FOR_LINES = 8e6;
const MOST_TERMS = 10_000;
const WAVES = 10;
/** A tree is shaped by about this many rows at most. */
const SHAPING_ROWS = 50_000;
/** The most whole numbers in the trees of one member. Each takes about 3 bytes of a dict. */
const MOST_WORDS = 280_000;
/** The most that the learning rates of a member's trees add up to. */
const MOST_REACH = 60;

const within = (least: number, most: number, value: number): number => Math.max(least, Math.min(most, value));

/** An additive member for each count of waves, unless the table is too wide for any. */
function termsFor({ rows, features, classCount }: TableSize, waveCounts: readonly number[]): TermsRecipe[] {
  const width = features * freeOutputs(classCount || 1);
  if (width > MOST_TERMS) return [];
  const mostRows = Math.max(1000, Math.floor(1e6 / width));
  const steps = Math.round(within(8, 80, 1.5e6 / (width * Math.min(rows, mostRows))));
  const affordable = width > MOST_TERMS / 5 ? [0] : waveCounts;
  return affordable.map((waves) => ({ waves, skippedStages: 0, rounds: 12, steps, mostRows }));
}

/** A booster of trees with up to so many leaves. `haste` multiplies its learning rate. */
function treesFor({ rows, features, classCount }: TableSize, leaves: number, haste: number): TreesRecipe {
  const maxLeaves = Math.round(leaves);
  const entries = Math.min(MOST_LEAF_ENTRIES, freeOutputs(classCount || 1));
  // A tree is shaped for only some of several classes, so each must move them further.
  const forClasses = classCount > MOST_LEAF_ENTRIES ? 1.6 : classCount > 2 ? 1.3 : 1;
  const learningRate = haste * forClasses * within(0.08, 0.15, 0.125 * (rows / 10_000) ** 0.2);
  const minLeaf = Math.round(within(1, 20, Math.sqrt(rows) / 10));
  return {
    shape: { maxDepth: 10, maxLeaves, minSplit: 2, minLeaf, tries: Infinity, minGain: 0 },
    rounds: Math.min(Math.ceil(MOST_REACH / learningRate), Math.floor(MOST_WORDS / (maxLeaves * (4 + entries)))),
    learningRate,
    subsample: Math.min(0.6, SHAPING_ROWS / rows),
    patience: Math.ceil(2 / learningRate),
    inputShare: Math.min(0.8, 3 / Math.sqrt(features)),
    cutsAtRandom: false,
    l2: classCount > 0 ? 1 : 2,
    termsShare: 0,
  };
}

function symmetricTreesFor(size: TableSize, maxDepth: number, haste: number): TreesRecipe {
  const recipe = treesFor(size, 2 ** maxDepth, haste);
  const shape = { ...recipe.shape, maxDepth, minLeaf: 1 };
  return { ...recipe, shape, isSymmetric: true, subsample: Math.min(0.8, SHAPING_ROWS / size.rows), l2: 1.5 };
}

/** One additive model, and one short booster that corrects it. */
function quickEffort(size: TableSize): Effort {
  const { rows, features, classCount } = size;
  const usual = treesFor(size, 28, 1.35);
  const trees = {
    ...usual,
    shape: { ...usual.shape, minLeaf: Math.min(10, usual.shape.minLeaf) },
    rounds: Math.round(85 * Math.sqrt(freeOutputs(classCount || 1))),
    // A short booster has no later trees to mend a poor split.
    subsample: Math.min(0.6, (1.8 * SHAPING_ROWS) / rows),
    inputShare: features > 30 ? 0.7 : 1,
    restsIdleInputs: true,
    // With all of each input's own effect gone, greedy splits would hardly find what inputs do together.
    termsShare: 0.55,
  };
  return {
    bins: LAST_BIN,
    folds: 1,
    foldsRun: 1,
    heldOutShare: within(0.02, 0.1, 4000 / rows),
    refits: false,
    fitsLines: false,
    terms: termsFor(size, [WAVES]).map((terms) => ({ ...terms, skippedStages: 6, rounds: 1, steps: 5 })),
    trees: [trees],
  };
}

/** A thorough stack aims at the best predictions, and another at good ones soon. */
export function effortFor(size: TableSize, isThorough: boolean): Effort {
  const { rows, features } = size;
  if (!isThorough && rows * features > FEW_CELLS && rows > 5000) return quickEffort(size);
  const leaves = within(4, 24, Math.sqrt(rows) / 4) * Math.max(1, (rows / 20_000) ** 0.25);
  const depth = rows > 50_000 ? 7 : 6;
  const haste = isThorough ? 1 : 2;
  const fitsLines = rows * features <= MOST_CELLS_FOR_LINES;
  const trees = [
    treesFor(size, 1.4 * leaves, haste),
    { ...symmetricTreesFor(size, depth - 1, haste), termsShare: 1 },
    symmetricTreesFor(size, depth, haste),
    { ...treesFor(size, 2 * leaves, 1.2 * haste), cutsAtRandom: true },
  ];
  return {
    bins: Math.round(within(48, LAST_BIN, isThorough ? rows / 2 : 2 * Math.sqrt(rows))),
    folds: rows > 25_000 ? 1 : isThorough ? 5 : 3,
    foldsRun: Math.round(within(2, 5, 6000 / rows)),
    heldOutShare: within(0.05, 0.2, 15_000 / rows),
    refits: true,
    fitsLines,
    terms: termsFor(size, fitsLines ? [0, WAVES] : [WAVES]),
    trees: isThorough ? trees : trees.slice(0, 2),
  };
}
