import { Expr } from '../../../contract/expression.ts';
import { FARTHEST_TIME } from '../../../data/reader/cell-parser.ts';
import type { Reader } from '../../../data/reader/reader-format.ts';
import type { ProgramInput } from '../program.ts';
import type { Value } from './values.ts';

export interface ReadColumn {
  input: ProgramInput;
  value: Value;
  /** The value with a gap wherever the root category's rule fails. */
  valid: Value;
  /** Marks a level that could not be looked up. */
  isUnknown?: Expr;
}

const ABOUT = { number: 'a number', date: 'a date', text: 'a level' };

export function describeInput(reader: Reader): ProgramInput {
  const { column, type, storage } = reader;
  const isNumber = type === 'number' || (type === 'raw' && (storage === 'number' || storage === 'bigint'));
  const inputType = type === 'date' || (storage === 'date' && type !== 'list') ? 'date' : isNumber ? 'number' : 'text';
  const clock = reader.type === 'number' ? reader.clock : undefined;
  const unit = clock?.unit && clock.unit !== 1 ? `units of ${clock.unit} seconds` : 'seconds';
  const about = clock ? `a ${clock.type === 'time' ? 'time of day' : 'duration'} in ${unit}` : ABOUT[inputType];
  return { column, type: inputType, about };
}

export function inputOf({ column, type }: ProgramInput, keepsInfinity = false): Expr {
  if (type === 'text') return new Expr({ op: 'input', column, type }, [], { mayBeGap: false });
  const high = type === 'date' ? FARTHEST_TIME : keepsInfinity ? Infinity : Number.MAX_VALUE;
  return new Expr({ op: 'input', column, type, keepsInfinity }, [], { low: -high, high, mayBeGap: true });
}
