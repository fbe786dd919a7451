import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { digitRows, fitCategory } from '../fit-category.js';

const LEVELS = ['b', 'c', 'c', 'a', null, 'B', 'd', 'd', 'd'];
const ord3 = (params, probe) => fitCategory('ord3', LEVELS, params).replay(probe).x_ord3;

test('ordinal codes go by frequency or by code point, with 0 for gaps', () => {
  assert.equal(fitCategory('ord3', LEVELS).train.x_ord3, [5, 2, 2, 4, 0, 3, 1, 1, 1]);
  assert.equal(fitCategory('ordl', LEVELS).train.x_ordl, [3, 4, 4, 2, 0, 1, 5, 5, 5]);
  assert.equal(fitCategory('ord5', LEVELS).train.x_ord5, [2, 3, 3, 1, 0, 0, 4, 4, 4]);
});

test('binary codes are alphabetical, or have the fewest ones for the commonest', () => {
  const probe = ['d', 'c', 'B', 'a', 'b', null];
  assert.equal(digitRows(fitCategory('1010', LEVELS).replay(probe)), ['101', '100', '001', '010', '011', '000']);
  assert.equal(digitRows(fitCategory('10mz', LEVELS).replay(probe)), ['001', '010', '100', '011', '101', '000']);
  assert.equal(digitRows(fitCategory('1010', [...'abcd'], { nullActivation: false }).train), ['00', '01', '10', '11']);
});

test('nullActivation gives a one-hot a last column that marks gaps', () => {
  const { replay, invert } = fitCategory('onht', ['a', 'a', 'b', null], { nullActivation: true });
  assert.equal(digitRows(replay(['a', 'b', null, 'new'])), ['100', '010', '001', '000']);
  assert.equal(invert().x, ['a', 'a', 'b', null]);
});

test('an unseen level never inverts to a real one', () => {
  for (const category of ['1010', '10mz', 'onht', 'text', 'ordl', 'ord4', 'matx', 'smth', 'cnsl']) {
    const { replay, invert } = fitCategory(category, ['diesel', 'petrol', 'hybrid', 'gas']);
    assert.equal(invert(replay(['electric', 'gas'])).x, [null, 'gas'], category);
  }
});

test('a scaled code does not wrap round for an unseen level', () => {
  assert.equal(fitCategory('ord4', ['a', 'a', 'b', 'c']).replay(['new']).x_ord4_mnmx, [-0.5]);
});

test('activation lists choose the levels', () => {
  assert.equal(ord3({ allActivations: ['z', 'c', 'a'] }, ['c', 'a', 'z', 'd']), [1, 2, 3, 0]);
  assert.equal(ord3({ addActivations: ['z'] }, ['d', 'z']), [1, 6]);
  assert.equal(ord3({ lessActivations: ['d'] }, ['d', 'c']), [0, 1]);
  assert.equal(fitCategory('ordl', [1, 2, 3], { lessActivations: [2] }).train.x_ordl, [1, 0, 2]);
});

test('consolidated levels share a code, even across groups that overlap', () => {
  const { train, invert } = fitCategory('ordl', [...'abcd'], {
    consolidatedActivations: [
      ['b', 'a'],
      ['a', 'c', 'b'],
    ],
  });
  assert.equal(train.x_ordl, [1, 1, 1, 2]);
  assert.equal(invert().x, [...'bbbd']);
});

test('orderedOveride puts the listed levels first', () => {
  assert.equal(ord3({ orderedOveride: ['a', 'absent', 'b'] }, [...'abdc']), [1, 2, 3, 4]);
});

test('strConvert false breaks ties among numbers by value', () => {
  assert.equal(fitCategory('ord3', [10, 2, 3]).train.x_ord3, [1, 2, 3]);
  assert.equal(fitCategory('ord3', [10, 2, 3], { strConvert: false }).train.x_ord3, [3, 1, 2]);
});

test('a parameter that cannot act says so', () => {
  for (const [category, params] of [
    ['ord3', { orderedOveride: true }],
    ['ord3', { strConvert: false }],
    ['text', { nullActivation: true }],
  ]) {
    assert.equal(fitCategory(category, [2, '2', 'a'], params).warningCodes, ['PARAMETER_WITHOUT_EFFECT']);
  }
});

test('a level is the same whatever stores it', () => {
  assert.equal(fitCategory('ordl', ['1', '2', '3']).replay([2, 3]).x_ordl, [2, 3]);
  assert.equal(Object.keys(fitCategory('text', [2, 2, 1.5]).train), ['x_text_2', 'x_text_1.5']);
});

test('built-in keys are ordinary levels', () => {
  const keys = ['__proto__', 'constructor', 'toString', '__proto__'];
  for (const category of ['text', '1010', 'aggt', 'DPod']) {
    assert.equal(fitCategory(category, keys, { trainnoise: false }).invert().x, keys, category);
  }
});

test('100,000 levels take 17 bits, and are refused as a one-hot', () => {
  const many = Array.from({ length: 100_000 }, (_, i) => `id-${i}`);
  assert.is(fitCategory('1010', many).table.numCols(), 17);
  assert.throws(
    () => fitCategory('onht', many),
    (error) => error.code === 'LIMIT_EXCEEDED',
  );
});

test('a category for numbers takes text among them as a gap', () => {
  for (const category of ['ntgr', 'ntg2', 'ntg3', 'om10', 'mmor']) {
    const { train } = fitCategory(category, [5, 5, 'n.a.', null, 7]);
    for (const [name, values] of Object.entries(train)) assert.is(values[2], values[3], name);
  }
});

test.run();
