import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';
import { float32Text, shortestFloat32, writeFloat64 } from '#src/io/number-text.js';

test('a float32 is written in the fewest digits that round to it', () => {
  const random = seededRandom(1);
  const edges = [0, 0.1, 1e-6, 9.999999e-7, 999999.94, 1e7, 16777215, 16777216, 3.4028235e38, 1e-45, 1.2246469e-16];
  const drawn = Array.from({ length: 20_000 }, () => (random() - 0.5) * 10 ** Math.floor(22 * random() - 10));
  const short = Array.from({ length: 2000 }, (_, at) => Math.floor(1e4 * random()) / 10 ** (at % 9));
  // The floats on the two sides of a power of two are spaced differently.
  const aroundPowers = Array.from({ length: 60 }, (_, at) => 2 ** (at - 30)).flatMap((power) =>
    [1 - 2 ** -24, 1, 1 + 2 ** -23].map((factor) => factor * power),
  );
  for (const value of Float32Array.from([-0, ...edges, ...drawn, ...short, ...aroundPowers])) {
    assert.is(float32Text(value), String(shortestFloat32(value)));
  }
  assert.equal(edges.map(Math.fround).map(shortestFloat32), edges);
});

test('a double is written as it prints', () => {
  const bytes = Buffer.alloc(64);
  for (const value of [0, -0, 9, 10, 2147483647, 2147483648, -2147483648, -1, 0.1, -1.2345678901234567e-6, 1e21]) {
    assert.is(bytes.toString('latin1', 0, writeFloat64(new DataView(bytes.buffer), 0, value)), String(value));
  }
});

test.run();
