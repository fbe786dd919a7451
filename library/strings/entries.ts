import { GAP, is, oncePer, setting, type TextColumn } from '../../src/contract/for-kernels.ts';

/** The texts that some row holds, in order of first appearance. */
export function entriesOf({ codes, levels }: TextColumn): string[] {
  const isSeen = new Uint8Array(levels.length);
  const entries: string[] = [];
  for (let i = 0; i < codes.length; i++) {
    if (codes[i] === GAP || isSeen[codes[i]]) continue;
    isSeen[codes[i]] = 1;
    entries.push(levels[codes[i]]);
  }
  return entries;
}

export const testSameAsTrain = setting(is.boolean, false);

/** The state of a kernel that takes `testSameAsTrain`. */
export interface Restricted {
  /** If present, no other entry is parsed. */
  only?: string[];
}

export const restrictedTypes = { only: is.optional(is.texts) };

export const restrictTo = (entries: string[], isRestricted: boolean): Restricted =>
  isRestricted ? { only: entries } : {};

export const mayParse = oncePer(({ only }: Restricted): ((text: string) => boolean) => {
  const known = only && new Set(only);
  return (text) => known?.has(text) ?? true;
});
