import { EXTENT, LINE, LOOSE_QUOTES, OFFSET, ROLES } from './addresses.ts';
import type { i32 } from './primitives.ts';
import { byteAt, marksWithin, nextStop, setWord, trailingZeros, wordAt } from './primitives.ts';

const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const QUOTE = 34;
const BACKSLASH = 92;

export const ENDS_CELL = 1;
export const PADS_CELL = 2;

/** The bits of a dialect. */
export const IS_LAST = 1;
export const HAS_BACKSLASHES = 2;
export const JOINS_BLANKS = 4;

/** A quote is never closed. The word `LINE` counts the row's lines before it. */
export const UNCLOSED_QUOTE = -1;
export const NO_ROOM = -2;

function roleAt(at: i32): i32 {
  return byteAt(ROLES + byteAt(at));
}

/** Whether an odd number of backslashes comes before the byte, which follows an opening quote. */
function isEscaped(at: i32): boolean {
  let start = at;
  while (byteAt(start - 1) === BACKSLASH) start--;
  return ((at - start) & 1) === 1;
}

function afterBlanks(from: i32): i32 {
  let at = from;
  while (byteAt(at) === SPACE || byteAt(at) === TAB) at++;
  return at;
}

/**
 * Notes the cells from `from` on that end in the delimiter and have no quote or blank at either end, as most have none.
 * They are found 32 bytes at a time. It returns the slot after them, and may fill 32 beyond `slotLimit`.
 */
function scanPlainCells(base: i32, from: i32, slots: i32, slotLimit: i32, delimiter: i32): i32 {
  let slot = slots;
  let start = from - base;
  let beginsCell = 1;
  for (let at = from; slot < slotLimit; at += 31) {
    const delimiters = marksWithin(at, delimiter, delimiter);
    const blanksOrQuotes = marksWithin(at, SPACE, QUOTE) & ((delimiters << 1) | beginsCell | (delimiters >>> 1));
    const unusual = (marksWithin(at, 0, RETURN) & ~delimiters) | blanksOrQuotes;
    // The last byte is looked at again as the first of the next 32, when the one after it is known.
    for (let ends = delimiters & ~unusual & (unusual - 1) & 0x7fffffff; ends !== 0; ends &= ends - 1) {
      const end = at - base + trailingZeros(ends);
      setWord(slot, start);
      setWord(slot + 4, end);
      slot += 8;
      start = end + 1;
    }
    if (unusual !== 0) break;
    beginsCell = (delimiters >>> 30) & 1;
  }
  return slot;
}

function unclosedQuote(line: i32): i32 {
  setWord(LINE, line);
  return UNCLOSED_QUOTE;
}

/**
 * Scans the row that begins at the word `OFFSET` among the bytes from `base` to `limit`, where a line feed must follow
 * them. It notes the bounds of the cells from `slots` on and returns their count, or 0 if there is no whole row.
 */
export function scanRow(base: i32, limit: i32, slots: i32, slotLimit: i32, delimiter: i32, dialect: i32): i32 {
  const isLast = (dialect & IS_LAST) !== 0;
  const hasBackslashes = (dialect & HAS_BACKSLASHES) !== 0;
  const joinsBlanks = (dialect & JOINS_BLANKS) !== 0;
  let at = base + wordAt(OFFSET);
  let line = 0;
  let slot = slots;
  let filledSlots = slots;
  let looseQuotes = 0;
  if (at >= limit) return 0;
  if (joinsBlanks) at = afterBlanks(at);
  for (; ; at++) {
    const plainSlots =
      joinsBlanks || byteAt(at) === QUOTE ? slot : scanPlainCells(base, at, slot, slotLimit - 8 * 32, delimiter);
    if (plainSlots > slot) {
      let filled = plainSlots;
      while (filled > slot && wordAt(filled - 8) === wordAt(filled - 4)) filled -= 8;
      if (filled > slot) filledSlots = filled;
      slot = plainSlots;
      at = base + wordAt(slot - 4) + 1;
    }
    while (roleAt(at) === PADS_CELL) at++;
    const first = at;
    let start = at - base;
    let end = -1;
    if (byteAt(at) === QUOTE) {
      const firstLine = line;
      let hasQuotes = hasBackslashes;
      for (at = nextStop(at + 1, QUOTE); at < limit; at = nextStop(at + 1, QUOTE)) {
        const byte = byteAt(at);
        const next = byteAt(at + 1);
        if (byte === QUOTE) {
          if (hasBackslashes && isEscaped(at)) continue;
          if (next !== QUOTE) break;
          hasQuotes = true;
          at++;
        } else if (byte === LINE_FEED || (byte === RETURN && next !== LINE_FEED)) line++;
      }
      if (at >= limit) return isLast ? unclosedQuote(firstLine) : 0;
      const closing = at++;
      while (roleAt(at) === PADS_CELL) at++;
      if (roleAt(at) === ENDS_CELL) {
        start = hasQuotes ? ~(start + 1) : start + 1;
        end = closing;
        filledSlots = slot + 8;
      } else {
        if (line > firstLine) return unclosedQuote(firstLine);
        for (let within = first; within < closing; within++) {
          if (byteAt(within) === delimiter) return unclosedQuote(firstLine);
        }
        // The cell merely begins with a quoted word, and is read as it stands.
        looseQuotes++;
      }
    }
    if (end < 0) {
      at = nextStop(at, delimiter);
      while (roleAt(at) !== ENDS_CELL) at++;
      end = at;
      while (roleAt(end - 1) === PADS_CELL && end > first) end--;
      filledSlots = end > first ? slot + 8 : filledSlots;
    }
    if (slot >= slotLimit) return NO_ROOM;
    setWord(slot, start);
    setWord(slot + 4, end - base);
    slot += 8;
    if (joinsBlanks) {
      at = afterBlanks(at);
      if (roleAt(at) === ENDS_CELL) break;
      at--;
    } else if (byteAt(at) !== delimiter) break;
  }
  const mayGoOn = at >= limit || (at + 1 === limit && byteAt(at) === RETURN);
  if (mayGoOn && !isLast) return 0;
  if (byteAt(at) === RETURN && byteAt(at + 1) === LINE_FEED) at++;
  setWord(OFFSET, (at < limit ? at + 1 : limit) - base);
  setWord(LINE, line + 1);
  setWord(EXTENT, (filledSlots - slots) >> 3);
  setWord(LOOSE_QUOTES, looseQuotes);
  return (slot - slots) >> 3;
}
