import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fitCategory } from '../fit-category.js';

const encode = (category, train, probe, params) => fitCategory(category, train, params).replay(probe)[`x_${category}`];
const PROBE = ['no', 'yes', null, 'new'];

test('gaps and other levels follow the commoner level, or the rarer', () => {
  const train = ['yes', 'no', 'no'];
  assert.equal(encode('bnry', train, PROBE), [1, 0, 1, 1]);
  assert.equal(encode('bnr2', train, PROBE), [1, 0, 0, 0]);
  assert.equal(encode('bnry', train, PROBE, { invert: true }), [0, 1, 0, 0]);
});

test('a tie goes to the first in the alphabet', () => {
  assert.equal(encode('bnry', ['yes', 'no'], PROBE), [1, 0, 1, 1]);
});

test('gaps are not a level, however many there are', () => {
  const { train, invert } = fitCategory('bnry', ['yes', null, null, null, 'no', 'no']);
  assert.equal(train.x_bnry, [0, 1, 1, 1, 1, 1]);
  assert.is(invert().x[0], 'yes');
});

test('a lone level is told from everything else', () => {
  const { replay, invert } = fitCategory('bnry', ['no', 'no']);
  assert.equal(replay(PROBE).x_bnry, [1, 0, 0, 0]);
  assert.equal(invert({ x_bnry: [1, 0] }).x, ['no', null]);
});

test('strConvert false keeps flags as they are', () => {
  assert.equal(encode('bnry', [0, 0, 1], [0, 1]), [1, 0]);
  assert.equal(encode('bnry', [0, 0, 1], [0, 1], { strConvert: false }), [0, 1]);
  assert.equal(encode('bnry', [false, false, true], [false, true], { strConvert: false }), [0, 1]);
});

test('a third level is worth a warning', () => {
  assert.ok(fitCategory('bnry', [...'aaabbc']).warningCodes.includes('LEVELS_MERGED'));
});

test.run();
