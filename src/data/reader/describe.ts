// What a saved reader takes a column for, in words.
import { plural } from '../../base/errors.ts';
import { type DateDigits, isEpoch } from './date-digits.ts';
import { USUAL_FIRST_YEAR } from './date-pattern.ts';
import type { DateReader, NumberReader, Reader } from './reader-format.ts';

export function describeDigits(digits: DateDigits): string {
  if (digits === 'spreadsheet') return "a spreadsheet's count of days";
  return isEpoch(digits) ? `${digits} since 1970` : `the digits ${digits}`;
}

const shownPattern = (pattern: string): string =>
  pattern
    .replaceAll('{p}', '(s)')
    .replace(/\{[Aa]\}[mM]/, 'AM')
    .replace(/[{}[\]]/g, '');

function describeNumbers({ format, clock }: NumberReader): string[] {
  if (clock) {
    const kind = clock.type === 'time' ? 'times of day, in seconds since midnight' : 'durations, in seconds';
    return [kind, clock.pattern ? `written ${shownPattern(clock.pattern)}` : ''];
  }
  return [
    format?.unit ? `numbers in ${format.unit}` : 'numbers',
    format?.isFraction ? 'where 50% is 0.5' : '',
    format?.decimal === ',' ? 'with a decimal comma' : '',
    format?.hasScales ? 'with K, M and B as powers of a thousand' : '',
  ];
}

function describeDates(reader: DateReader): string[] {
  const { format, digits, zone } = reader;
  const hasShortYears = digits === 'YYMMDD' || format?.pattern.includes('{YY}');
  const firstYear = hasShortYears && ((format ?? reader).firstYear ?? USUAL_FIRST_YEAR);
  return [
    `dates in ${zone}`,
    format ? `written ${shownPattern(format.pattern)}` : digits ? `written as ${describeDigits(digits)}` : '',
    firstYear ? `in the years ${firstYear} to ${firstYear + 99}` : '',
  ];
}

function phrasesOf(reader: Reader): string[] {
  switch (reader.type) {
    case 'number':
      return describeNumbers(reader);
    case 'date':
      return describeDates(reader);
    case 'levels':
      return [
        reader.fold === 'boolean' ? 'flags' : 'levels',
        reader.merged ? `with ${plural(reader.merged.length, 'other spelling')} merged` : '',
      ];
    case 'list':
      return [`lists of ${plural(reader.length, 'number')}`];
    case 'raw':
      return ['given'];
  }
}

/** A phrase that follows "read as": the kind of value, and then its unit or format. */
export const describeReader = (reader: Reader): string => phrasesOf(reader).filter(Boolean).join(', ');

/** The first word or two of that phrase, with any unit. */
export const kindOf = (reader: Reader): string =>
  reader.type === 'raw' ? 'as given' : phrasesOf(reader)[0].split(',')[0];
