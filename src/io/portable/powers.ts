import { POWER_COUNT, POWERS_OF_TEN } from './addresses.ts';
import type { f64, i32 } from './primitives.ts';
import { doubleAt, setDouble } from './primitives.ts';

/** Each is exact as a double, so that one division by it rounds correctly. */
export function powerOfTen(exponent: i32): f64 {
  return doubleAt(POWERS_OF_TEN + 8 * exponent);
}

export function tablePowers(): void {
  setDouble(POWERS_OF_TEN, 1);
  for (let exponent = 1; exponent < POWER_COUNT; exponent++) {
    setDouble(POWERS_OF_TEN + 8 * exponent, 10 * powerOfTen(exponent - 1));
  }
}
