// What the generated pages have in common.

/** Keeps text from being read as a tag. */
export const prose = (text) => text.replace(/`[^`]*`|</g, (found) => (found === '<' ? '&lt;' : found));
export const code = (text) => `\`${text}\``;

export const list = (items) => items.map((item) => `- ${item}`).join('\n');

/** A link to a heading of the same page. */
export const link = (heading, text = heading) =>
  `[${text}](#${heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-')})`;

export const page = (title, source, blocks) =>
  `${[`# ${title}`, `<!-- Generated from ${source} by \`npm run docs\`. -->`, ...blocks].filter(Boolean).join('\n\n')}\n`;

/** Node 20 lacks `Map.groupBy`. */
export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}
