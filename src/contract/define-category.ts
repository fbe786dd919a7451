import type { Cell } from '../data/columns/column.ts';
import type { FillMethod, GapRule } from './category.ts';
import type { ProcessEntry, ProcessValues } from './custom-category.ts';
import type { CustomColumns, CustomFunctions, CustomInput } from './custom-functions.ts';

type NumericRule = Exclude<Extract<GapRule, 'integer' | `${string}numeric`>, 'parsenumeric'>;

type ValueUnder<Rule> = Rule extends NumericRule ? number : Rule extends 'datetime' ? Date : Cell;

/** Gaps are filled before a function runs, unless `naninfill` hands them over. */
type ColumnOf<Rule, Fill> = (ValueUnder<Rule> | (Fill extends 'naninfill' ? null : never))[];

type Handed<Input, Column> = Input extends 'set' ? Column[] : Column;

interface Definition<Rule, Fill, Input, Params, State, Outputs>
  extends Omit<ProcessValues, keyof CustomFunctions | 'narowtype' | 'defaultinfill' | 'input' | 'defaultparams'> {
  narowtype?: Rule;
  defaultinfill?: Fill;
  input?: Input;
  defaultparams?: Params;
  customTrain?: (values: Handed<Input, ColumnOf<Rule, Fill>>, params: Params) => State;
  customTest?: (values: Handed<Input, ColumnOf<Rule, Fill>>, state: State) => Outputs;
  customInversion?: (columns: Outputs, state: State) => ArrayLike<unknown>;
}

/**
 * Returns an entry for `processdict` as it is given, and infers the types of its functions: the values from
 * `narowtype`, the parameters from `defaultparams`, and the state from `customTrain`.
 */
export function defineCategory<
  Rule extends GapRule = 'justNaN',
  Fill extends FillMethod = 'adjinfill',
  Input extends CustomInput = 'column',
  Params extends object = Record<string, unknown>,
  State = Params,
  Outputs extends CustomColumns = CustomColumns,
>(definition: Definition<Rule, Fill, Input, Params, State, Outputs>): ProcessEntry<NoInfer<Input>> {
  return definition as unknown as ProcessEntry<Input>;
}
