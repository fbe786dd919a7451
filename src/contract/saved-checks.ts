import { MungeError } from '../base/errors.ts';

/** Refuses a saved model that training could not have written. */
export function expectSaved(holds: unknown, what: string): asserts holds {
  if (holds) return;
  throw new MungeError(
    'INVALID_DICT',
    `A saved model has invalid ${what}. The dict was edited or damaged: restore it, or fit again.`,
  );
}

export const isIndex = (value: unknown, count: number): value is number =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) < count;

export function isListOf(value: unknown, accepts: (item: unknown) => boolean): value is unknown[] {
  if (!Array.isArray(value)) return false;
  for (let i = 0; i < value.length; i++) if (!accepts(value[i])) return false;
  return true;
}

/** JSON writes -0 as 0, so a saved number must never be -0. */
export const unsignedZero = (value: number): number => value + 0;
