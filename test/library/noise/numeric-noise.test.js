import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fitCategory } from '../fit-category.js';
import { deviation, drawColumn, mean, near, nearRate, withNoise } from './measure.js';

const EVEN = drawColumn('even', (share) => 30 * share - 10);
const ALWAYS = { flipProb: 1 };

function noiseOf(category, params, data = EVEN) {
  const { train, added } = withNoise(category, data, { ...ALWAYS, ...params });
  return added(train);
}

test('DP, DT and DB differ in the rows that get noise', () => {
  for (const family of ['nb', 'mm', 'rt', 'ne']) {
    for (const [prefix, inTraining, inTest] of [
      ['DP', 0.03, 0],
      ['DT', 0, 0.03],
      ['DB', 0.03, 0.03],
    ]) {
      const category = prefix + family;
      const { dict, train, replay, changed } = withNoise(category, EVEN);
      nearRate(changed(train), inTraining, category);
      nearRate(changed(replay()), inTest, category);
      nearRate(changed(replay({ traindata: true })), inTraining, category);
      assert.is(dict.rowIndependent, inTest === 0, category);
    }
  }
});

test('each shape has its mean and its spread', () => {
  const halfNormal = Math.sqrt(2 / Math.PI);
  const shapes = {
    normal: [1, halfNormal],
    laplace: [Math.SQRT2, 1],
    uniform: [1 / Math.sqrt(3), 0.5],
  };
  for (const [shape, [spread, size]] of Object.entries(shapes)) {
    const noise = noiseOf('DPnb', { noisedistribution: shape, sigma: 1 });
    near(mean(noise), 0, 0.06, shape);
    near(deviation(noise), spread, 0.05 * spread, shape);
    for (const [side, sign] of [
      ['abs', 1],
      ['negabs', -1],
    ]) {
      const oneSided = noiseOf('DPnb', { noisedistribution: `${side}_${shape}`, sigma: 1 });
      assert.ok(oneSided.every((amount) => amount * sign >= 0));
      near(mean(oneSided), sign * size, 0.04, shape);
    }
  }
  near(deviation(noiseOf('DLnb')), 0.06 * Math.SQRT2, 0.004);
  near(mean(noiseOf('DPnb', { mu: 2 })), 2, 0.003);
});

test('test rows have their own settings', () => {
  const byDefault = withNoise('DBnb', EVEN, ALWAYS);
  near(deviation(byDefault.added(byDefault.train)), 0.06, 0.002);
  near(deviation(byDefault.added(byDefault.replay())), 0.03, 0.001);
  const params = { testFlipProb: 0.5, testMu: 3, testSigma: 0.5, testNoisedistribution: 'negabs_normal' };
  const { replay, added, changed } = withNoise('DBnb', EVEN, params);
  nearRate(changed(replay()), 0.5);
  const noise = added(replay()).filter(Boolean);
  near(mean(noise), -3, 0.03);
  near(deviation(noise), 0.5, 0.03);
});

test('bounded noise stays in range however large it is', () => {
  for (const [category, params] of [['DPmm'], ['DLmm'], ['DPrt'], ['DLrt', { multiplier: -4, offset: 1 }]]) {
    const { clean, train, changed } = withNoise(category, EVEN, { ...ALWAYS, sigma: 3, ...params });
    assert.ok(Math.min(...train) >= Math.min(...clean) && Math.max(...train) <= Math.max(...clean), category);
    assert.ok(mean(changed(train)) > 0.99, category);
  }
});

test('bounded noise has its full scale in the middle of the range', () => {
  const middle = [0, 1, ...EVEN.slice(2).fill(0.5)];
  for (const category of ['DPmm', 'DPrt']) near(deviation(noiseOf(category, {}, middle)), 0.03, 0.001, category);
});

test('the bias offset keeps the mean of a skewed column', () => {
  const skewed = drawColumn('skewed', (share) => share ** 4);
  assert.ok(mean(noiseOf('DPmm', { sigma: 0.1, noiseScalingBiasOffset: false }, skewed)) > 0.02);
  near(mean(noiseOf('DPmm', { sigma: 0.1 }, skewed)), 0, 0.002);
  assert.ok(noiseOf('DPmm', { noisedistribution: 'abs_normal' }, skewed).every((amount) => amount >= 0));
});

