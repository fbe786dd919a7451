import { midnightOn, timeOfDay } from './calendar.ts';
import { toClockTime } from './time-zone.ts';

function digitAt(text: string, at: number): number {
  const digit = at < text.length ? text.charCodeAt(at) - 48 : -1;
  return digit >= 0 && digit <= 9 ? digit : Number.NaN;
}

const pairAt = (text: string, at: number): number => digitAt(text, at) * 10 + digitAt(text, at + 1);

/** The offset from UTC that fills the text from `at` on, as `Z`, `+02`, `+0200` or `+02:00`; or `NaN`. */
export function readOffset(text: string, at: number): number {
  const length = text.length - at;
  const sign = text[at];
  if (length === 1) return sign === 'Z' || sign === 'z' ? 0 : Number.NaN;
  const isWellFormed = length === 3 || length === 5 || (length === 6 && text[at + 3] === ':');
  if (!isWellFormed || (sign !== '+' && sign !== '-')) return Number.NaN;
  const size = timeOfDay(pairAt(text, at + 1), length === 3 ? 0 : pairAt(text, text.length - 2), 0);
  return sign === '+' ? size : 0 - size;
}

/** An ISO 8601 date, with or without a time and an offset, as the clock time in `zone`; or `NaN`. */
export function readIsoDate(text: string, zone: string): number {
  const { length } = text;
  if (length < 10 || text[4] !== '-' || text[7] !== '-') return Number.NaN;
  const midnight = midnightOn(pairAt(text, 0) * 100 + pairAt(text, 2), pairAt(text, 5), pairAt(text, 8));
  if (length === 10) return midnight;
  if (length < 16 || text[13] !== ':' || (text[10] !== 'T' && text[10] !== ' ' && text[10] !== 't')) return Number.NaN;

  const hasSeconds = length > 16 && text[16] === ':';
  let time = midnight + timeOfDay(pairAt(text, 11), pairAt(text, 14), hasSeconds ? pairAt(text, 17) : 0);
  let at = hasSeconds ? 19 : 16;
  if (hasSeconds && at < length && (text[at] === '.' || text[at] === ',') && digitAt(text, at + 1) >= 0) {
    for (let place = 100; digitAt(text, ++at) >= 0; place = (place / 10) | 0) time += place * digitAt(text, at);
  }
  if (at >= length) return time;
  return toClockTime(time - readOffset(text, text[at] === ' ' ? at + 1 : at), zone);
}
