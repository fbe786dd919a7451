// `imputeSources` for an export.
import { type Expr, of } from '../../../contract/expression.ts';
import type { ImputerPlan, Round } from '../../../contract/infill-format.ts';
import type { Outcome } from '../../../contract/model-format.ts';
import { cellsOf } from '../../../data/columns/column.ts';
import { asText } from '../../../data/columns/convert.ts';
import type { LoadedSide, LoadedSource } from '../../../serve/load/load-side.ts';
import { bestClass, faultOf, modelInput, predictedNumber, scoresOf } from './predictors.ts';
import type { ReadSource } from './read.ts';
import { type Findings, gapsOf, isListed, type Value } from './values.ts';

const roundsOf = ({ first, later }: ImputerPlan): Round[] => [
  first,
  ...Array<Round>(later?.repeats ?? 0).fill(later as Round),
];

/** The levels of a source that its infill models read or predict. */
export function modelLevels(side: LoadedSide, source: LoadedSource): string[] {
  return side.plan.imputers.flatMap(({ sources, plan }) => {
    const feature = sources.indexOf(source.plan.name);
    const inputs = [plan.first, ...(plan.later ? [plan.later] : [])].flatMap((round) => round.inputs);
    const outcome = plan.targets.find((target) => target.feature === feature)?.outcome;
    return [
      ...inputs.flatMap((input) => (input.feature === feature && 'levels' in input ? input.levels : [])),
      ...(outcome && 'classes' in outcome ? outcome.classes.filter((each) => typeof each === 'string') : []),
    ];
  });
}

/** A prediction's last bit varies by engine, but it is no likelier to lie on a boundary than beside it. */
function withFills(value: Value, isGap: Expr, outcome: Outcome, scores: readonly Expr[] | undefined): Value {
  if (isListed(value)) {
    const rowOf = new Map(cellsOf(asText(value.column)).map((level, row) => [level, row]));
    const rows = ('classes' in outcome ? outcome.classes : []).map((level) => rowOf.get(level) as number);
    return { column: value.column, place: isGap.choose(bestClass(scores).pick(rows).takenAsExact(), value.place) };
  }
  if ('classes' in outcome)
    return {
      ...value,
      formula: value.formula.orElse(
        bestClass(scores)
          .pick(outcome.classes as number[])
          .takenAsExact(),
      ),
    };
  const { min, max, step } = outcome;
  const predicted = predictedNumber(outcome, scores);
  const plausible = (step > 0 ? predicted.over(step).round().times(step) : predicted).clamp(min, max);
  return { ...value, formula: value.formula.orElse(plausible.takenAsExact()) };
}

/** Each source that has a model, with its gaps filled. */
export function lowerInfill(
  side: LoadedSide,
  read: ReadonlyMap<LoadedSource, ReadSource>,
  findings: Findings,
): Map<LoadedSource, Value> {
  const imputed = new Map<LoadedSource, Value>();
  for (const [at, { plan }] of side.plan.imputers.entries()) {
    const sources = side.imputers[at].positions.map((position) => side.sources[position]);
    const columns = sources.map(
      (source): Value => read.get(source)?.columns[0].valid ?? { kind: 'number', formula: of(Number.NaN) },
    );
    let filled = columns;
    for (const { inputs, estimators } of roundsOf(plan)) {
      const basis = inputs.map((input) => modelInput(input, filled));
      filled = [...columns];
      for (const [target, { feature, outcome }] of plan.targets.entries()) {
        // A source that has been refused was not read.
        if (!read.has(sources[feature])) continue;
        const { name: column, category } = sources[feature].plan;
        const fault = faultOf(estimators[target]);
        const isGap = gapsOf(columns[feature]);
        if (fault)
          findings.refuse({
            column,
            category,
            reason: `Its infill model ${fault}. Fit with the default learner, or with other trees.`,
          });
        else
          filled[feature] = withFills(
            columns[feature],
            isGap,
            outcome,
            scoresOf(estimators[target], outcome, basis, isGap),
          );
      }
    }
    for (const [feature, source] of sources.entries()) if (source.isImputed) imputed.set(source, filled[feature]);
    const isNoisy = plan.targets.some(
      ({ outcome }) => plan.noise?.['classes' in outcome ? 'classShare' : 'numberShare'],
    );
    if (isNoisy) {
      const message =
        'The export fills gaps without the noise that postmunge adds to a share of them. For the same numbers from both, fit with mlCmnd: { stochasticImputeNumeric: false, stochasticImputeCategoric: false }.';
      findings.warn({ code: 'NOISE_LEFT_OUT', message });
    }
  }
  return imputed;
}
