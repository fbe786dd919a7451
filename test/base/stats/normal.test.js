import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { normalCdf, normalQuantile } from '#src/base/stats/normal.js';
import { near } from '../../library/fit-column.js';

test('the CDF agrees with SciPy, far into the tail', () => {
  near(
    [-30, -8, -2.6, -2.4, -0.3, 1, 4].map(normalCdf),
    [
      4.906713927147908e-198, 6.22096057427174e-16, 0.004661188023718747, 0.008197535924596131, 0.3820885778110474,
      0.8413447460685429, 0.9999683287581669,
    ],
    1e-12,
  );
  assert.equal([-Infinity, 0, Infinity].map(normalCdf), [0, 0.5, 1]);
});

test('the quantile agrees with SciPy in each of its three regions', () => {
  near(
    [1e-300, 1e-20, 1e-7, 0.02, 0.3, 0.975].map(normalQuantile),
    [
      -37.0470962993612, -9.262340089798409, -5.1993375821928165, -2.053748910631823, -0.5244005127080409,
      1.959963984540054,
    ],
    1e-14,
  );
  assert.equal([0, 0.5, 1].map(normalQuantile), [-Infinity, 0, Infinity]);
});

test.run();
