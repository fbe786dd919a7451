// A dict as formulas over one row: all that a writer of ONNX or SQL needs to know of it.
import type { OutputType } from '../../contract/dict-format.ts';
import type { Expr, Operation } from '../../contract/expression.ts';

export interface ProgramInput {
  column: string;
  type: 'number' | 'date' | 'text';
  /** What its values must be, as a phrase. */
  about: string;
}

/** A part of the work, with the values that it arrives at. A writer uses the names only to be readable. */
export interface Stage {
  name: string;
  values: { name: string; value: Expr }[];
}

export interface ProgramFeature {
  name: string;
  type: OutputType;
  /** A formula, or a column of text or dates that is passed through. */
  value: Expr | { column: string; category: string };
}

export interface ProgramLabel {
  /** The label or, if there are `classes`, its place among them. */
  value: Expr;
  classes?: number[] | boolean[] | string[];
  probabilities?: Expr[];
}

export interface Program {
  inputs: ProgramInput[];
  stages: Stage[];
  features: ProgramFeature[];
  /** How many of a row's cells had a level that could not be looked up. */
  unknown?: Expr;
  label?: ProgramLabel;
}

/** JSON would write `NaN` and both infinities alike. */
const exactly = (_: string, value: unknown): unknown =>
  typeof value === 'number' ? (Object.is(value, -0) ? '-0' : String(value)) : value;

/** Returns `write`, made to run once for all the formulas that say the same. */
export function oncePerFormula<Written>(write: (formula: Expr) => Written): (formula: Expr) => Written {
  const [numberOfObject, numberOfKey] = [new Map<object, number>(), new Map<string, number>()];
  const written = new Map<number, Written>();
  function numbered(object: object, keyOf?: () => string): number {
    let number = numberOfObject.get(object);
    if (number !== undefined) return number;
    const key = keyOf?.() ?? `object ${numberOfObject.size}`;
    number = numberOfKey.get(key) ?? numberOfKey.size;
    numberOfKey.set(key, number);
    numberOfObject.set(object, number);
    return number;
  }
  function describe(operation: Operation): string {
    if (operation.op === 'score') return `score ${numbered(operation.forest)} ${operation.score}`;
    return operation.op === 'match' ? `match ${numbered(operation.codes)}` : JSON.stringify(operation, exactly);
  }
  const numberOf = (formula: Expr): number =>
    numbered(formula, () => `${describe(formula.operation)} ${formula.operands.map(numberOf)}`);
  return (formula) => {
    const number = numberOf(formula);
    if (!written.has(number)) written.set(number, write(formula));
    return written.get(number) as Written;
  };
}
