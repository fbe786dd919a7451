import { MungeError, messageOf, show } from '../../base/errors.ts';
import { isRecord } from '../../base/json.ts';
import { matchKey } from '../../base/settings.ts';
import type { CustomModel, Outcome } from '../../contract/model-format.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';
import type { InputReader } from './inputs.ts';

/** Gives a number, or the place of a class, for each row. `model` has been through JSON. */
export type CustomPredict = (features: number[][], model: never, commands: never) => ArrayLike<number | string>;

export const customFeatures = (
  readers: readonly InputReader[],
  columns: readonly FeatureColumn[],
  rows: ArrayLike<number>,
): number[][] => Array.from(rows, (row) => readers.map((reader) => reader.number(columns, row)));

function entryOf(record: unknown, name: string): unknown {
  if (!isRecord(record)) return undefined;
  return Object.entries(record).find(([key, value]) => value !== undefined && matchKey(key, [name]))?.[1];
}

/** Finds a user's function in `mlCmnd`, and gives whatever it throws a name. */
export function customFunction<F extends (...parameters: never[]) => unknown>(
  mlCmnd: unknown,
  outcome: Outcome,
  action: 'Train' | 'Predict',
): F {
  const name = `customMl${'classes' in outcome ? 'Classifier' : 'Regressor'}${action}`;
  const found = entryOf(entryOf(mlCmnd, 'customMl'), name);
  if (typeof found !== 'function') {
    throw new MungeError(
      'MISSING_CODE',
      `A customML model needs the function mlCmnd.customMl.${name}, and a dict never holds code. Pass it in the mlCmnd option (--plugin).`,
    );
  }
  return ((...parameters) => {
    try {
      return found(...parameters);
    } catch (cause) {
      throw new MungeError('TRANSFORM_FAILED', `${name} threw: ${messageOf(cause)}`, { cause });
    }
  }) as F;
}

export function predictCustom(
  predict: CustomPredict,
  { model, commands }: CustomModel,
  outcome: Outcome,
  features: number[][],
): number[] {
  const refuse = (got: unknown, expected: string): never => {
    throw new MungeError(
      'TRANSFORM_FAILED',
      `A customML predict function gave ${show(got)}. It must give ${expected}.`,
    );
  };
  const answers = predict(features, model as never, commands as never);
  if (answers?.length !== features.length) refuse(answers, `a list of ${features.length}, one for each row`);
  return Array.from(answers, (answer) => {
    const value = typeof answer === 'string' && answer !== '' ? Number(answer) : answer;
    if (typeof value !== 'number' || !Number.isFinite(value)) return refuse(answer, 'finite numbers');
    if ('classes' in outcome && outcome.classes[value] === undefined) {
      refuse(answer, `class numbers from 0 to ${outcome.classes.length - 1}`);
    }
    return value;
  });
}
