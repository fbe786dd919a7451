import { is, type ValueType } from '../../base/settings.ts';
import { DATE_DIGITS } from '../../data/reader/date-digits.ts';
import { isTimeZone } from '../../data/reader/date-format.ts';
import { LAYOUTS, type Layout } from '../../data/reader/date-layout.ts';
import type { Reader } from '../../data/reader/reader-format.ts';

const cellType = is.oneOf('text', 'number', 'boolean', 'bigint', 'date');

const flag = is.optional(is.boolean);

const everyReader = { column: is.text, storage: cellType, gapValues: is.texts, version: is.optional(is.oneOf(1)) };

/** What a saved reader must be. A member that earlier releases did not save is optional. */
export const savedReader: ValueType<Reader> = is.either(
  is.shape({
    ...everyReader,
    type: is.oneOf('number'),
    format: is.optional(
      is.shape({
        decimal: is.oneOf('.', ','),
        unit: is.optional(is.text),
        isFraction: flag,
        hasScales: flag,
        hasTrailingMinus: flag,
      }),
    ),
    clock: is.optional(
      is.shape(
        {
          type: is.oneOf('time', 'duration'),
          pattern: is.optional(is.text),
          countsMinutes: flag,
          unit: is.optional(is.positive),
        },
        ({ pattern }) => pattern === undefined || /\{[WDHhmsL]/.test(pattern),
      ),
    ),
    decimals: is.optional(is.integer(0)),
  }),
  is.shape(
    {
      ...everyReader,
      type: is.oneOf('date'),
      format: is.optional(
        is.shape({
          layout: is.oneOf(...(Object.keys(LAYOUTS) as Layout[])),
          pattern: is.text,
          offset: is.optional(is.either(is.number(), is.oneOf('zone'))),
          firstYear: is.optional(is.integer(1)),
        }),
      ),
      digits: is.optional(is.oneOf(...DATE_DIGITS)),
      firstYear: is.optional(is.integer(1)),
      dayFirst: flag,
      zone: is.text,
    },
    ({ zone }) => isTimeZone(zone),
  ),
  is.shape({
    ...everyReader,
    type: is.oneOf('levels'),
    fold: is.optional(is.oneOf('number', 'boolean')),
    spellings: is.texts,
    strays: is.listOf(is.pair(is.text, cellType)),
    merged: is.optional(is.listOf(is.pair(is.text, is.text))),
    overlooks: is.optional(is.oneOf('blanks', 'case')),
    tidies: flag,
  }),
  is.shape({ ...everyReader, type: is.oneOf('list'), length: is.integer(1) }),
  is.shape({ ...everyReader, type: is.oneOf('raw') }),
);
