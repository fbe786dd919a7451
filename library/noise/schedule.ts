// Which rows get noise: in which role, and at what rate.
import {
  type ApplyContext,
  type FitContext,
  type InputKind,
  is,
  type Kernel,
  type Random,
  type Role,
  rowRange,
  type Settings,
  setting,
  type ValuesOf,
  type ValueType,
} from '../../src/contract/for-kernels.ts';
import { type Sampled, sample, sampled } from './sampled.ts';

/** The type of a test parameter for which `null` means "as in training". */
export const orAsInTraining = <T>(type: ValueType<T>): ValueType<T | null> => is.either(type, is.oneOf(null));

export const scheduleParams = {
  trainnoise: setting(is.boolean, true),
  testnoise: setting(is.boolean, false),
  flipProb: setting(sampled(0, 1), 0.03),
  testFlipProb: setting(orAsInTraining(sampled(0, 1)), 0.01),
  retainBasis: setting(is.boolean, false),
};

/** The settings of each role, or `null` for one that gets no noise. */
export type Schedule<Extra = unknown> = Record<Role, (Extra & { flipProb: Sampled }) | null>;

/** `extra` types what a role's settings hold beside `flipProb`. */
export function savedSchedule<Extra extends Record<string, ValueType<unknown>>>(extra: Extra) {
  const settings = is.nullOr(is.shape({ ...extra, flipProb: sampled() }));
  return is.shape({ train: settings, test: settings });
}

/** Under `retainBasis`, draws a sampled parameter for good. */
export type Settle = (value: Sampled) => Sampled;

export function fitSchedule<Extra>(
  params: ValuesOf<typeof scheduleParams>,
  { random }: FitContext,
  settingsFor: (settle: Settle) => Record<Role, Extra>,
): Schedule<Extra> {
  const settle: Settle = (value) => (params.retainBasis ? sample(value, random) : value);
  const { train, test } = settingsFor(settle);
  const flipProb = settle(params.flipProb);
  const testFlipProb = settle(params.testFlipProb ?? flipProb);
  return {
    train: params.trainnoise && flipProb !== 0 ? { ...train, flipProb } : null,
    test: params.testnoise && testFlipProb !== 0 ? { ...test, flipProb: testFlipProb } : null,
  };
}

/** The settings for this call, or `null` if it gets no noise. */
export const scheduled = <Extra>(schedule: Schedule<Extra>, { role, noise }: ApplyContext): Schedule<Extra>[Role] =>
  noise ? schedule[role] : null;

/** Picks each row independently. It draws the distance to the next pick, so that the rows between cost nothing. */
export function pickRows(rowCount: number, flipProb: Sampled, random: Random): Int32Array {
  const chance = sample(flipProb, random);
  if (chance >= 1) return rowRange(0, rowCount);
  if (chance <= 0) return new Int32Array(0);
  const logMiss = Math.log1p(-chance);
  const skip = (): number => Math.floor(Math.log1p(-random()) / logMiss);
  const rows: number[] = [];
  for (let row = skip(); row < rowCount; row += 1 + skip()) rows.push(row);
  return Int32Array.from(rows);
}

/** A kernel that draws random numbers just where its schedule says. Noise cannot be taken off, so inversion keeps it. */
export const defineNoise = <Input extends InputKind, Params extends Settings, State extends { schedule: Schedule }>(
  kernel: Kernel<Input, Params, State>,
): Kernel<Input, Params, State> => ({
  lossless: true,
  needsRows: ({ schedule }, role) => schedule[role] !== null,
  ...kernel,
});
