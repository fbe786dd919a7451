// Text that must stay text in every dialect.
import { repeat } from '../../support/tables.js';

export const AWKWARD_TEXTS = [
  "x'); DROP TABLE t; --",
  'back\\slash',
  'ends in \\',
  "\\'",
  'say "hi"',
  'tick`',
  'two\nlines',
  '/* open',
  // biome-ignore lint/suspicious/noTemplateCurlyInString: Spark would replace this with the variable's value.
  '${env:HOME}',
  '$1 ? {name} %s',
  '[a-z]+ (.*)',
  '__proto__',
  'Süd 😀',
  'NULL',
];

/** Each text is a level of a wide column and of a narrow one, a class, and the name of a column. */
export function awkwardTable() {
  const levels = repeat(AWKWARD_TEXTS);
  return {
    order: levels.map((_, row) => row),
    select: levels,
    from: levels.map((_, row) => AWKWARD_TEXTS[row % 4]),
    ...Object.fromEntries(AWKWARD_TEXTS.map((name, at) => [name, levels.map((_, row) => (row * (at + 1)) % 11)])),
    class: levels,
  };
}

export const AWKWARD_OPTIONS = {
  labelsColumn: 'class',
  trainIdColumn: 'order',
  assigncat: { text: 'select', ordl: 'from' },
  floatprecision: 32,
};
