import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fitColumn, near, refuses } from '../fit-column.js';

const X = [1, 2, 3, 4, 10, 20, 30];

/** For each row, the end of the name of the column that is set. */
function setIn(columns) {
  const names = Object.keys(columns);
  return columns[names[0]].map(
    (_, row) =>
      names
        .find((name) => columns[name][row])
        ?.split('_')
        .at(-1) ?? null,
  );
}

test('deviation bins hold their upper ends, for even and odd counts', () => {
  const x = [-1, 0, 1];
  assert.equal(fitColumn('bsor', x).apply([-9, -2, -1, 0, 0.1, 2, 2.1, null]), [0, 0, 1, 2, 3, 4, 5, 2]);
  assert.equal(fitColumn('bsor', x, { bincount: 3 }).apply([-0.5, 0.5, 0.6]), [0, 1, 2]);
  assert.equal(fitColumn('btor', X).apply([0.5, 10]), [3, 5]);
  assert.is(Object.keys(fitColumn('bins', x).columns).length, 6);
});

test('fixed widths count from the minimum, and only occupied bins get a column', () => {
  assert.equal(fitColumn('bnwo', X, { width: 4 }).apply([-50, 5, 5.1, 25, 99]), [0, 0, 1, 5, 7]);
  const fitted = fitColumn('bnwd', X, { width: 2.5 });
  assert.equal(
    Object.keys(fitted.columns),
    [0, 1, 3, 7, 11].map((bin) => `x_bnwd_2.5_${bin}`),
  );
  assert.equal(setIn(fitted.encode([4, 25])), ['1', null]);
});

test('a wide range costs nothing, and a vast one is refused', () => {
  assert.equal(Object.keys(fitColumn('bnwd', [0, 1e7]).columns), ['x_bnwd_1_0', 'x_bnwd_1_9999999']);
  assert.equal(fitColumn('bnwo', [-1e308, 1e308], { width: 1e307 }).values, [0, 19]);
  refuses(() => fitColumn('bnwo', [0, 1e12]), 'LIMIT_EXCEEDED', /greater width/);
  refuses(() => fitColumn('bnwd', [-1e308, 1e308]), 'LIMIT_EXCEEDED', /greater width/);
});

test('equal-population bins share the rows evenly', () => {
  const x = Array.from({ length: 12 }, (_, row) => 2 ** row);
  assert.equal(fitColumn('bneo', x, { bincount: 4 }).values, [0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3]);
  assert.equal(setIn(fitColumn('bnep', x).encode([-1, null, 1e9])), ['0', null, '4']);
});

test('a value that ties across quantiles gets a bin of its own, wherever it lies', () => {
  const zeros = new Array(11).fill(0);
  const binsOf = (others) => fitColumn('bneo', [...zeros, ...others], { bincount: 4 }).apply([0, ...others]);
  assert.equal(binsOf([40, 900]), [0, 1, 1]);
  assert.equal(binsOf([-40, -900]), [1, 0, 0]);
  assert.equal(binsOf([-40, 900]), [1, 0, 2]);
  assert.equal(setIn(fitColumn('bnep', [...zeros, 40, 900], { bincount: 4 }).encode([0, 40])), ['0', '1']);
});

test('buckets are open-ended or bounded, and stated as values or fractions', () => {
  const buckets = [1, 3, 25];
  const probes = [1, 2, 3, 25, 26, null];
  assert.equal(fitColumn('bkt3', X, { buckets }).apply(probes), [0, 1, 1, 2, 3, 4]);
  assert.equal(fitColumn('bkt4', X, { buckets }).apply(probes), [2, 0, 0, 1, 2, 2]);
  assert.equal(setIn(fitColumn('bkt2', X, { buckets }).encode(probes)), [null, '0', '0', '1', null, null]);
  assert.equal(fitColumn('bkt3', X, { buckets: { fractions: [0.5, 0, 0.25, 1] } }).values, [0, 1, 1, 1, 2, 3, 3]);
});

