import { MungeError, show } from '../base/errors.ts';
import type { PostprocessDict, SidePlan } from '../contract/dict-format.ts';

/** Checks that new features can join an earlier dict, which keeps its own labels and IDs. */
export function checkAppendable(earlier: PostprocessDict, columns: readonly string[], hasRoles: boolean): void {
  const repeated = columns.find((name) => earlier.inputColumns.includes(name));
  if (repeated !== undefined) {
    throw new MungeError(
      'INVALID_OPTION',
      `The dict in ppdAppend already has the column ${show(repeated)}. Pass only new features.`,
    );
  }
  if (hasRoles)
    throw new MungeError('INVALID_OPTION', 'ppdAppend adds features only. Leave out labelsColumn and trainIdColumn.');
}

/** A dict returns all its codes as text or none, so features that join one take its `catType`. */
export function catTypeAfter(earlier: PostprocessDict | false, asked: boolean): boolean {
  if (!earlier) return asked;
  if (!asked || earlier.catType) return earlier.catType;
  throw new MungeError(
    'INVALID_OPTION',
    'catType is set, but the dict in ppdAppend was fitted without it. Leave it out.',
  );
}

/** Every name that a dict's columns have, returned or not. */
export const namesInUse = ({ features, labels }: PostprocessDict): string[] =>
  [features, labels].flatMap(({ sources, reductions, columns }) =>
    [...sources.flatMap(({ outputs }) => outputs), ...reductions.flatMap(({ outputs }) => outputs), ...columns].map(
      ({ name }) => name,
    ),
  );

export const joinPlans = (earlier: SidePlan, later: SidePlan): SidePlan => ({
  sources: [...earlier.sources, ...later.sources],
  imputers: [...earlier.imputers, ...later.imputers],
  ...((earlier.injections ?? later.injections) && {
    injections: [...(earlier.injections ?? []), ...(later.injections ?? [])],
  }),
  reductions: [...earlier.reductions, ...later.reductions],
  columns: [...earlier.columns, ...later.columns],
});
