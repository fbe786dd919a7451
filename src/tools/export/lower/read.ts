import { type Expr, of } from '../../../contract/expression.ts';
import { ignoresGaps } from '../../../contract/gap-rules.ts';
import { clockTimeOf, isAmong } from '../../../contract/lowering.ts';
import { plainNumber } from '../../../data/columns/convert.ts';
import { cellParser } from '../../../data/reader/cell-parser.ts';
import type { Reader } from '../../../data/reader/reader-format.ts';
import type { LoadedSource } from '../../../serve/load/load-side.ts';
import type { ProgramInput } from '../program.ts';
import { describeInput, inputOf, type ReadColumn } from './inputs.ts';
import { holdsLevels, type ReadContext, readLevelColumn } from './levels.ts';
import { type Computed, gapsOf, underGapRule, valueSpelled } from './values.ts';

export interface ReadSource {
  source: LoadedSource;
  columns: ReadColumn[];
  gaps: Expr;
}

const withoutValues = (x: Expr, values: readonly number[]): Expr =>
  x.keepIf(isAmong(x, values.filter(Number.isFinite)).not());

/** A declared gap that training had as text, such as "1900-01-01", is a gap as a typed value too. */
function readQuantity(input: ProgramInput, reader: Reader): Computed {
  const kind = input.type === 'date' && reader.type !== 'number' ? 'date' : 'number';
  const { gapValues, storage } = reader;
  const declared = gapValues.map((text) => (input.type === 'date' ? valueSpelled(text, 'date') : plainNumber(text)));
  let formula = withoutValues(inputOf(input, reader.type === 'raw' && input.type === 'number'), declared);
  if (reader.type !== 'number' && reader.type !== 'date') return { kind, formula };
  if (reader.type === 'date') formula = clockTimeOf(formula, reader.zone);
  const unit = reader.type === 'number' ? reader.clock?.unit : undefined;
  if (unit) {
    const seconds = formula.times(unit);
    const whole = seconds.floor();
    formula = whole.plus(seconds.minus(whole).times(1e9).round().over(1e9));
  }
  const parse = cellParser(reader);
  const isSpelled = reader.type === 'date' ? storage !== 'date' : unit !== undefined || storage === 'text';
  const parsed = isSpelled ? gapValues.map((text) => parse(text)) : [];
  return { kind, formula: withoutValues(formula, [...parsed, ...(unit ? declared : [])]) };
}

export function readInputs(source: LoadedSource, context: ReadContext): ReadSource {
  const { readers, gaps: rule } = source.plan;
  const columns = readers.map((reader, position): ReadColumn => {
    const input = describeInput(reader);
    if (holdsLevels(reader)) return readLevelColumn(source, position, input, context);
    const value = readQuantity(input, reader);
    return { input, value, valid: { kind: value.kind, formula: underGapRule(value.formula, rule) } };
  });
  const gaps = ignoresGaps(rule)
    ? of(0)
    : columns.map(({ valid }) => gapsOf(valid)).reduce((any, each) => any.or(each));
  return { source, columns, gaps };
}
