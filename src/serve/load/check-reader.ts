import { is, type ValueType } from '../../base/settings.ts';
import { isTimeZone } from '../../data/reader/date-format.ts';
import { LAYOUTS, type Layout } from '../../data/reader/date-layout.ts';
import type { Reader } from '../../data/reader/reader-format.ts';

const cellType = is.oneOf('text', 'number', 'boolean', 'bigint', 'date');

const everyReader = { column: is.text, storage: cellType, gapValues: is.texts };

/** What a saved reader must be. A member that earlier releases did not save is optional. */
export const savedReader: ValueType<Reader> = is.either(
  is.shape({
    ...everyReader,
    type: is.oneOf('number'),
    format: is.optional(is.shape({ decimal: is.oneOf('.', ','), unit: is.optional(is.text) })),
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
        }),
      ),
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
  }),
  is.shape({ ...everyReader, type: is.oneOf('raw') }),
);
