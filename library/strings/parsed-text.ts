import { asText, type Column, GAP, levelColumn, mapLevels, type TextColumn } from '../../src/contract/for-kernels.ts';

/** The level that gaps become, so that an encoding after the parse counts them like any other. */
export const GAP_TEXT = 'nan';

/** Replaces each entry with a part of it, or with a gap for `null`. Gaps become `gapText`, if there is one. */
export function parseEntries(column: TextColumn, parse: (text: string) => string | null, gapText?: string): TextColumn {
  const parsed = mapLevels(column, parse);
  if (gapText === undefined || !column.codes.includes(GAP)) return parsed;
  const levels = parsed.levels.includes(gapText) ? parsed.levels : [...parsed.levels, gapText];
  const gapCode = levels.indexOf(gapText);
  return levelColumn(
    parsed.codes.map((code, row) => (column.codes[row] === GAP ? gapCode : code)),
    levels,
  );
}

/** Undoes `parseEntries`, given a text that parses to each part. */
export const restoreEntries = (
  column: Column,
  restore: (part: string) => string | null,
  gapText?: string,
): TextColumn => mapLevels(asText(column), (part) => (part === gapText ? null : restore(part)));
