import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fitColumn, near, refuses } from '../fit-column.js';

const rises = (values) =>
  values.every((value, row) => Number.isFinite(value) && (row === 0 || value > values[row - 1]));

for (const [category, params, x, expected] of [
  ['addd', { add: 2.5 }, [-1, 4], [1.5, 6.5]],
  ['sbtr', {}, [-1, 4], [-2, 3]],
  ['mltp', { multiply: -3 }, [-1, 4], [3, -12]],
  ['divd', {}, [-1, 4], [-0.5, 2]],
  ['rais', { raiser: 3 }, [-2, 4], [-8, 64]],
  ['sqrt', {}, [0, 9], [0, 3]],
  ['log0', {}, [0.1, 1000], [-1, 3]],
  ['logn', {}, [1, 2], [0, Math.LN2]],
  ['sint', { operation: 'arsn' }, [0.5, 1], [Math.PI / 6, Math.PI / 2]],
  ['arcs', {}, [0.5, -1], [Math.PI / 3, Math.PI]],
]) {
  test(`${category} ${JSON.stringify(params)} computes and inverts`, () => {
    const fitted = fitColumn(category, x, params);
    near(fitted.values, expected);
    near(fitted.invert(), x);
  });
}

test('a value outside the domain gets the mean output', () => {
  near(fitColumn('log0', [10, -1, 0, 1000]).values, [1, 2, 2, 3]);
  near(fitColumn('rais', [2, 0, 4], { raiser: -1 }).values, [0.5, 0.375, 0.25]);
  near(fitColumn('rais', [4, -1, 16], { raiser: 0.5 }).values, [2, 3, 4]);
});

test('a prediction beyond what a function can give inverts to its nearest end', () => {
  near(fitColumn('sint', [0, 1]).invert({ x_sint: [1.2] }), [Math.PI / 2]);
  near(fitColumn('sqrt', [0, 1]).invert({ x_sqrt: [-0.5] }), [0]);
});

test('an overflow stops at the largest number, and dividing by 0 is refused', () => {
  assert.equal(fitColumn('mltp', [1e308, -1e308, 1]).values, [Number.MAX_VALUE, -Number.MAX_VALUE, 2]);
  refuses(() => fitColumn('divd', [1, 2], { divide: 0 }), 'INVALID_PARAMETER', /other than 0/);
});

test('bxcx agrees with SciPy on either skew, and inverts', () => {
  for (const [x, expected] of [
    [
      [1, 2, 3, 4, 10, 20, 30],
      [-1.411282, -0.799925, -0.455355, -0.216542, 0.513883, 1.03715, 1.33207],
    ],
    [
      [3, 7, 8, 8.5, 9, 9.2, 9.6, 10],
      [-1.821102, -0.876714, -0.339482, -0.009082, 0.366702, 0.530435, 0.882039, 1.267204],
    ],
  ]) {
    const fitted = fitColumn('bxcx', x);
    near(fitted.values, expected, 1e-4);
    assert.equal(fitted.invert(), x);
  }
});

test('bxcx stays finite, distinct and in order where the power would overflow', () => {
  for (const years of [
    [2016, 2019, 2019, 2020],
    [2016, 2017, 2017, 2020],
  ]) {
    const single = fitColumn('bxcx', years, {}, { floatprecision: 32 });
    assert.ok(rises(single.apply([2016, 2019, 2020, 2035])));
    const fitted = fitColumn('bxcx', years);
    const far = [1, 1000, 2018, 2035, 3000, 1e6];
    assert.ok(rises(fitted.apply(far)));
    near(fitted.invert(fitted.encode(far)), far, 1e-6);
  }
  assert.ok(rises(fitColumn('bxcx', [1e-300, 1, 1e300, 1e308]).values));
});

test('bxcx copes with a column that has nothing positive', () => {
  near(fitColumn('bxcx', [-1, -2, 0]).values, [0, 0, 0]);
});

test('qtt2 ranks, gives ties their middle rank, and clips', () => {
  const fitted = fitColumn('qtt2', [1, 2, 2, 2, 10]);
  near(fitted.apply([0, 1, 1.5, 2, 6, 10, 99]), [0, 0, 0.125, 0.5, 0.875, 1, 1]);
  near(fitColumn('qtt2', [1, 2, 2, 2, 10], { nQuantiles: 2 }).apply([5.5]), [0.5]);
});

test('qttf is normal, and inverts at any size', () => {
  for (const unit of [1, 1e-12, 1e307]) {
    const x = [-17, 2, 3, 4, 17].map((value) => value * unit);
    const fitted = fitColumn('qttf', x);
    near(fitted.values, [-5.199337583, -0.67448975, 0, 0.67448975, 5.199337583], 1e-8);
    near(fitted.invert(), x);
  }
});

test('qttf subsamples by its seed, and says that it has no implicit zeros', () => {
  const x = Array.from({ length: 200 }, (_, row) => row * row);
  const sampled = (randomState) => fitColumn('qtt2', x, { subsample: 20, randomState }).values;
  assert.equal(sampled(1), sampled(1));
  assert.not.equal(sampled(1), sampled(2));
  assert.is(fitColumn('qttf', x, { ignoreImplicitZeros: true }).dict.warnings[0].code, 'IGNORED_PARAMETER');
});

const bitsOf = (columns) => {
  const all = Object.values(columns);
  return all[0].map((_, row) => all.map((column) => column[row]).join(''));
};

test('qbt1 truncates, saturates, and writes a gap as the sign alone', () => {
  const registers = { integerBits: 2, fractionalBits: 2 };
  const x = [1.3, -1.3, 3.74, 9, -1e308, 0, null];
  const fitted = fitColumn('qbt1', x, registers);
  assert.equal(
    Object.keys(fitted.columns),
    ['sign', '2^1', '2^0', '2^-1', '2^-2'].map((bit) => `x_qbt1_${bit}`),
  );
  assert.equal(bitsOf(fitted.columns), ['00101', '10101', '01110', '01111', '11111', '00000', '10000']);
  assert.equal(fitted.encode(fitted.invert()), fitted.columns);
  assert.equal(bitsOf(fitColumn('qbt1', [1.3, -1.3], { ...registers, signBit: false }).columns), ['0101', '0000']);
  refuses(() => fitColumn('qbt1', x, { integerBits: 0, fractionalBits: 0 }), 'INVALID_PARAMETER', /at least one bit/);
});

test('qbt2 gives whole numbers back exactly, from angles too', () => {
  const x = [-32767, -1, 0, 977];
  assert.equal(fitColumn('qbt2', x).invert(), x);
  const angles = fitColumn('qbt2', x, { angleBits: true });
  assert.equal(angles.values, [Math.PI, Math.PI, 0, 0]);
  assert.equal(angles.invert(), x);
});

test('lgnr inverts with its sign', () => {
  const x = [-692.2, -0.08, 0.5, 3, 42];
  const fitted = fitColumn('lgnr', x);
  near(fitted.invert(), x, 0.15);
  assert.equal(fitted.encode(fitted.invert()), fitted.columns);
});

test.run();