test('DPrt scales test rows as it scales training rows, which is as retn does', () => {
  const values = [-1, 0, 3, null];
  const expected = fitCategory('retn', values).train.x_retn;
  for (const category of ['DPrt', 'DTrt', 'DBrt', 'DLrt']) {
    const { train, replay } = fitCategory(category, values, { trainnoise: false, testnoise: false });
    assert.equal([train[`x_${category}`], replay(values)[`x_${category}`]], [expected, expected]);
  }
});

test('DPne measures sigma in deviations, and passes what is not a number', () => {
  near(deviation(noiseOf('DPne')) / deviation(EVEN), 0.06, 0.002);
  near(deviation(noiseOf('DPne', { rescaleSigmas: false })), 0.06, 0.002);
  const [first, ...others] = fitCategory('DPne', ['1.5', 'pending', null, '9'], ALWAYS).train.x_DPne;
  assert.ok(first !== 1.5 && Math.abs(first - 1.5) < 2);
  assert.equal(others.slice(0, 2), ['pending', null]);
});

test('a protected feature scales the noise to the spread of each segment', () => {
  const group = EVEN.map((_, row) => (row % 2 ? 'wide' : 'narrow'));
  const x = drawColumn('segments', (share, row) => (share - 0.5) * (row % 2 ? 4 : 1));
  for (const category of ['DPnb', 'DPmm', 'DPrt']) {
    const noise = noiseOf(category, { protectedFeature: 'group' }, { x, group });
    const within = (level) => deviation(noise.filter((_, row) => group[row] === level));
    near(within('wide') / within('narrow'), 4, category === 'DPnb' ? 0.25 : 0.8, category);
  }
  assert.throws(() => noiseOf('DPnb', { protectedFeature: 'grup' }, { x, group }), /Did you mean "group"/);
});

/** With no spread, the noise of a call is the mu that it drew. */
function drawnMus(mu, params) {
  const { replay } = fitCategory('DTne', [0, 0], { ...ALWAYS, testSigma: 0, mu, ...params });
  return Array.from({ length: 300 }, (_, seed) => replay([0], { randomseed: seed + 1 }).x_DTne[0]);
}

test('a sampled parameter is drawn in each call, or once under retainBasis', () => {
  assert.equal([...new Set(drawnMus([1, 2, 3]))].sort(), [1, 2, 3]);
  assert.is(new Set(drawnMus([1, 2, 3], { retainBasis: true })).size, 1);
});

test('a parameter may be drawn from a distribution', () => {
  for (const [mu, center, spread] of [
    [{ distribution: 'uniform', low: 2, high: 8 }, 5, Math.sqrt(3)],
    [{ distribution: 'uniform', loc: 2, scale: 6 }, 5, Math.sqrt(3)],
    [{ distribution: 'normal', loc: -4, scale: 2 }, -4, 2],
    [{ distribution: 'laplace', loc: 1 }, 1, Math.SQRT2],
    [{ distribution: 'exponential', scale: 3 }, 3, 3],
    [{ distribution: 'loguniform', low: 1, high: Math.E }, Math.E - 1, 0.49],
  ]) {
    const drawn = drawnMus(mu);
    near(mean(drawn), center, 0.25 * spread, mu.distribution);
    near(deviation(drawn), spread, 0.3 * spread, mu.distribution);
  }
});

test('a bad noise parameter is an error', () => {
  for (const params of [
    { flipProb: 1.5 },
    { sigma: [] },
    { sigma: [0.1, -1] },
    { mu: { distribution: 'constructor' } },
    { mu: { distribution: 'normal', low: 0, high: 1 } },
    { mu: { distribution: 'uniform', low: 2, high: 1 } },
    { noisedistribution: 'cauchy' },
  ]) {
    assert.throws(
      () => fitCategory('DPnb', [1, 2], params),
      (error) => error.code === 'INVALID_PARAMETER',
    );
  }
});

test('the seed decides the noise', () => {
  const noisy = (randomseed) => fitCategory('DPnb', [1, 2, 3], ALWAYS, { randomseed }).train;
  assert.equal(noisy(1), noisy(1));
  assert.not.equal(noisy(1), noisy(2));
});

test.run();
