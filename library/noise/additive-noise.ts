import { asNumbers, is, setting, summarize } from '../../src/contract/for-kernels.ts';
import { changeNumbers } from './overwrite.ts';
import { fitPerturbation, perturb, perturbationParams, perturbationTypes, scalesEachSegment } from './perturbation.ts';
import { defineNoise } from './schedule.ts';

const add = (value: number, amount: number): number => value + amount;

export const additiveNoise = defineNoise({
  input: 'any',
  // DPbx marks what is not positive in its source, yet the z-scores that reach it may be negative.
  gaps: 'exclude',
  params: {
    ...perturbationParams,
    rescaleSigmas: setting(is.boolean, false),
  },
  state: is.shape({ ...perturbationTypes, unit: is.number() }, scalesEachSegment),
  fit(column, params, context) {
    const numbers = asNumbers(column);
    const unit = params.rescaleSigmas ? summarize(numbers.values).deviation : 1;
    return { ...fitPerturbation(numbers, params, context), unit };
  },
  apply: (column, state, context) => [
    changeNumbers(column, (numbers) => perturb(numbers, state, context, { unit: state.unit, add })),
  ],
  invert: ([column]) => column,
});
