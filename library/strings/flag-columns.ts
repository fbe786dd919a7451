import {
  type ApplyContext,
  asNumbers,
  asText,
  type Column,
  columnFromCells,
  GAP,
  is,
  type Naming,
  numberColumn,
  rowCountOf,
  setting,
  type TextColumn,
} from '../../src/contract/for-kernels.ts';
import { omitUnparsed } from './omissions.ts';
import { activationsIn, outputTerms, type Terms, termsAgree, termTypes, textActivating } from './terms.ts';

export const intHeaders = setting(is.boolean, false);

export interface FlagState extends Terms {
  isNumbered?: boolean;
}

const LONGEST_NAME = 200;

const shorten = (term: string): string =>
  term.length > LONGEST_NAME ? [...term].slice(0, LONGEST_NAME).join('') : term;

/** The rest of a kernel that fits terms, and returns a column of flags for each. */
export const flagColumns = {
  state: is.shape({ ...termTypes, isNumbered: is.boolean }, termsAgree),

  names: (state: FlagState, { stem }: Naming): string[] =>
    outputTerms(state).map((term, index) => `${stem}_${state.isNumbered ? index : shorten(term)}`),

  apply(column: TextColumn, state: FlagState, context: ApplyContext): Column[] {
    const { codes, levels } = column;
    omitUnparsed(column, state, context);
    const active = levels.map(activationsIn(state));
    const flags = outputTerms(state).map(() => new Float64Array(codes.length));
    for (let row = 0; row < codes.length; row++) {
      if (codes[row] !== GAP) for (const output of active[codes[row]]) flags[output][row] = 1;
    }
    return flags.map(numberColumn);
  },

  invert(columns: readonly Column[], state: FlagState): TextColumn {
    const active = Array.from({ length: columns.length && rowCountOf(columns[0]) }, (): number[] => []);
    columns.forEach((column, output) => {
      const { values } = asNumbers(column);
      for (let row = 0; row < values.length; row++) if (values[row] >= 0.5) active[row].push(output);
    });
    return asText(columnFromCells(active.map(textActivating(state))));
  },
};
