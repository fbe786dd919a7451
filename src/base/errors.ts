import { distance } from 'fastest-levenshtein';
import type { ErrorCode } from './codes.ts';

export type { ErrorCode };

export interface ErrorContext {
  column?: string;
  category?: string;
  cause?: unknown;
}

/** Every failure that mungetree reports. The message names the place, the cause and the remedy. */
export class MungeError extends Error {
  override readonly name = 'MungeError';
  readonly code: ErrorCode;
  readonly column?: string;
  readonly category?: string;

  constructor(code: ErrorCode, message: string, { column, category, cause }: ErrorContext = {}) {
    const needsColumn =
      column !== undefined && !message.replaceAll('Column ', 'column ').includes(`column ${show(column)}`);
    const place = [needsColumn && `column ${show(column)}`, category && `category ${category}`].filter(Boolean);
    super(place.length ? `In ${place.join(', ')}: ${message}` : message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.column = column;
    this.category = category;
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Gives whatever was thrown the place where it happened, unless it already has one. */
export function located(error: unknown, place: ErrorContext): MungeError {
  if (!(error instanceof MungeError)) {
    return new MungeError('TRANSFORM_FAILED', messageOf(error), { ...place, cause: error });
  }
  if (error.column !== undefined || error.category !== undefined) return error;
  return new MungeError(error.code, error.message, { ...place, cause: error.cause });
}

const LONGEST_SHOWN = 80;

/** JSON would show a Set as `{}`. */
const withSets = (_: string, item: unknown): unknown => (item instanceof Set ? { Set: [...item] } : item);

/** A value as a message quotes it: short, and on one line. */
export function show(value: unknown): string {
  let text: string;
  try {
    if (typeof value === 'function') text = 'a function';
    else if (value instanceof Set) text = `a Set of ${JSON.stringify([...value])}`;
    else
      text = typeof value === 'string' || typeof value === 'object' ? JSON.stringify(value, withSets) : String(value);
  } catch {
    text = 'an object that cannot be printed';
  }
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

const sortedLetters = (text: string): string => [...text].sort().join('');

/** Two swapped letters count for less than one wrong letter, as they are the likelier slip. */
const SWAP = 0.5;

/** The known name that `name` is most likely a slip for: at most a third of it is wrong, or two letters are swapped. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.slice(0, LONGEST_SHOWN).toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(wanted.length / 3)) + 1;
  for (const candidate of known) {
    const folded = candidate.toLowerCase();
    const edits = distance(wanted, folded);
    const slips = edits === 2 && sortedLetters(wanted) === sortedLetters(folded) ? SWAP : edits;
    if (slips < least && slips < wanted.length) [nearest, least] = [candidate, slips];
  }
  return nearest;
}

/** What other tools call our options. */
const SYNONYMS: [RegExp, string][] = [
  [/^(labels?|target|y)(col|column)?$/, 'labelsColumn'],
  [/^(seed|randomstate)$/, 'randomseed'],
  [/^ids?(col|columns?)?$/, 'trainIdColumn'],
  [/^ids?(col|columns?)?$/, 'testIdColumn'],
  [/^(drop|exclude|skip)(columns)?$/, 'ignore'],
  [/^shuffle$/, 'shuffletrain'],
  [/^(testsize|validation(split)?)$/, 'valpercent'],
  [/^verbose$/, 'printstatus'],
  [/^(n?jobs|workers)$/, 'threads'],
];

const MOST_CHOICES_LISTED = 12;

/** A sentence, with a leading space, that offers a close name or a synonym, or else lists a few choices. */
export function suggestion(name: string, known: Iterable<string>): string {
  const names = [...known];
  const plain = name.replaceAll('_', '').toLowerCase();
  const synonym = SYNONYMS.find(([pattern, meant]) => pattern.test(plain) && names.includes(meant))?.[1];
  const offered = synonym ?? nearestName(name, names);
  if (offered !== undefined) return ` Did you mean ${show(offered)}?`;
  return names.length > 0 && names.length <= MOST_CHOICES_LISTED
    ? ` The choices are ${names.map(show).join(', ')}.`
    : '';
}

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
