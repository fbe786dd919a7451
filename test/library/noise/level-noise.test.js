import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fitCategory } from '../fit-category.js';
import { drawColumn, nearRate, withNoise } from './measure.js';

const LEVELS = drawColumn('levels', (share) => (share < 0.5 ? 'north' : 'south'));
const SKEWED = LEVELS.map((_, row) => 'aaaaaaaabc'[row % 10]);
const ALWAYS = { flipProb: 1 };
const MANY_BUCKETS = { vocabSize: 1000 };

test('DP, DT and DB differ in the rows that are redrawn, and give only values that occur', () => {
  for (const family of ['bn', 'od', 'oh', '10', '1s', 'h1', 'h2', 'hs', 'se', 'mp']) {
    for (const [prefix, inTraining, inTest] of [
      ['DP', 0.03, 0],
      ['DT', 0, 0.01],
      ['DB', 0.03, 0.01],
    ]) {
      const category = prefix + family;
      const { dict, clean, train, replay, changed } = withNoise(category, LEVELS, MANY_BUCKETS);
      const test = replay();
      // Half the draws give a row the level that it had.
      nearRate(changed(train), inTraining / 2, category);
      nearRate(changed(test), inTest / 2, category);
      assert.is(new Set([...clean, ...train, ...test]).size, 2, category);
      // The mp categories fill a gap from the row before.
      assert.is(dict.rowIndependent, inTest === 0 && family !== 'mp', category);
    }
  }
});

test('a weighted draw keeps the frequencies, and an even one levels them', () => {
  for (const category of ['DBod', 'DB10']) {
    const { clean, train, replay } = withNoise(category, SKEWED, {
      ...ALWAYS,
      testFlipProb: null,
      testWeighted: false,
    });
    const isCommonest = (value) => Number(value === clean[0]);
    nearRate(train.map(isCommonest), 0.8, category);
    nearRate(replay().map(isCommonest), 1 / 3, category);
  }
});

test('redrawing takes from training, and swapping from the same call', () => {
  const batch = ['b', 'c', 'b', 'c', 'b', 'c', 'b', 'c'];
  const options = { testnoise: true, testFlipProb: 1 };
  assert.ok(fitCategory('DPpc', SKEWED, options).replay(batch, { randomseed: 1 }).x_DPpc.includes('a'));
  assert.not.ok(fitCategory('DPse', SKEWED, options).replay(batch, { randomseed: 1 }).x_DPse.includes('a'));
});

test('swap noise gives a number that another row had', () => {
  const { clean, train, changed } = withNoise(
    'DPns',
    drawColumn('numbers', (share) => share),
    { flipProb: 0.3 },
  );
  const known = new Set(clean);
  assert.ok(train.every((value) => known.has(value)));
  nearRate(changed(train), 0.3);
});

test('the columns of one feature are redrawn together', () => {
  const table = { x: SKEWED, y: SKEWED.map((level) => level.toUpperCase()) };
  for (const category of ['DPmp', 'DPse']) {
    const [x, y] = Object.values(
      fitCategory(category, table, ALWAYS, { assigncat: { [category]: [['x', 'y']] } }).train,
    );
    assert.not.equal(x, SKEWED);
    assert.equal(
      y,
      x.map((level) => level.toUpperCase()),
    );
  }
});

test('a protected feature keeps each draw within its segment', () => {
  const group = LEVELS;
  const x = SKEWED.map((level, row) => `${group[row]} ${level}`);
  for (const category of ['DPpc', 'DPse', 'DPmp']) {
    const { train } = withNoise(category, { x, group }, { ...ALWAYS, protectedFeature: 'group' });
    assert.not.equal(train, x);
    assert.ok(
      train.every((level, row) => level.startsWith(group[row])),
      category,
    );
  }
});

test('a row of an unseen segment draws from all of training', () => {
  const { replay } = fitCategory('DTod', { x: SKEWED, group: LEVELS }, { testFlipProb: 1, protectedFeature: 'group' });
  const drawn = replay({ x: SKEWED, group: LEVELS.map(() => 'west') }, { randomseed: 1 }).x_DTo4_DTod;
  nearRate(
    drawn.map((code) => Number(code === 1)),
    0.8,
  );
});

test('dates and big integers are drawn as themselves from a saved dict', () => {
  for (const cell of [new Date(86_400_000), 9_007_199_254_740_995n]) {
    const { replay } = fitCategory('DPpc', [cell, cell], { testnoise: true, testFlipProb: 1 });
    assert.equal(replay([null]).x_DPpc, [cell]);
  }
});

test('DPhs takes its noise parameters directly or in normParams', () => {
  for (const params of [{ flipProb: 0.5 }, { normParams: { flipProb: 0.5 } }]) {
    const assignparam = { mlhs: { x: params }, DPhs: { x: MANY_BUCKETS } };
    const { x_DPhs_mlhs_DPod: noisy } = fitCategory('DPhs', LEVELS, {}, { assignparam }).train;
    const { x_hash: clean } = fitCategory('hash', LEVELS, MANY_BUCKETS).train;
    nearRate(
      noisy.map((code, row) => Number(code !== clean[row])),
      0.25,
    );
  }
});

test('a mask replaces cells, or is added to them', () => {
  const { train, replay, changed } = withNoise('DBsk', LEVELS, { maskValue: '?' });
  assert.equal([...new Set(train)].sort(), ['?', 'north', 'south']);
  nearRate(changed(train), 0.03);
  nearRate(changed(replay()), 0.01);
  assert.equal(fitCategory('DPsk', [1, 2], ALWAYS).train.x_DPsk, [0, 0]);
  assert.equal(fitCategory('DPsk', ['a', 'b'], { ...ALWAYS, maskValue: null }).train.x_DPsk, [Number.NaN, Number.NaN]);
  assert.equal(fitCategory('DPsk', [1, 2], { ...ALWAYS, maskValue: 10, additive: true }).train.x_DPsk, [11, 12]);
  assert.throws(() => fitCategory('DPsk', [1, 2], { maskValue: '?', additive: true }), /cannot be added/);
});

test.run();
