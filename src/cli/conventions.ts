// A dict saves how its training file wrote numbers and dates. A new file may come from a spreadsheet in another
// country, and is then translated as it is read.
import { type Command, Option } from 'commander';
import { MungeError, show } from '../base/errors.ts';
import { rowRange } from '../base/random.ts';
import type { Warn } from '../base/warnings.ts';
import { type Cell, type Column, levelCounts } from '../data/columns/column.ts';
import { asText } from '../data/columns/convert.ts';
import { Frame } from '../data/columns/frame.ts';
import { mapLevels } from '../data/columns/map.ts';
import { dateParser, findDateFormat, toInstant } from '../data/reader/date-format.ts';
import { findNumberFormat, numberParser } from '../data/reader/number-format.ts';
import { cellParser, saysNothing } from '../data/reader/reader.ts';
import type { DateReader, NumberReader, Reader } from '../data/reader/reader-format.ts';
import { joinBatches } from '../io/frames.ts';

/** What a user has said about how a file is written. */
export interface Conventions {
  dayFirst?: boolean;
  decimalMark?: '.' | ',';
}

export interface ConventionFlags extends Conventions {
  monthFirst?: boolean;
}

export const addConventionFlags = (command: Command): Command =>
  command
    .option('--day-first', 'read 03/05/2022 as 3 May')
    .addOption(new Option('--month-first', 'read 03/05/2022 as 5 March').conflicts('dayFirst'))
    .addOption(new Option('--decimal-mark <mark>', 'the decimal mark of numbers').choices(['.', ',']));

export const conventionsOf = ({ dayFirst, monthFirst, decimalMark }: ConventionFlags): Conventions => ({
  dayFirst: monthFirst ? false : dayFirst,
  decimalMark,
});

/** A fixed number of rows decides, so that the batch size does not. */
const DECIDING_ROWS = 1000;

interface Translation {
  /** The value of a text, or nothing if it has none. */
  read(text: string): Cell | undefined;
  /** How the file is read, if that was found rather than stated. */
  found?: string;
  /** The flags that would settle it, where the texts do not. */
  unsettled?: string;
}

function numberTranslation(
  reader: NumberReader,
  texts: string[],
  { decimalMark }: Conventions,
): Translation | undefined {
  const finding = decimalMark || reader.format ? undefined : findNumberFormat(texts);
  const decimal = decimalMark ?? finding?.format?.decimal;
  if (!decimal) return undefined;
  const parse = numberParser({ ...reader.format, decimal });
  return {
    read: (text) => (Number.isNaN(parse(text)) ? undefined : parse(text)),
    found: finding && `numbers with ${show(decimal)} as the decimal mark`,
    unsettled: finding?.isAmbiguous ? '--decimal-mark' : undefined,
  };
}

function dateTranslation(
  { format, zone }: DateReader,
  texts: string[],
  { dayFirst }: Conventions,
): Translation | undefined {
  const hasSavedOrder = format?.layout === 'DMY' || format?.layout === 'MDY';
  if (dayFirst === undefined && hasSavedOrder) return undefined;
  const finding = dayFirst === undefined ? findDateFormat(texts) : undefined;
  const layout = dayFirst === undefined ? finding?.format.layout : dayFirst ? 'DMY' : 'MDY';
  if (layout !== 'DMY' && layout !== 'MDY') return undefined;
  const parse = dateParser({ layout, pattern: '' }, zone);
  return {
    read: (text) => (Number.isNaN(parse(text)) ? undefined : new Date(toInstant(parse(text), zone))),
    found: finding && `dates with the ${layout === 'DMY' ? 'day' : 'month'} first`,
    unsettled: finding?.isAmbiguous ? '--day-first or --month-first' : undefined,
  };
}

/** The distinct texts that stand for a value. */
function textsOf(column: Column, { gapValues }: Reader): string[] {
  if (column.kind === 'date') return [];
  const text = asText(column);
  const counts = levelCounts(text);
  return text.levels.filter((level, code) => counts[code] > 0 && !saysNothing(level) && !gapValues.includes(level));
}

function translationOf(reader: Reader, top: Column, given: Conventions, warn: Warn): Translation | undefined {
  if (reader.type !== 'number' && reader.type !== 'date') return undefined;
  const texts = textsOf(top, reader);
  const translation =
    reader.type === 'number' ? numberTranslation(reader, texts, given) : dateTranslation(reader, texts, given);
  if (!translation?.found) return translation;
  const gained = texts.filter((text) => Number.isNaN(cellParser(reader)(text)) && translation.read(text) !== undefined);
  // A lone odd cell is a fault in the data, which the engine reports, rather than another convention.
  if (gained.length === 0 || (gained.length === 1 && texts.length > 2)) return undefined;
  const { column } = reader;
  if (translation.unsettled) {
    const message = `${show(gained[0])} is not written as in training, and can be read in two ways. Pass ${translation.unsettled}.`;
    throw new MungeError('INVALID_DATA', message, { column });
  }
  const message = `Column ${show(column)} is not written as in training. It is read as ${translation.found}, as in ${show(gained[0])}.`;
  warn({ code: 'OTHER_CONVENTION', message, column });
  return translation;
}

/** Batches with their numbers and dates read as the user stated, or as their first rows show beyond doubt. */
export async function* translated(
  frames: AsyncIterable<Frame>,
  readers: readonly Reader[],
  given: Conventions,
  warn: Warn,
): AsyncGenerator<Frame> {
  const held: Frame[] = [];
  let heldRows = 0;
  let changes: Map<string, (level: Cell) => Cell> | undefined;
  const decide = (): Map<string, (level: Cell) => Cell> => {
    const heads = held.map((frame) => frame.take(rowRange(0, Math.min(frame.rowCount, DECIDING_ROWS))));
    const top = joinBatches(heads, true).take(rowRange(0, Math.min(heldRows, DECIDING_ROWS)));
    return new Map(
      readers.flatMap((reader) => {
        const column = top.find(reader.column);
        const translation = column && translationOf(reader, column, given, warn);
        if (!translation) return [];
        const isText = (level: Cell): level is string => typeof level === 'string' && !reader.gapValues.includes(level);
        return [[reader.column, (level: Cell) => (isText(level) ? (translation.read(level) ?? level) : level)]];
      }),
    );
  };
  const change = (frame: Frame): Frame => {
    const columns = frame.columns.map((column, position) => {
      const read = changes?.get(frame.names[position]);
      return read && column.kind === 'levels' ? mapLevels(column, read) : column;
    });
    return new Frame(frame.names, columns, frame.rowCount);
  };
  for await (const frame of frames) {
    held.push(frame);
    heldRows += frame.rowCount;
    if (heldRows < DECIDING_ROWS) continue;
    changes ??= decide();
    yield* held.splice(0).map(change);
  }
  changes ??= decide();
  yield* held.map(change);
}
