import { isRecord } from '../../base/json.ts';
import type { ImputerPlan, InfillTarget, Noise, Round } from '../../contract/infill-format.ts';
import type { Outcome } from '../../contract/model-format.ts';
import { expectSaved, isIndex, isListOf } from '../../contract/saved-checks.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';
import { GAP, levelColumn } from '../../data/columns/column.ts';
import { Predictor } from '../predictors/estimator.ts';
import { checkColumns, type InputReader, loadInputs } from '../predictors/inputs.ts';
import { plausible } from '../predictors/outcome.ts';
import { checkNoise, hashRow, perturb } from './noise.ts';

export const MOST_ITERATIONS = 100;

export function gapRows(column: FeatureColumn): number[] | undefined {
  let rows: number[] | undefined;
  const count = column.kind === 'levels' ? column.codes.length : column.values.length;
  for (let row = 0; row < count; row++) {
    if (column.kind === 'levels' ? column.codes[row] !== GAP : !Number.isNaN(column.values[row])) continue;
    rows ??= [];
    rows.push(row);
  }
  return rows;
}

export function withFills(
  column: FeatureColumn,
  outcome: Outcome,
  rows: number[],
  predictions: number[],
): FeatureColumn {
  if (column.kind !== 'levels') {
    const values = column.values.slice();
    for (let i = 0; i < rows.length; i++) {
      values[rows[i]] =
        'classes' in outcome ? (outcome.classes[predictions[i]] as number) : plausible(outcome, predictions[i]);
    }
    return { kind: column.kind, values };
  }
  const { classes } = outcome as { classes: string[] };
  const codes = column.codes.slice();
  const levels = column.levels.slice();
  const codeOfClass: number[] = [];
  for (let i = 0; i < rows.length; i++) {
    const place = predictions[i];
    if (codeOfClass[place] === undefined) {
      const code = levels.indexOf(classes[place]);
      codeOfClass[place] = code >= 0 ? code : levels.push(classes[place]) - 1;
    }
    codes[rows[i]] = codeOfClass[place];
  }
  return levelColumn(codes, levels);
}

/** The models of one round, ready to run. */
export class RoundFiller {
  readonly #targets: readonly InfillTarget[];
  readonly predictors: Predictor[];

  constructor(round: Round, targets: readonly InfillTarget[], mlCmnd: unknown) {
    expectSaved(isRecord(round) && Array.isArray(round.estimators), 'infill models');
    const readers: InputReader[] = loadInputs(round);
    this.#targets = targets;
    this.predictors = targets.map(({ feature, outcome }, i) => {
      expectSaved(isIndex(feature, round.kinds.length), 'infill targets');
      return new Predictor(round.estimators[i], outcome, round.kinds[feature], readers, mlCmnd);
    });
  }

  /** Fills the gaps of `columns` from `basis`, which is the same rows as the round before left them. */
  fill(columns: readonly FeatureColumn[], basis: readonly FeatureColumn[], noise?: Noise): FeatureColumn[] {
    const filled = columns.slice();
    let hashes: number[] | undefined;
    for (let t = 0; t < this.#targets.length; t++) {
      const { feature, outcome } = this.#targets[t];
      const rows = gapRows(columns[feature]);
      if (!rows) continue;
      const predictions = this.predictors[t].predict(basis, rows);
      if (noise && !this.predictors[t].isConstant) {
        hashes ??= [];
        for (let i = 0; i < rows.length; i++) {
          hashes[rows[i]] ??= hashRow(noise, columns, rows[i]);
          predictions[i] = perturb(noise, outcome, feature, hashes[rows[i]], predictions[i]);
        }
      }
      filled[feature] = withFills(columns[feature], outcome, rows, predictions);
    }
    return filled;
  }
}

/** `mlCmnd` supplies the `customML` functions, which a dict never holds. */
export function loadImputer(plan: ImputerPlan, mlCmnd?: Record<string, unknown>): Imputer {
  expectSaved(isRecord(plan) && isListOf(plan.targets, isRecord) && isListOf(plan.scores, isRecord), 'infill targets');
  const { targets, later, noise } = plan;
  const first = new RoundFiller(plan.first, targets, mlCmnd);
  const { kinds } = plan.first;
  const rounds = [first];
  if (later !== undefined) {
    const filler = new RoundFiller(later, targets, mlCmnd);
    expectSaved(isIndex(later.repeats, MOST_ITERATIONS) && later.kinds.join() === kinds.join(), 'iterations');
    for (let i = 0; i < later.repeats; i++) rounds.push(filler);
  }
  if (noise !== undefined) checkNoise(noise, kinds.length);
  return {
    fill(columns) {
      checkColumns(kinds, columns);
      let filled = columns;
      for (let i = 0; i < rounds.length - 1; i++) filled = rounds[i].fill(columns, filled);
      return rounds[rounds.length - 1].fill(columns, filled, noise);
    },
  };
}

export interface Imputer {
  /** Takes the features' columns in their fitted order, and returns them with each target's gaps filled. */
  fill(columns: readonly FeatureColumn[]): FeatureColumn[];
}
