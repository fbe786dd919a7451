import { asText, defineKernel, is, mapLevels, oncePer, setting } from '../../src/contract/for-kernels.ts';
import { groupsOf, levelGroups } from './vocabulary.ts';

interface Merging {
  groups: string[][];
}

/** Groups act in turn, so a later one also renames what an earlier one gave. */
const newNames = oncePer(({ groups }: Merging) => {
  const names = new Map<string, string>();
  for (const group of groups.toReversed()) {
    const last = group[group.length - 1];
    const name = names.get(last) ?? last;
    for (const level of group) names.set(level, name);
  }
  return names;
});

export const mergeLevels = defineKernel({
  input: 'text',
  params: {
    aggregate: setting(levelGroups, []),
  },
  state: is.shape({ groups: is.listOf(is.texts) }),
  fit: (_column, { aggregate }): Merging => ({ groups: groupsOf(aggregate) }),
  apply(column, merging) {
    const names = newNames(merging);
    return [mapLevels(column, (level) => names.get(level) ?? level)];
  },
  invert: ([column]) => asText(column),
  lossless: ({ groups }) => groups.every((group) => group.length < 2),
});
