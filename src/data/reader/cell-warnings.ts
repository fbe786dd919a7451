import { plural, show } from '../../base/errors.ts';
import type { Warn } from '../../base/warnings.ts';
import { type Cell, type LevelColumn, levelCounts } from '../columns/column.ts';
import { plainNumber } from '../columns/convert.ts';
import type { Remark } from './cell-parser.ts';
import type { Reader } from './reader-format.ts';

export type CellFault = Remark | 'UNPARSEABLE_CELL' | 'RESPELLED_LEVEL' | 'BARE_PERCENT';

const DECIMAL_MARK = 'decimalMark (--decimal-mark)';
const DAY_FIRST = 'dayFirst (--day-first or --month-first)';

function expected(reader: Reader): string {
  if (reader.type === 'date') return 'a date';
  if (reader.type === 'list') return `a list of ${plural(reader.length, 'number')}`;
  const { clock, format } = reader.type === 'number' ? reader : {};
  if (clock) return clock.type === 'time' ? 'a time of day' : 'a duration';
  return format?.unit ? `a finite number in ${show(format.unit)}` : 'a finite number';
}

/** What the cells are, and what becomes of them. */
function wordsFor(fault: CellFault, reader: Reader, example: Cell | null): [string, string] {
  const option = reader.type === 'date' ? DAY_FIRST : DECIMAL_MARK;
  switch (fault) {
    case 'UNPARSEABLE_CELL':
      return [`that cannot be read as ${expected(reader)}`, 'Each is treated as a gap.'];
    case 'BOUND_CELL':
      return ['with only a bound', 'Each is read as that bound. List it in assignnan to make it a gap.'];
    case 'BARE_PERCENT': {
      const half = reader.type === 'number' && reader.format?.isFraction ? 0.5 : 50;
      return ['without a percent sign', `Each is read on the scale where ${half} is 50%. Write the sign to settle it.`];
    }
    case 'OTHER_CONVENTION':
      return reader.type === 'date' && !Number.isNaN(plainNumber(example ?? ''))
        ? [
            'with a date as a number',
            'What each stands for is guessed from its size. Pass dates or ISO text to settle it.',
          ]
        : ['not written as in training', `Each is read in its likeliest way. To state the way, set ${option}.`];
    case 'RESPELLED_LEVEL':
      return [
        'spelled unlike a trained level',
        'Each is read as that level. Fit with mergeSpellings false to refuse it.',
      ];
    default:
      return ['that can be read in two ways', `Set ${option}.`];
  }
}

export function warnOfCells(fault: CellFault, count: number, example: Cell | null, reader: Reader, warn: Warn): void {
  if (count === 0) return;
  const { column } = reader;
  const [what, outcome] = wordsFor(fault, reader, example);
  const message = `Column ${show(column)} has ${plural(count, 'cell')} ${what}, such as ${show(example)}. ${outcome}`;
  warn({ code: fault, message, column, count });
}

/** Notes the faults of a column's levels as they are met, and then counts the cells that have each. */
export class LevelFaults {
  #codes?: Map<CellFault, number[]>;

  add(fault: CellFault, code: number): void {
    this.#codes ??= new Map();
    const codes = this.#codes.get(fault);
    if (codes) codes.push(code);
    else this.#codes.set(fault, [code]);
  }

  report(column: LevelColumn, reader: Reader, warn: Warn): void {
    if (!this.#codes) return;
    const counts = levelCounts(column);
    for (const [fault, codes] of this.#codes) {
      const count = codes.reduce((sum, code) => sum + counts[code], 0);
      warnOfCells(fault, count, column.levels[codes.find((code) => counts[code] > 0) ?? 0], reader, warn);
    }
  }
}
