import type { Forest } from '../../../contract/expression.ts';
import { type PlainTree, treesByScore } from '../forests.ts';
import { doubles, type Graph, ML_DOMAIN } from './graph.ts';

const MODES = { atMost: 0, member: 6 };

/** A `TreeEnsemble` over a matrix of features. Its leaves add to one score each, so each score has its own trees. */
export function addForest(graph: Graph, forest: Forest, features: string): string {
  const list = (): number[] => [];
  const [roots, featureIds, modes, splits, members] = [list(), list(), list(), list(), list()];
  const [weights, targets] = [list(), list()];
  const sides = [0, 1].map(() => ({ ids: list(), areLeaves: list() }));

  function add(tree: PlainTree, score: number): number {
    if (typeof tree === 'number') {
      targets.push(score);
      return weights.push(tree) - 1;
    }
    const { feature, test } = tree;
    const id = featureIds.push(feature) - 1;
    modes.push(typeof test === 'number' ? MODES.atMost : MODES.member);
    splits.push(typeof test === 'number' ? test : 0);
    if (typeof test !== 'number') members.push(...test, Number.NaN);
    for (const { ids, areLeaves } of sides) ids[id] = areLeaves[id] = 0;
    for (const [side, child] of [tree.yes, tree.no].entries()) {
      sides[side].areLeaves[id] = Number(typeof child === 'number');
      sides[side].ids[id] = add(child, score);
    }
    return id;
  }

  for (const [score, trees] of treesByScore(forest).entries()) {
    for (const tree of trees.length > 0 ? trees : [0]) {
      roots.push(add(typeof tree === 'number' ? { feature: 0, test: 0, yes: tree, no: tree } : tree, score));
    }
  }
  const attributes = {
    n_targets: forest.scoreCount,
    tree_roots: { ints: roots },
    nodes_featureids: { ints: featureIds },
    nodes_modes: { type: 'uint8' as const, values: modes, dims: [modes.length] },
    nodes_splits: doubles(splits),
    nodes_truenodeids: { ints: sides[0].ids },
    nodes_trueleafs: { ints: sides[0].areLeaves },
    nodes_falsenodeids: { ints: sides[1].ids },
    nodes_falseleafs: { ints: sides[1].areLeaves },
    leaf_targetids: { ints: targets },
    leaf_weights: doubles(weights),
    ...(members.length > 0 && { membership_values: doubles(members) }),
  };
  return graph.add('TreeEnsemble', [features], attributes, ML_DOMAIN);
}
