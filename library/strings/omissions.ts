// What the parsers of text leave out.
import { type ApplyContext, type Omission, omitLevels, type TextColumn } from '../../src/contract/for-kernels.ts';
import { mayParse, type Restricted } from './entries.ts';

export const UNPARSED_ENTRY: Omission = {
  code: 'UNPARSED_ENTRY',
  fault: 'an entry that training lacked',
  outcome: 'Under testSameAsTrain it is not parsed.',
};

export function omitUnparsed(column: TextColumn, state: Restricted, context: ApplyContext): void {
  if (state.only) omitLevels(column, context, UNPARSED_ENTRY, (text) => !mayParse(state)(text));
}
