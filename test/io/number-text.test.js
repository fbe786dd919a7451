import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';
import { Float32Memo, shortestFloat32, writeFloat64 } from '#src/io/number-text.js';

const bytes = Buffer.alloc(64);
const words = new DataView(bytes.buffer);
const textUpTo = (end) => bytes.toString('latin1', 0, end);

test('a float32 is written in the fewest digits that round to it, the first time and from memory', () => {
  const memo = new Float32Memo();
  const random = seededRandom(1);
  const edges = [0, 0.1, 1e-6, 9.999999e-7, 999999.94, 1e7, 16777215, 16777216, 3.4028235e38, 1e-45, 1.2246469e-16];
  const drawn = Array.from({ length: 20_000 }, () => (random() - 0.5) * 10 ** Math.floor(22 * random() - 10));
  for (const value of Float32Array.from([...edges, ...drawn])) {
    const expected = String(shortestFloat32(value));
    for (let time = 0; time < 2; time++) assert.is(textUpTo(memo.write(bytes, words, 0, value)), expected);
  }
  assert.equal(edges.map(Math.fround).map(shortestFloat32), edges);
});

test('a double is written as it prints', () => {
  for (const value of [0, 9, 10, 2147483647, 2147483648, -1, 0.1, -1.2345678901234567e-6, 1e21]) {
    assert.is(textUpTo(writeFloat64(bytes, 0, value)), String(value));
  }
});

test.run();
