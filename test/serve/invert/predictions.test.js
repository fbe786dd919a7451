import { automunge, invertLabels } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const dictFor = (y, options) =>
  automunge({ x: y.map((_, row) => row / 3), y }, 'y', { mlInfill: false, ...options }).postprocessDict;
const CLASSES = ['a', 'a', 'a', 'b', 'b', 'c'];
const THREE = dictFor(CLASSES);
const TWO = dictFor([1, 1, 0]);

function inverted(dict, predictions, options) {
  const labels = invertLabels(dict, predictions, options);
  return [[...labels], ...labels.warnings.map(({ code }) => code)];
}

test('flat scores are rows of scores, in any encoding of the classes', () => {
  for (const dict of [
    THREE,
    dictFor(CLASSES, { assigncat: { ord3: 'y' } }),
    dictFor(CLASSES, { assigncat: { lbte: 'y' } }),
  ]) {
    assert.equal(inverted(dict, Float32Array.of(0.01, 0.01, 0.98)), [['c']]);
    assert.equal(inverted(dict, [0, 1, 0, 0.34, 0.33, 0.32]), [['b', 'a']]);
    assert.equal(inverted(dict, [-3, -1, -2, 5, 0, 7], { from: 'logits' }), [['b', 'c']]);
  }
  assert.equal(inverted(THREE, [0, 0, 1]), [['a', 'a', 'b']]);
  assert.equal(inverted(THREE, [0, 0, 1], { from: 'probabilities' }), [['c']]);
  assert.equal(inverted(THREE, [0.01, 0.01, 0.98], { from: 'codes' }), [['a', 'a', 'b']]);
  assert.equal(inverted(THREE, [0.2, 1.4, 1.9]), [['a', 'b', 'c']]);
  assert.equal(inverted(THREE, [0.9, 0.8, 0.1]).slice(1), ['LIKELY_SCORES']);
  assert.throws(() => invertLabels(THREE, [0.5, 0.5], { from: 'probabilities' }), /cannot be 3 class scores/);
});

test('flat scores of two classes are told from probabilities, or come with a warning', () => {
  assert.equal(inverted(TWO, [0.1, 0.9, 0.8, 0.2, 0.4, 0.6]), [[1, 0, 1]]);
  assert.equal(inverted(TWO, [0.1, 0.8]), [[0, 1]]);
  assert.equal(inverted(TWO, [0.1, 0.9]), [[0, 1], 'AMBIGUOUS_PREDICTIONS']);
  assert.equal(inverted(TWO, Float32Array.of(0.1, 0.9)), [[1], 'AMBIGUOUS_PREDICTIONS']);
});

test('a tensor is read by its shape or its dims', () => {
  const data = Float32Array.of(0.1, 0.7, 0.2, 3, -1, 0);
  for (const form of [{ shape: [2, 3] }, { dims: [2, 3] }, { dims: [2, 1, 3] }]) {
    assert.equal(inverted(THREE, { data, ...form }), [['b', 'a']]);
  }
  assert.equal(inverted(THREE, { data: BigInt64Array.of(2n, 0n), dims: [2] }), [['c', 'a']]);
  assert.equal(inverted(TWO, { data: [0.1, 0.9], shape: [2, 1] }), [[0, 1]]);
  assert.equal(inverted(THREE, { data: [], shape: [0, 3] }), [[]]);
  assert.throws(() => invertLabels(THREE, { data, dims: [3, 3] }), /6 numbers of shape/);
  assert.throws(() => invertLabels(THREE, { data() {}, shape: [2, 3] }), /await tensor.data/);
});

test('logits need from, and a warning says so', () => {
  assert.equal(inverted(TWO, [-2.3, 0.4, 3.1], { from: 'logits' }), [[0, 1, 1]]);
  assert.equal(inverted(TWO, { y_lbbn: [-2.3, 0.4] }, { from: 'logits' }), [[0, 1]]);
  assert.match(invertLabels(TWO, [-2.3, 0.4, 3.1]).warnings[0].message, /from.*"logits"/);
  assert.equal(inverted(TWO, [1.7, 0.2], { from: 'probabilities' }), [[null, 0], 'UNRECOVERED_CELL']);
});

test('threshold is a probability of the positive class, whatever the form', () => {
  const threshold = 0.8;
  assert.equal(inverted(TWO, [0.7, 0.8], { threshold }), [[0, 1]]);
  assert.equal(
    inverted(
      TWO,
      [
        [0.3, 0.7],
        [0.1, 0.9],
      ],
      { threshold },
    ),
    [[0, 1]],
  );
  assert.equal(inverted(TWO, [1.3, 1.5], { threshold, from: 'logits' }), [[0, 1]]);
  assert.equal(
    inverted(
      TWO,
      [
        [1, 2.3],
        [1, 2.5],
      ],
      { threshold, from: 'logits' },
    ),
    [[0, 1]],
  );
  assert.equal(inverted(dictFor(['a', 'a', 'b'], { assigncat: { ord3: 'y' } }), [0.7, 0.9], { threshold }), [
    ['a', 'b'],
  ]);
});

test('an option that cannot apply is refused', () => {
  assert.throws(() => invertLabels(THREE, [0], { threshold: 0.3 }), /two classes/);
  assert.throws(() => invertLabels(THREE, [[0.3]], { from: 'logits' }), /a score for each/);
  assert.throws(() => invertLabels(THREE, [[0, 0, 1]], { from: 'codes' }), /one class code were/);
  assert.throws(() => invertLabels(dictFor([1.5, 2.5, 7]), [0], { from: 'logits' }), /no classes/);
});

test.run();
