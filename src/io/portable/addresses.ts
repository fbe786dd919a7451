// The start of a workspace's memory, which has the same layout in every one.

/** Words in which a routine leaves what it cannot return. */
export const OFFSET = 0;
export const LINE = 4;
export const EXTENT = 8;
export const LOOSE_QUOTES = 12;
export const NUMBER_COUNT = 16;
/** Eight bytes for taking a double apart. */
export const SPARE = 24;

/** For each byte, what it does to a cell. */
export const ROLES = 32;
export const POWERS_OF_TEN = ROLES + 256;
export const POWER_COUNT = 23;
/** Three doubles for each exponent of a float32. */
export const EXPONENT_SCALES = POWERS_OF_TEN + 8 * POWER_COUNT;
/** For each number below 10,000, its four digits as one word, and a bit for each of them that is not 0. */
export const DIGIT_WORDS = EXPONENT_SCALES + 24 * 256;
export const NONZERO_DIGITS = DIGIT_WORDS + 4 * 10000;

/** From here on, the memory is the caller's to lay out. */
export const FREE = 65536;
/** A routine may read or spoil this many bytes after the end of what it is given. */
export const SLACK = 32;
