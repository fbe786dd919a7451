import { type Column, type NumberColumn, numberColumn } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import { mapNumbers } from '../../data/columns/map.ts';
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
  const raw = mapNumbers(asNumbers(recovered), (value) => (Number.isFinite(value) ? value : Number.NaN));
  const roundTo = (value: number, scale: number): number => Math.round(value * scale) / scale + 0;
  const roundings = [
    ...(decimals === undefined ? [] : [(value: number): number => roundTo(value, 10 ** decimals)]),
    ...[6, 14].map((digits) => (value: number) => toDigits(value, digits)),
  ];
  const tidy = raw.values.slice();
  const isSettled = Uint8Array.from(tidy, (value) => Number(Number.isNaN(value)));
  const gaps = new Uint8Array(tidy.length);
  for (const round of roundings) {
    if (!isSettled.includes(0)) break;
    const candidates = tidy.map((value, row) => (isSettled[row] ? value : round(value)));
    const encoded = sourceOutputs(source, { columns: [numberColumn(candidates)], gaps }, QUIET_RUN, () => true);
    const agrees = new Uint8Array(tidy.length).fill(1);
    for (const [position, { slot, type }] of source.plan.outputs.entries()) {
      const column = given.get(slot);
      if (!column) continue;
      const [expected, found] = [column, encoded[position]].map((each) => asNumbers(each).values);
      for (let row = 0; row < agrees.length; row++) {
        if (castNumber(found[row], type, true) !== castNumber(expected[row], type, true)) agrees[row] = 0;
      }
    }
    for (let row = 0; row < agrees.length; row++) {
      if (!agrees[row]) continue;
      tidy[row] = candidates[row];
      isSettled[row] = 1;
    }
  }
  return numberColumn(tidy);
}
