// A long column of text that is mostly plain numbers or ISO dates is parsed row by row, straight into a typed array.
import { oncePer } from '../../base/json.ts';
import { type Column, type LevelColumn, type NumberColumn, numberColumn, type RowTexts } from '../columns/column.ts';
import { plainNumber } from '../columns/convert.ts';
import { spellingsOf } from '../columns/deferred-text.ts';
import { dictionary } from '../columns/dictionary.ts';
import { readIsoDate } from './iso-date.ts';
import { isDigitCode } from './number-format.ts';

/** Text parted into the cells that are written in the plainest way, and the rest. */
export interface Bulk {
  type: 'number' | 'date';
  /** The plain cells' numbers or clock times, with a gap in every other row. */
  plain: NumberColumn;
  /** The other cells, with a gap in every plain row. */
  others?: LevelColumn;
}

const PROBES = 32;

/** Digits that may be a code are set aside, so that a survey meets every one of them. */
function plainAmount(text: string): number {
  const value = plainNumber(text);
  const mayBeCode = (text.charCodeAt(0) <= 48 && Number.isInteger(value)) || Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return mayBeCode && (isDigitCode(text) || !Number.isFinite(value)) ? Number.NaN : value;
}

function parted(texts: RowTexts, type: Bulk['type'], zone: string): Bulk {
  const values = new Float64Array(texts.rowCount);
  let others: (string | null)[] | undefined;
  for (let row = 0; row < values.length; row++) {
    const text = texts.at(row);
    const value = text === null ? Number.NaN : type === 'number' ? plainAmount(text) : readIsoDate(text, zone);
    values[row] = value;
    if (text === null || !Number.isNaN(value)) continue;
    others ??= new Array(values.length).fill(null);
    others[row] = text;
  }
  return { type, plain: numberColumn(values), others: others && dictionary(others) };
}

const bulkInUtc = oncePer((texts: RowTexts): Bulk | null => {
  const spelled = spellingsOf({ texts });
  if (spelled) return { type: 'number', plain: numberColumn(spelled.values), others: spelled.others };
  const probes = Array.from({ length: PROBES }, (_, at) => texts.at(Math.floor((at * texts.rowCount) / PROBES)) ?? '');
  const isCommon = (parse: (text: string) => number): boolean =>
    probes.filter((text) => !Number.isNaN(parse(text))).length >= PROBES / 4;
  if (isCommon(plainAmount)) return parted(texts, 'number', 'UTC');
  return isCommon((text) => readIsoDate(text, 'UTC')) ? parted(texts, 'date', 'UTC') : null;
});

/** The bulk of a column whose levels have not been listed, if it has one. A survey and a replay share the work. */
export function bulkOf(column: Column, zone = 'UTC'): Bulk | undefined {
  if (column.kind !== 'levels' || !column.texts) return undefined;
  const bulk = bulkInUtc(column.texts) ?? undefined;
  return bulk?.type === 'date' && zone !== 'UTC' ? parted(column.texts, 'date', zone) : bulk;
}
