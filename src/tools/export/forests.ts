// What the writers need to know of a forest's shape.
import { oncePer } from '../../base/json.ts';
import { type Forest, isSplit, type Split, type Tree } from '../../contract/expression.ts';

/** A tree of one score, whose leaves are its amounts. */
export type PlainTree = number | (Pick<Split, 'feature' | 'test'> & { yes: PlainTree; no: PlainTree });

function byScore(tree: Tree): Map<number, PlainTree> {
  const parts = new Map<number, PlainTree>();
  if (!isSplit(tree)) {
    for (const [score, amount] of tree) parts.set(score, ((parts.get(score) as number) ?? 0) + amount);
    return parts;
  }
  const [left, right] = [byScore(tree.yes), byScore(tree.no)];
  for (const score of new Set([...left.keys(), ...right.keys()])) {
    const [yes, no] = [left.get(score) ?? 0, right.get(score) ?? 0];
    parts.set(score, yes === no ? yes : { feature: tree.feature, test: tree.test, yes, no });
  }
  return parts;
}

/** For each score, the trees that add to it, without the branches that do not. */
export const treesByScore = oncePer(({ trees, scoreCount }: Forest): PlainTree[][] => {
  const lists = Array.from({ length: scoreCount }, (): PlainTree[] => []);
  for (const tree of trees) for (const [score, part] of byScore(tree)) if (part !== 0) lists[score].push(part);
  return lists;
});

const splitsIn = (tree: PlainTree): number =>
  typeof tree === 'number' ? 0 : 1 + splitsIn(tree.yes) + splitsIn(tree.no);

/** How many splits `treesByScore` has. */
export const plainSplitCount = (forest: Forest): number =>
  treesByScore(forest).reduce((sum, trees) => trees.reduce((more: number, tree) => more + splitsIn(tree), sum), 0);
