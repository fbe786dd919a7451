const CONTROLS = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Text with the characters spelled out that would steer a terminal or reorder a line, but for those in `kept`. */
export const printable = (text: string, kept = ''): string =>
  text.replace(CONTROLS, (character) => (kept.includes(character) ? character : escaped(character)));
