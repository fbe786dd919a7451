// What a user should know of how a column was taken: a warning where it is likely wrong, and else a note in its reason.
import { plural, show } from '../../base/errors.ts';
import { ignoreWarning, type Warn, type WarningCode } from '../../base/warnings.ts';
import type { Column, NumberColumn } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import { cellParser } from '../../data/reader/cell-parser.ts';
import { commonest } from '../../data/reader/date-spelling.ts';
import { describeDigits } from '../../data/reader/describe.ts';
import { isCode, twoSpellingsIn } from '../../data/reader/digit-names.ts';
import { resemblesDates } from '../../data/reader/find-date-digits.ts';
import { saysNothing } from '../../data/reader/number-format.ts';
import { readColumn } from '../../data/reader/reader.ts';
import type { NumberReader, Reader } from '../../data/reader/reader-format.ts';
import { countOf, shareOf, spread, type Tally, talliesOf, textsOf } from '../../data/reader/tallies.ts';
import { findSentinel } from './sentinels.ts';

/** Without a code, it is only a note. */
interface Doubt {
  sentence: string;
  code?: WarningCode;
  count?: number;
}

/** From this share of the cells on, words among numbers are values of the column rather than faults in it. */
const SHARE_OF_WORDS = 0.1;
const MOST_WORDS_SHOWN = 3;
/** Among more distinct values than this, two spellings of one number come from two exports. */
const MOST_NUMBERED_NAMES = 50;
/** One pattern may hold a few words in one place, as units or the names of months are. */
const MOST_WORDS_IN_PATTERN = 12;
const NEARLY_ALL = 0.9;

function* wordsAmongNumbers(said: readonly Tally[], reader: NumberReader): Iterable<Doubt> {
  const parse = cellParser(reader);
  const words = said.filter(({ level }) => typeof level === 'string' && Number.isNaN(parse(level)));
  const count = countOf(words);
  if (count < 2 || count < SHARE_OF_WORDS * countOf(said)) return;
  const shown = words.toSorted((a, b) => b.count - a.count).slice(0, MOST_WORDS_SHOWN);
  yield {
    code: 'WORDS_AMONG_NUMBERS',
    count,
    sentence: `is read as numbers, so ${plural(count, 'cell')} such as ${shown.map(({ level }) => show(level)).join(', ')} are lost. To keep every value as a level, give it the category 1010 in assigncat. If they are gaps, list them in assignnan.`,
  };
}

function* spellingsOfNumbers(said: readonly Tally[]): Iterable<Doubt> {
  const code = said.find(({ level }) => isCode(level));
  if (code) yield { sentence: `Digits such as ${show(code.level)} are too few to make it a column of codes.` };
  const two = twoSpellingsIn(textsOf(said));
  if (!two) return;
  const merger = `${two.map(show).join(' and ')} as one number. If they are names, give it the category 1010 in assigncat.`;
  if (said.length > MOST_NUMBERED_NAMES) yield { sentence: `It reads ${merger}` };
  else yield { code: 'MERGED_NUMBERS', sentence: `reads ${merger}` };
}

function* sentinelIn(numbers: NumberColumn): Iterable<Doubt> {
  const { value, count } = findSentinel(numbers) ?? {};
  if (!count) return;
  const sentence = `has ${value} in ${plural(count, 'cell')}, far from its other values. If that stands for a gap, list it in assignnan.`;
  yield { code: 'SUSPECT_VALUE', sentence, count };
}

function* datesIn(values: Float64Array): Iterable<Doubt> {
  const digits = resemblesDates(values);
  if (!digits) return;
  yield { sentence: `They may be dates, written as ${describeDigits(digits)}: if so, give it the category dat6.` };
}

const patternOf = (text: string): string => text.replace(/-?\p{Nd}+(?:[.٫．]\p{Nd}+)?/gu, '0');
const shapeOf = (text: string): string => patternOf(text).replace(/[\p{L}\p{Sc}]+\.?/gu, 'a');

/** Codes that repeat have one number or one width. Cells such as `120/80` and `95/60` are measurements. */
const areMeasurements = (texts: readonly string[]): boolean =>
  /0.+0/.test(patternOf(texts[0])) && texts.some(({ length }) => length !== texts[0].length);

function* hashedPattern(said: readonly Tally[], category: string): Iterable<Doubt> {
  const sample = spread(said);
  const shape = commonest(textsOf(sample).map(shapeOf));
  if (!shape.includes('0') || shareOf(sample, (level) => shapeOf(String(level)) === shape) < NEARLY_ALL) return;
  const texts = textsOf(sample).filter((text) => shapeOf(text) === shape);
  const patterns = new Set(texts.map(patternOf)).size;
  if (patterns > Math.max(1, Math.min(MOST_WORDS_IN_PATTERN, texts.length / 4))) return;
  if (category === 'hsh2' && !areMeasurements(texts)) return;
  const example = show(texts[0]);
  yield {
    code: 'HASHED_PATTERN',
    sentence: `is hashed, which loses the order and size of the digits in cells such as ${example}. If it names rows, list it in trainIdColumn or ignore. To take numbers from it, give it the category nmrc in assigncat.`,
  };
}

export interface Taken {
  column: Column;
  reader: Reader;
  category: string;
  /** Whether a user named the category, and so knows what the column is. */
  isAssigned: boolean;
}

function* doubtsOf({ column: arrived, reader, category, isAssigned }: Taken): Iterable<Doubt> {
  let hasWords = false;
  const noteWords: Warn = ({ code }) => {
    hasWords ||= code === 'UNPARSEABLE_CELL';
  };
  const numbers = reader.type === 'number' ? asNumbers(readColumn(arrived, reader, noteWords)) : undefined;
  if (numbers) yield* sentinelIn(numbers);
  if (isAssigned) return;
  if (numbers) yield* datesIn(numbers.values);
  const column = readColumn(arrived, { ...reader, type: 'raw' }, ignoreWarning);
  if (column.kind !== 'levels') return;
  const said = talliesOf(column).filter(({ level }) => !saysNothing(level));
  if (reader.type === 'number' && hasWords) yield* wordsAmongNumbers(said, reader);
  if (reader.type === 'number') yield* spellingsOfNumbers(said);
  else if (said.length > 0 && isCode(said[0].level)) yield* datesIn(asNumbers(column).values);
  if (category === 'hash' || category === 'hsh2') yield* hashedPattern(said, category);
}

/** Warns of what is likely wrong, and returns the milder notes. */
export function raiseDoubts(taken: Taken, warn: Warn): string[] {
  const { column } = taken.reader;
  return [...doubtsOf(taken)].flatMap(({ sentence, code, count }) => {
    if (!code) return sentence;
    warn({ code, column, message: `Column ${show(column)} ${sentence}`, ...(count && { count }) });
    return [];
  });
}
