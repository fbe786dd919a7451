// A spreadsheet runs a cell that begins with one of these signs, unless an apostrophe comes first. Text that
// already has apostrophes there gets one more, so that reading can always take one off.
const FORMULA = /^'*[=+\-@\t\r]/;
const HARMLESS = /^'*([+-]+|[+-]\p{Sc}?\.?\d[\d.,]*(e[+-]?\d+)?%?|-Infinity)$/iu;

const needsGuard = (text: string): boolean => FORMULA.test(text) && !HARMLESS.test(text);

export const guarded = (text: string): string => (needsGuard(text) ? `'${text}` : text);

export const unguarded = (text: string): string => (text[0] === "'" && needsGuard(text) ? text.slice(1) : text);
