import { MungeError, plural, show } from '../../../base/errors.ts';
import type { Cell } from '../../../data/columns/column.ts';
import { levelText } from '../../../data/columns/convert.ts';
import { columnFromCells } from '../../../data/columns/from-cells.ts';
import { saysNothing } from '../../../data/reader/number-format.ts';
import { Survey } from '../../../data/reader/survey.ts';
import { Converter, cellsIn, type Items, isNested, sharedLength, type Training, unwrapped } from '../converter.ts';
import { spansIn } from '../patterns.ts';
import { Binary } from './binary.ts';
import { Parallel, Pipeline } from './combine.ts';
import { Float } from './float.ts';
import { Enumerate, OneHot } from './levels.ts';
import { CONJUNCTIONS, List, ListAndOr } from './list.ts';
import { Flatten, Ignore } from './shape.ts';

const MOST_FOR_ONE_HOT = 10;
const MOST_TO_ENUMERATE = 100;
/** More values than that are still enumerated if they are fewer than this share of the rows. */
const SHARE_TO_ENUMERATE = 0.1;

/** A converter has no infill, so one cell that is no number makes the column text. */
function areNumbers(cells: readonly Cell[], { column }: Training): boolean {
  const said = cells.filter((cell) => !saysNothing(cell) && cell !== Infinity && cell !== -Infinity);
  const survey = new Survey(column, columnFromCells(said), { timeZone: 'UTC' });
  return (
    survey.type === 'number' && survey.numbers.length === said.length && !said.some((cell) => typeof cell === 'boolean')
  );
}

function choose(training: Training): Converter {
  const { examples, labels, isNarrow, giveUp, column, warn } = training;
  const rows = examples.map(({ items }) => items);
  const cells = rows.flatMap(cellsIn).filter((cell) => cell !== null);
  if (cells.length === 0) {
    if (isNarrow) return Enumerate();
    warn({
      code: 'DROPPED_COLUMN',
      column,
      count: 1,
      message: `Column ${show(column)} has no values, and is dropped.`,
    });
    return Ignore();
  }
  if (rows.some((items) => isNested(unwrapped(items)))) {
    // Several columns, or the numbers of a split, keep their places. Other parts of a split are a list.
    const width = sharedLength(rows);
    if (!width || (width !== labels.length && !areNumbers(cells, training))) return List();
    return width === 1 ? Pipeline(Flatten(), Infer()) : Pipeline(Parallel(...Array(width).fill(Infer())), Flatten());
  }
  if (areNumbers(cells, training)) return Float();
  const texts = [...new Set(cells.map(levelText))];
  if (!isNarrow) {
    if (texts.some((text) => text.includes(','))) {
      return texts.some((text) => spansIn(text, CONJUNCTIONS).length > 0) ? ListAndOr() : List();
    }
    if (texts.length <= 2) return Binary();
    if (texts.length <= MOST_FOR_ONE_HOT) return OneHot();
  }
  const rowCount = examples.reduce((sum, { count }) => sum + count, 0);
  if (texts.length <= MOST_TO_ENUMERATE || texts.length < SHARE_TO_ENUMERATE * rowCount) return Enumerate();
  giveUp(
    `it is no column of numbers or lists, and has ${plural(texts.length, 'distinct value')} in ${plural(rowCount, 'row')}`,
  );
  return Ignore();
}

export class InferConverter extends Converter {
  readonly kind = 'Infer';

  override fit(training: Training): Converter {
    return choose(training).fit(training);
  }

  transform(): Items {
    throw new MungeError('INVALID_DICT', 'Infer has not been fitted. Call fit first.');
  }
}

/** Stands for whichever converter suits the training rows. Fitting replaces it with that one. */
export const Infer = (): InferConverter => new InferConverter();
