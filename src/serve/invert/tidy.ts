import type { OutputType } from '../../contract/dict-format.ts';
import { type Column, type NumberColumn, numberColumn } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import type { NumberReader } from '../../data/reader/reader-format.ts';
import type { LoadedSource } from '../load/load-side.ts';
import { castNumber } from '../replay/cast.ts';
import { type Run, sourceOutputs } from '../replay/encode-source.ts';

const QUIET_RUN: Run = {
  role: 'test',
  noise: false,
  random: () => () => 0,
  source: () => numberColumn(new Float64Array(0)),
};

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Rounds to significant digits. Arithmetic is ten times as quick as text, and gives the same except near a tie. */
function toDigits(value: number, digits: number): number {
  const scale = POWERS_OF_TEN[digits - 1 - Math.floor(Math.log10(Math.abs(value)))] ?? Number.NaN;
  const whole = Math.round(value * scale);
  const isSafe = Math.abs(value * scale - whole) < 0.49 && Math.abs(whole) > POWERS_OF_TEN[digits - 1];
  return isSafe ? whole / scale : Number(value.toPrecision(digits));
}

/** The values, with those that are still open rounded to decimal places or to significant digits. */
function rounded(values: Float64Array, isOpen: Uint8Array, { decimals = 0, digits = 0 }): Float64Array {
  const result = values.slice();
  const scale = 10 ** decimals;
  for (let row = 0; row < result.length; row++) {
    if (isOpen[row])
      result[row] = digits > 0 ? toDigits(values[row], digits) : Math.round(values[row] * scale) / scale + 0;
  }
  return result;
}

function keepAgreeing(agrees: Uint8Array, expected: Float64Array, found: Float64Array, type: OutputType): void {
  for (let row = 0; row < agrees.length; row++) {
    if (agrees[row] && castNumber(found[row], type, true) !== castNumber(expected[row], type, true)) agrees[row] = 0;
  }
}

/**
 * Undoes the rounding error of an inverse: each number becomes the simplest near it that encodes to the very
 * outputs given. A model's prediction matches none, and stays as it is.
 */
export function tidyNumbers(
  recovered: Column,
  source: LoadedSource,
  { decimals }: NumberReader,
  given: ReadonlyMap<number, Column>,
): NumberColumn {
  const tidy = asNumbers(recovered).values.slice();
  const isOpen = new Uint8Array(tidy.length);
  for (let row = 0; row < tidy.length; row++) {
    if (Number.isFinite(tidy[row])) isOpen[row] = 1;
    else tidy[row] = Number.NaN;
  }
  const gaps = new Uint8Array(tidy.length);
  const roundings = [{ digits: 6 }, { digits: 14 }];
  for (const rounding of decimals === undefined ? roundings : [{ decimals }, ...roundings]) {
    if (!isOpen.includes(1)) break;
    const candidates = rounded(tidy, isOpen, rounding);
    const encoded = sourceOutputs(source, { columns: [numberColumn(candidates)], gaps }, QUIET_RUN, () => true);
    const agrees = isOpen.slice();
    for (const [position, { slot, type }] of source.plan.outputs.entries()) {
      const column = given.get(slot);
      if (column) keepAgreeing(agrees, asNumbers(column).values, asNumbers(encoded[position]).values, type);
    }
    for (let row = 0; row < agrees.length; row++) {
      if (!agrees[row]) continue;
      tidy[row] = candidates[row];
      isOpen[row] = 0;
    }
  }
  return numberColumn(tidy);
}
