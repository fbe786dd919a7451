import { DAY, HOUR, MINUTE, SECOND } from './calendar.ts';

/** Offsets are sampled this far apart. No zone has changed its offset and changed it back any faster. */
const SPAN = 4 * DAY;
const LAST_INSTANT = 8.64e15;

/** One zone's offsets from UTC. Intl takes microseconds for each answer, so the answers are kept. */
class ZoneOffsets {
  readonly #format: Intl.DateTimeFormat;
  readonly #atSpanStart = new Map<number, number>();
  readonly #changeInSpan = new Map<number, number>();

  constructor(timeZone: string) {
    this.#format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  }

  at(instant: number): number {
    const span = Math.floor(instant / SPAN);
    const before = this.#startOf(span);
    const after = this.#startOf(span + 1);
    return before === after || instant < this.#changeIn(span) ? before : after;
  }

  #ask(instant: number): number {
    const text = this.#format.format(Math.max(-LAST_INSTANT, Math.min(LAST_INSTANT, instant)));
    const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT([-+−])(\d+):(\d+)(?::(\d+))?/.exec(text) ?? [];
    const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND;
    return sign === '+' ? size : 0 - size;
  }

  #startOf(span: number): number {
    let offset = this.#atSpanStart.get(span);
    if (offset === undefined) {
      offset = this.#ask(span * SPAN);
      this.#atSpanStart.set(span, offset);
    }
    return offset;
  }

  #changeIn(span: number): number {
    const known = this.#changeInSpan.get(span);
    if (known !== undefined) return known;
    let low = span * SPAN;
    let high = low + SPAN;
    while (high - low > SECOND) {
      const middle = low + Math.floor((high - low) / (2 * SECOND)) * SECOND;
      if (this.#ask(middle) === this.#startOf(span)) low = middle;
      else high = middle;
    }
    this.#changeInSpan.set(span, high);
    return high;
  }
}

const zones = new Map<string, ZoneOffsets>();

function offsetsOf(zone: string): ZoneOffsets {
  let offsets = zones.get(zone);
  if (!offsets) {
    offsets = new ZoneOffsets(zone);
    zones.set(zone, offsets);
  }
  return offsets;
}

export function isTimeZone(zone: string): boolean {
  // Intl would take an absent zone for the machine's.
  if (typeof zone !== 'string') return false;
  try {
    return zone === 'UTC' || Boolean(offsetsOf(zone));
  } catch {
    return false;
  }
}

/** The clock time in `zone` at an instant. */
export const toClockTime = (instant: number, zone: string): number =>
  zone === 'UTC' || Number.isNaN(instant) ? instant : instant + offsetsOf(zone).at(instant);

/** The instant of a clock time in `zone`. One that the clocks repeat or skip takes the offset before the change. */
export function toInstant(clockTime: number, zone: string): number {
  if (zone === 'UTC' || Number.isNaN(clockTime)) return clockTime;
  const offsets = offsetsOf(zone);
  const before = offsets.at(clockTime - DAY);
  if (offsets.at(clockTime - before) === before) return clockTime - before;
  const after = offsets.at(clockTime + DAY);
  return clockTime - (offsets.at(clockTime - after) === after ? after : before);
}
