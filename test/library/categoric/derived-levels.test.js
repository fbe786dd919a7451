import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { digitRows, fitCategory } from '../fit-category.js';

const RANKED = [...'aaaaabbbbcccdde'];

test('maxb pools the rare levels, and keeps gaps apart', () => {
  const capped = (params) => fitCategory('maxb', RANKED, params).replay([...'abcde', null]).x_or3b_maxb;
  assert.equal(capped({}), [1, 2, 3, 4, 5, 0]);
  assert.equal(capped({ maxbincount: 2 }), [1, 2, 2, 2, 2, 0]);
  assert.equal(capped({ minentrycount: 3 }), [1, 2, 3, 4, 4, 0]);
  assert.equal(capped({ minentryratio: 0.25 }), [1, 2, 3, 3, 3, 0]);
});

test('a pool inverts to its commonest level, and a code beyond it to a gap', () => {
  assert.equal(fitCategory('maxb', RANKED, { maxbincount: 2 }).invert({ x_or3b_maxb: [1, 2.2, 3] }).x, [
    'a',
    'b',
    null,
  ]);
});

test('aggt renames by each group in turn', () => {
  const { invert } = fitCategory('aggt', [...'abcd'], {
    aggregate: [
      ['a', 'b'],
      ['b', 'c'],
    ],
  });
  assert.equal(invert().x, [...'cccd']);
});

test('ucct gives an unseen level the share of the gaps', () => {
  assert.equal(fitCategory('ucct', ['a', 'a', 'a', null]).replay(['a', null, 'new']).x_ucct, [0.75, 0.25, 0.25]);
});

test('lngt counts characters, not UTF-16 units', () => {
  assert.equal(fitCategory('lngt', ['naïve', '🌲🌲', null]).train.x_lngt, [5, 2, 3]);
});

test('UPCS merges levels that differ in case, unless it is switched off', () => {
  assert.equal(fitCategory('Uord', ['usa', 'USA', 'straße', 'STRASSE']).train.x_Uord_ordl, [2, 2, 1, 1]);
  assert.equal(fitCategory('UPCS', ['usa', null], { activate: false }).train.x_UPCS, ['usa', null]);
});

const rowOf = (columns, row) => Object.values(columns).map((values) => Number(values[row].toFixed(9)));
const CLASSES = ['a', 'a', 'a', 'b', 'c', null];

test('smoothing shares the remainder evenly, or by frequency', () => {
  assert.equal(rowOf(fitCategory('smth', CLASSES, { activation: 0.8 }).train, 3), [0.1, 0.8, 0.1]);
  assert.equal(rowOf(fitCategory('fsmh', CLASSES, { activation: 0.8 }).train, 3), [0.15, 0.8, 0.05]);
});

test('only training rows are smoothed, unless testsmooth is set', () => {
  assert.equal(digitRows(fitCategory('smth', CLASSES).replay(['b'])), ['010']);
  assert.equal(rowOf(fitCategory('smth', CLASSES).replay(['b'], { traindata: true }), 0), [0.05, 0.9, 0.05]);
  assert.equal(rowOf(fitCategory('smth', CLASSES, { testsmooth: true }).replay(['b']), 0), [0.05, 0.9, 0.05]);
});

test('smoothed rows invert exactly, gaps included', () => {
  for (const category of ['smth', 'fsmh']) {
    assert.equal(fitCategory(category, CLASSES, {}, { floatprecision: 32 }).invert().x, CLASSES, category);
  }
});

test.run();