test('boundaries that make no buckets are refused', () => {
  for (const buckets of [[], [2, 1], [1, 1], [0, Infinity], { fraction: [0.5] }]) {
    refuses(() => fitColumn('bkt1', X, { buckets }), 'INVALID_PARAMETER', /rising numbers/);
  }
  refuses(() => fitColumn('bkt4', X, { buckets: [1] }), 'INVALID_PARAMETER', /two boundaries/);
});

test('powers of ten are exact at their edges and at the ends of the doubles', () => {
  const x = [-100, -0.05, 0, 5e-324, 0.001, 999.9999999999999, 1000, 1e308];
  const names = ['-10^2', '-10^-2', null, '10^-323', '10^-3', '10^2', '10^3', '10^308'];
  assert.equal(setIn(fitColumn('pwr2', x).columns), names);
});

test('the parameters of pwrs reach values that it marks as gaps', () => {
  const binsOf = (params) => setIn(fitColumn('pwrs', [-20, 0, 5, 500], params).columns);
  assert.equal(binsOf({}), [null, null, '10^0', '10^2']);
  assert.equal(binsOf({ zeroset: true, negvalues: true }), ['-10^1', 'zero', '10^0', '10^2']);
  assert.equal(binsOf({ floor: 2, cap: 50 }), ['10^0', '10^0', '10^0', '10^1']);
});

test('pwor numbers powers as they appear, with 0 for a gap or an unseen power', () => {
  const fitted = fitColumn('pwor', [100, null, 10, 1]);
  assert.equal(fitted.apply([100, null, 10, 1, 1000]), [1, 0, 3, 4, 0]);
  assert.equal(fitted.invert({ x_pwor: [1, 2, 0, 4] }), [100, null, null, 1]);
});

test('tlbn places a value within its bin, with the tails running outward', () => {
  const fitted = fitColumn('tlbn', [0, 1, 3, 6, 10], { buckets: [2, 6] });
  const outputs = fitted.encode([-2, 3, 8, null]);
  near(Object.values(outputs).flat(), [2, -1, -1, -1, -1, 0.25, -1, -1, -1, -1, 0.5, -1]);
  assert.equal(fitted.invert(outputs), [-2, 3, 8, null]);
});

test('tlbn inverts where a tail has no width', () => {
  const fitted = fitColumn('tlbn', [1, 2, 3, 4], { buckets: [1, 4] });
  assert.equal(fitted.invert(fitted.encode([0, 1, 4, 8])), [0, 1, 4, 8]);
});

test('predictions go to the nearest code or the best score, and to a gap where they name no bin', () => {
  const buckets = [1, 3, 25];
  assert.equal(fitColumn('bkt3', X, { buckets }).invert({ x_bkt3: [1.4, 1.6, -1, 4, 9] }), [2, 14, null, null, null]);
  const scores = { x_bkt2_0: [0.2, 0.6, 0], x_bkt2_1: [0.3, 0.4, 0] };
  assert.equal(fitColumn('bkt2', X, { buckets }).invert(scores), [14, 2, null]);
});

for (const category of ['bins', 'bsor', 'bnep', 'bneo', 'bkt1', 'bkt3', 'pwr2', 'por2', 'tlbn']) {
  test(`${category} inverts vast, tiny and tied values to ones that encode alike`, () => {
    for (const x of [
      [-1.7e308, -1e308, 1, 1e308, 1.7e308],
      [1e-300, 2e-300, 5e-300, 9e-299],
      [0, 0, 0, 0, 0, 1, 7],
    ]) {
      const fitted = fitColumn(category, x);
      near(Object.values(fitted.encode(fitted.invert())).flat(), Object.values(fitted.columns).flat());
    }
  });
}

for (const category of ['bsor', 'bnwo', 'bneo']) {
  test(`${category} does not split a spread that is only rounding`, () => {
    assert.is(new Set(fitColumn(category, [0.3, 0.30000000000000004, 0.29999999999999993]).values).size, 1);
  });
}

test.run();
