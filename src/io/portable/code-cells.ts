// Cells of text are told apart by their bytes, so that each level is decoded once.
import type { i32 } from './primitives.ts';
import { product, setWord, wordAt } from './primitives.ts';

const GAP = -1;

/** The last one to four bytes of a cell, after its whole words. */
function lastWord(start: i32, length: i32): i32 {
  const before = (length - 1) & ~3;
  return wordAt(start + before) << (32 - 8 * (length - before));
}

function mixed(hash: i32, word: i32): i32 {
  return product(hash ^ (hash >>> 15) ^ word, -2048144789);
}

function hashOf(start: i32, length: i32): i32 {
  let hash = length;
  for (let i = 0; i < length - 4; i += 4) hash = mixed(hash, wordAt(start + i));
  return mixed(mixed(hash, lastWord(start, length)), 0);
}

function isSame(first: i32, second: i32, length: i32): boolean {
  for (let i = 0; i < length - 4; i += 4) if (wordAt(first + i) !== wordAt(second + i)) return false;
  return lastWord(first, length) === lastWord(second, length);
}

/**
 * Gives a code to each row of a column whose code is not yet a gap. It lists the slot of each level's first cell at
 * `firstSlots`, and returns how many there are. `table` is `2 ** tableBits` words of zeros, more than there are rows.
 */
export function codeCells(
  base: i32,
  slots: i32,
  stride: i32,
  rowCount: i32,
  codes: i32,
  firstSlots: i32,
  table: i32,
  tableBits: i32,
): i32 {
  let levelCount = 0;
  for (let row = 0; row < rowCount; row++) {
    const slot = slots + row * stride;
    const escapes = wordAt(slot) >> 31;
    const start = wordAt(slot) ^ escapes;
    const length = wordAt(slot + 4) - start;
    let code = GAP;
    if (length > 0 && wordAt(codes + 4 * row) !== GAP) {
      // Open addressing, in which an entry is one more than a level's code.
      let entry = hashOf(base + start, length) >>> (32 - tableBits);
      for (code = wordAt(table + 4 * entry) - 1; code !== GAP; code = wordAt(table + 4 * entry) - 1) {
        const known = wordAt(firstSlots + 4 * code);
        const knownStart = wordAt(known) ^ escapes;
        const isAlike = knownStart >= 0 && wordAt(known + 4) - knownStart === length;
        if (isAlike && isSame(base + knownStart, base + start, length)) break;
        entry = (entry + 1) & ((1 << tableBits) - 1);
      }
      if (code === GAP) {
        code = levelCount++;
        setWord(firstSlots + 4 * code, slot);
        setWord(table + 4 * entry, levelCount);
      }
    }
    setWord(codes + 4 * row, code);
  }
  return levelCount;
}
