import { MungeError, show } from './errors.ts';

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Sets an own property even where the key is `__proto__`, since keys are users' text. */
export function setOwn<T>(target: Record<string, T>, key: string, value: T): void {
  if (key !== '__proto__') target[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

export const getOwn = <T>(source: Readonly<Record<string, T>>, key: string): T | undefined =>
  Object.hasOwn(source, key) ? source[key] : undefined;

/** A copy as it would come back from a file, so that a fresh dict and a saved one cannot differ. */
export const asSaved = <T>(value: T): T =>
  JSON.parse(
    JSON.stringify(value, function (this: Record<string, unknown>, key, item) {
      const original = this[key];
      const isPlain =
        typeof original === 'object'
          ? original === null ||
            Array.isArray(original) ||
            [Object.prototype, null].includes(Object.getPrototypeOf(original))
          : typeof original !== 'function' &&
            typeof original !== 'bigint' &&
            (typeof original !== 'number' || Number.isFinite(original));
      if (isPlain) return item;
      const found = typeof original === 'object' ? `a ${original?.constructor.name}` : show(original);
      throw new MungeError(
        'TRANSFORM_FAILED',
        `The state to be saved holds ${found} at ${show(key)}. It must be plain JSON, with finite numbers.`,
      );
    }),
  );

/** Derives something from an object once, such as a lookup table from a saved state. */
export function oncePer<Key extends object, Value>(derive: (key: Key) => Value): (key: Key) => Value {
  const derived = new WeakMap<Key, Value>();
  return (key) => {
    let value = derived.get(key);
    if (value === undefined) {
      value = derive(key);
      derived.set(key, value);
    }
    return value;
  };
}
