import { automunge, invertLabels } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertFails, fit, repeat } from '../../support/tables.js';

const CLASSES = { y: ['a', 'a', 'a', 'b', 'b', 'c'] };
const dictFor = (table, options) => fit(table, { labelsColumn: Object.keys(table), ...options }).dict;

test('rows of class scores give the likeliest class, under any encoding', () => {
  const scores = [[0.1, 0.2, 0.7], Float32Array.of(0.6, 0.3, 0.1)];
  for (const category of ['lbor', 'ord3', 'lbte', 'onht']) {
    assert.equal(invertLabels(dictFor(CLASSES, { assigncat: { [category]: 'y' } }), scores), ['c', 'a'], category);
  }
  const matrix = { data: Float32Array.of(0, 1, 0), shape: [1, 3], columns: ['p0', 'p1', 'p2'] };
  assert.equal(invertLabels(dictFor(CLASSES), matrix), ['b']);
});

test('a two-class label takes a code, one probability or two', () => {
  const { dict, labels } = fit({ y: ['no', 'no', 'yes'] }, { labelsColumn: 'y' });
  const [zero, one] = labels.y_lbbn[0] === 0 ? ['no', 'yes'] : ['yes', 'no'];
  for (const predictions of [
    [0, 1],
    [0.2, 0.8],
    [
      [0.9, 0.1],
      [0.3, 0.7],
    ],
    BigInt64Array.of(0n, 1n),
  ]) {
    assert.equal(invertLabels(dict, predictions), [zero, one]);
  }
});

test('numeric labels come back exactly, and a prediction between them is not rounded', () => {
  for (const y of [
    [3750, 3800, 4675, 6300],
    [6.1, 7.25, 0.3, 9],
    [760_167_650, 146_083, 0, 2_767_891_499],
  ]) {
    const { labels, postprocessDict } = automunge({ y }, { labelsColumn: 'y', shuffletrain: false });
    assert.equal(invertLabels(postprocessDict, labels.array('y_lbnb')), y);
  }
  assert.equal(invertLabels(dictFor({ y: [1, 2, 3] }), [0.25]), [2.25]);
});

test('several labels come back as an object for each row', () => {
  const dict = dictFor({ kind: repeat(['a', 'a', 'b', 'c']), size: repeat([1, 2, 3, 2]) });
  assert.equal(invertLabels(dict, [[1, 0]]), [{ kind: 'b', size: 2 }]);
});

test('predictions of the wrong shape, or a dict with no label, are clear errors', () => {
  assertFails(() => invertLabels(dictFor(CLASSES), [[0.5, 0.5]]), 'INVALID_DATA', /3 class scores/);
  assertFails(() => invertLabels(dictFor(CLASSES), [[0, 0, 1], [1]]), 'INVALID_DATA', /Prediction 1/);
  assertFails(() => invertLabels(fit(CLASSES).dict, [0]), 'NOT_INVERTIBLE', /labelsColumn/);
});

test.run();
