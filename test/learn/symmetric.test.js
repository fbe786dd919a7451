import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';
import { rawScores } from '#src/learn/held-out.js';
import { growBooster } from '#src/learn/trees/booster.js';
import { binOfNumber, paddedEdges } from '#src/serve/predictors/inputs.js';

const ROWS = 3000;
const BIN_COUNTS = [20, 70, 12];

function finish(work) {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

/** The largest error of one symmetric tree, on a number, a level and another number whose bin 0 is a gap. */
function largestMiss(maxDepth, labelOf) {
  const random = seededRandom(1);
  const columns = BIN_COUNTS.map((count) => Array.from({ length: ROWS }, () => Math.floor(count * random())));
  const target = Float64Array.from(columns[0], (_, row) => labelOf(...columns.map((bins) => bins[row])));
  const problem = {
    rowCount: ROWS,
    bins: Uint8Array.from(columns.flat()),
    binCounts: Int32Array.from(BIN_COUNTS),
    isLevels: Uint8Array.of(0, 1, 0),
    target,
    classCount: 0,
  };
  const shape = { maxDepth, minLeaf: 1 };
  const rules = { isSymmetric: true, shape, inputShare: 1, subsample: 1, l2: 1e-6, learningRate: 1, patience: 0 };
  // The side for gaps is drawn at random, so the best of a few trees counts.
  const misses = ['a', 'b', 'c', 'd', 'e', 'f'].map((seed) => {
    const tree = finish(growBooster({ ...rules, problem, heldOut: [0, 0], rounds: 1, seed }));
    const scores = finish(rawScores(problem, tree, [0, ROWS]));
    return Math.max(...scores.map((score, row) => Math.abs(score - target[row])));
  });
  return Math.min(...misses);
}

test('a symmetric tree finds a cut, a set of levels and the side of the gaps', () => {
  assert.ok(largestMiss(1, (number) => Number(number > 6)) < 1e-3);
  assert.ok(largestMiss(1, (number) => Number(number > 6 || number === 0)) < 1e-3);
  assert.ok(largestMiss(1, (number) => Number(number === 0)) < 1e-3);
  assert.ok(largestMiss(1, (_, level) => Number(level % 3 === 0)) < 1e-3);
});

test('it asks one question at each depth', () => {
  const labelOf = (number, level, other) => (level % 2 ? 2 + Number(number > 9) : Number(other > 5));
  assert.ok(largestMiss(2, labelOf) > 0.4);
  assert.ok(largestMiss(3, labelOf) < 1e-3);
});

test('a number is in bin 1 plus the count of edges below it', () => {
  for (const count of [0, 1, 64, 254]) {
    const edges = Array.from({ length: count }, (_, at) => at);
    for (const value of [-Infinity, Infinity, ...edges, ...edges.map((edge) => edge + 0.5)])
      assert.is(binOfNumber(paddedEdges(edges), value), 1 + edges.filter((edge) => edge < value).length);
    assert.is(binOfNumber(paddedEdges(edges), Number.NaN), 0);
  }
});

test.run();
