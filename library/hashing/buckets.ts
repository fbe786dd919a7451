// The hashing trick: text goes to one of a fixed number of buckets, and no list of levels is kept.
import { md5 } from '@noble/hashes/legacy.js';
import { GAP, is, levelCounts, setting, type TextColumn, type ValuesOf } from '../../src/contract/for-kernels.ts';

const MOST_BUCKETS = 2 ** 31 - 1;

/** A gap is hashed as this text, as in Python Automunge. */
export const GAP_TEXT = 'nan';

export const bucketParams = {
  heuristicMultiplier: setting(is.positive, 2),
  heuristicCap: setting(is.integer(2, MOST_BUCKETS), 1024),
  vocabSize: setting(is.falseOr(is.integer(2, MOST_BUCKETS)), false),
  excludedCharacters: setting(is.listOf(is.text), []),
  salt: setting(is.text, ''),
  hashAlg: setting(is.oneOf('hash', 'md5'), 'hash'),
};

type BucketParams = ValuesOf<typeof bucketParams>;

export interface Buckets extends Pick<BucketParams, 'excludedCharacters' | 'salt' | 'hashAlg'> {
  vocabSize: number;
}

export const bucketTypes = {
  vocabSize: is.integer(2, MOST_BUCKETS),
  excludedCharacters: is.texts,
  salt: is.text,
  hashAlg: bucketParams.hashAlg.type,
};

export function fitBuckets(distinctCount: number, params: BucketParams): Buckets {
  const { heuristicMultiplier, heuristicCap, vocabSize, excludedCharacters, salt, hashAlg } = params;
  const suggested = Math.max(2, Math.min(heuristicCap, Math.floor(distinctCount * heuristicMultiplier)));
  return { vocabSize: vocabSize || suggested, excludedCharacters: [...excludedCharacters], salt, hashAlg };
}

/** The levels that some row holds, and the text of a gap if there is one. */
export function textsInUse(column: TextColumn): string[] {
  const counts = levelCounts(column);
  const texts = column.levels.filter((_, code) => counts[code] > 0);
  if (column.codes.includes(GAP)) texts.push(GAP_TEXT);
  return texts;
}

export function scrub(text: string, excluded: readonly string[]): string {
  let left = text;
  for (const piece of excluded) if (left.includes(piece)) left = left.replaceAll(piece, '');
  return left;
}

/** FNV-1a over UTF-16 units, then MurmurHash3's finaliser to mix the low bits. Saved dicts rely on it: never change it. */
function quickHash(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

const utf8 = new TextEncoder();

/** A number below `count`. */
export function bucketOf(text: string, { salt, hashAlg }: Buckets, count: number): number {
  if (hashAlg === 'hash') return quickHash(salt + text) % count;
  return md5(utf8.encode(salt + text)).reduce((remainder, byte) => (remainder * 256 + byte) % count, 0);
}
