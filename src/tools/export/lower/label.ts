// `predict` for an export: from the returned features to the label in its original form.
import { show } from '../../../base/errors.ts';
import { type Expr, of, weightedSum } from '../../../contract/expression.ts';
import type { FinalModel, Join, Model } from '../../../contract/model-format.ts';
import { type Cell, numberColumn } from '../../../data/columns/column.ts';
import { levelText } from '../../../data/columns/convert.ts';
import { classesOf, type Label } from '../../../serve/final-model/predict.ts';
import { routesToSource } from '../../../serve/invert/recover.ts';
import type { LoadedDict } from '../../../serve/load/load-dict.ts';
import type { LoadedSource } from '../../../serve/load/load-side.ts';
import type { ProgramFeature, ProgramLabel } from '../program.ts';
import { numbersIn } from './features.ts';
import { bestClass, faultOf, modelInput, predictedNumber, scoresOf } from './predictors.ts';
import { loweringOf, lowerTree } from './steps.ts';
import { cast, type Findings, type Value } from './values.ts';

const WITHOUT_MODEL = 'or export a dict from automunge, which has no model';

function modelColumns(
  { features: names, joins }: FinalModel,
  features: readonly ProgramFeature[],
  findings: Findings,
): Value[] {
  const returned = new Map(features.map(({ name, value }) => [name, value]));
  const numbers = (place: number): Expr => numbersIn(returned.get(names[place]), findings);
  const joined = (join: Join): Expr => {
    if ('columns' in join) return weightedSum(join.columns.map(numbers), join.weights);
    return join.gap === undefined
      ? numbers(join.column)
      : numbers(join.column).keepIf(numbers(join.gap).equals(1).not());
  };
  return (joins ?? names.map((_, column) => ({ column }))).map((join) => ({ kind: 'number', formula: joined(join) }));
}

function typedClasses(labels: readonly Cell[]): NonNullable<ProgramLabel['classes']> {
  if (labels.every((label) => typeof label === 'boolean')) return [...labels];
  const isNumber = (label: Cell): boolean =>
    typeof label === 'number' || (typeof label === 'bigint' && Number.isSafeInteger(Number(label)));
  return labels.every(isNumber) ? labels.map(Number) : labels.map(levelText);
}

function lowerClasses(labels: readonly Label[], { outcome }: Model, modelled: Expr[] | undefined): ProgramLabel {
  const { classes: places, counts } = outcome as { classes: number[]; counts: number[] };
  const scores = modelled ?? counts.map(of);
  const total = weightedSum(scores);
  const shares = scores.map((score) => score.over(total.keepIf(total.above(0))).orElse(1 / scores.length));
  return {
    value: bestClass(scores).pick(places),
    classes: typedClasses(labels as Cell[]),
    probabilities: labels.map((_, place) => shares[places.indexOf(place)] ?? of(0)),
  };
}

/** The way from an output back to the source, if each step on it has an inverse that can be written. */
function inverseOf(source: LoadedSource, from: number, encoded: Expr): Expr | undefined {
  let [slot, value] = [from, encoded];
  while (slot > 0) {
    const step = source.steps.find(({ firstSlot, step }) => firstSlot === slot && step.names.length === 1)?.step;
    const invert = step && !step.code ? loweringOf(step.kernel)?.invert : undefined;
    if (!step || !invert) return undefined;
    [slot, value] = [step.inputs[0], invert(value, step.state)];
  }
  return value;
}

function toSixDigits(value: Expr): Expr {
  const places = of(5).minus(value.abs().call('log10').floor()).orElse(0).clamp(-22, 22);
  const scale = places.abs().pick(Array.from({ length: 23 }, (_, power) => Number(`1e${power}`)));
  return places.below(0).choose(value.over(scale).round().times(scale), value.times(scale).round().over(scale));
}

function lowerNumber(
  loaded: LoadedDict,
  returnedName: string,
  predicted: Expr,
  findings: Findings,
): ProgramLabel | undefined {
  const { sources, plan } = loaded.labels;
  const [source] = sources;
  const [reader] = source.plan.readers;
  const from = plan.columns.find(({ name }) => name === returnedName)?.from;
  const output = source.plan.outputs.find(({ name }) => name === from);
  const isNumber = reader.type === 'number' || (reader.type === 'raw' && reader.storage === 'number');
  if (!output || !isNumber || sources.length > 1) return undefined;
  const { slot, type } = output;
  if (!routesToSource(source, new Map([[slot, numberColumn(new Float64Array(0))]]))[0]) return undefined;
  const encoded = cast({ kind: 'number', formula: predicted }, type, false);
  const value = inverseOf(source, slot, encoded);
  if (!value || reader.type !== 'number') return value && { value };
  if (reader.clock?.pattern || reader.storage === 'date') {
    const message = `The label ${show(reader.column)} comes as a number of ${reader.clock ? 'seconds' : 'milliseconds'}, where predict spells it out.`;
    findings.warn({ code: 'CHANGED_TYPE', message, column: reader.column });
  }
  // As `tidyNumbers`: the simplest number that encodes to the very prediction.
  const scale = 10 ** (reader.decimals ?? 0);
  const candidates = [
    ...(reader.decimals === undefined ? [] : [value.times(scale).round().over(scale)]),
    toSixDigits(value),
  ];
  const encodes = (formula: Expr): Expr =>
    cast(lowerTree(source, [{ kind: 'number', formula }], of(0), { ...findings, warn() {} })(slot), type, true);
  return {
    value: candidates.reduceRight((rougher, tidy) => encodes(tidy).equals(encoded).choose(tidy, rougher), value),
  };
}

export function lowerLabel(
  loaded: LoadedDict,
  finalModel: FinalModel,
  features: readonly ProgramFeature[],
  findings: Findings,
): ProgramLabel | undefined {
  const { targets } = finalModel;
  const { name: column, category } = loaded.labels.plan.sources[0];
  const refuse = (reason: string): undefined => void findings.refuse({ column, category, reason });
  if (targets.length > 1 || loaded.labels.sources.length > 1) {
    return refuse(
      `The model has several labels, or one in several parts, as a date is. Train it on one label of numbers or classes, ${WITHOUT_MODEL}.`,
    );
  }
  const [{ model, columns }] = targets;
  const { estimator, outcome } = model;
  const fault = faultOf(estimator);
  if (fault) return refuse(`Its model ${fault}. Train with the default learner, ${WITHOUT_MODEL}.`);
  const values = modelColumns(finalModel, features, findings);
  const inputs = model.inputs.map((input) => modelInput(input, values));
  if (estimator.ensembles.length > 0 && estimator.inputs.some((place) => !inputs[place].value.isExact)) {
    const message =
      'The model reads features whose last bit varies by engine, so a row that lies exactly on a threshold may take the other branch. Fit with floatprecision 32, which rounds that away.';
    findings.warn({ code: 'INEXACT_BOUNDARY', message });
  }
  const scores = scoresOf(estimator, outcome, inputs, of(1));
  const labels = classesOf(loaded);
  const noInverse = `The inverse of its encoding cannot be exported. Assign the label lbnb or lbor, ${WITHOUT_MODEL}.`;
  if (labels) return labels.includes(null) ? refuse(noInverse) : lowerClasses(labels, model, scores);
  const predicted =
    'classes' in outcome ? bestClass(scores).pick(outcome.classes as number[]) : predictedNumber(outcome, scores);
  return lowerNumber(loaded, columns[0], predicted, findings) ?? refuse(noInverse);
}
