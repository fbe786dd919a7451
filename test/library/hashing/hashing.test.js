import { createHash } from 'node:crypto';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { digitRows, fitCategory } from '../fit-category.js';

const MD5 = { hashAlg: 'md5', vocabSize: 1000 };
const digest = (text) => BigInt(`0x${createHash('md5').update(text).digest('hex')}`);
const bucket = (text) => Number(digest(text) % 999n) + 1;

test('each word gets a column, without its punctuation, and 0 pads the row', () => {
  const { train, replay } = fitCategory('hash', ['één, twee!', ' drie', '?', null], MD5);
  assert.equal(train.x_hash_0, [bucket('één'), bucket('drie'), 0, bucket('nan')]);
  assert.equal(train.x_hash_1, [bucket('twee'), 0, 0, 0]);
  assert.equal(replay(['a b c']), { x_hash_0: [bucket('a')], x_hash_1: [bucket('b')] });
});

test('the last column allowed takes the rest of the text', () => {
  assert.equal(fitCategory('hash', ['a b c'], { ...MD5, maxColumnCount: 2 }).train.x_hash_1, [bucket('b c')]);
  assert.equal(fitCategory('hash', ['a b c'], { ...MD5, maxColumnCount: 1 }).train, { x_hash: [bucket('a b c')] });
});

test('a separator and a salt apply in replay as in training', () => {
  const { train, replay } = fitCategory('hash', ['a b--c'], { ...MD5, space: '--', salt: 's' });
  assert.equal(train, { x_hash_0: [bucket('sa b')], x_hash_1: [bucket('sc')] });
  assert.equal(replay(['a b--c']), train);
});

test('a number is hashed as its shortest text', () => {
  assert.equal(fitCategory('hsh2', [2, 2.5], MD5).train.x_hsh2, [bucket('2'), bucket('2.5')]);
});

test('hs10 returns the bits of the bucket', () => {
  const bits = (digest('a b?') % 17n).toString(2).padStart(5, '0');
  assert.equal(digitRows(fitCategory('hs10', ['a b?'], { ...MD5, vocabSize: 17 }).train), [bits]);
});

const IDS = Array.from({ length: 20_000 }, (_, i) => `user-${i}`);

test('the number of buckets follows the levels, up to the cap', () => {
  const widthFor = (count, params) => fitCategory('hs10', IDS.slice(0, count), params).table.numCols();
  assert.equal([widthFor(8), widthFor(8, { heuristicMultiplier: 8 }), widthFor(5000)], [4, 6, 10]);
  assert.is(widthFor(5000, { heuristicCap: 32 }), 5);
});

test('the default hash never changes, since saved dicts rely on it', () => {
  assert.equal(
    fitCategory('hsh2', ['a', 'mungetree', '🌲'], { vocabSize: 1_000_000 }).train.x_hsh2,
    [642160, 377356, 908819],
  );
});

test('the default hash spreads similar text evenly', () => {
  const counts = new Array(64).fill(0);
  for (const code of fitCategory('hsh2', IDS, { vocabSize: 65 }).train.x_hsh2) counts[code - 1]++;
  const expected = IDS.length / 64;
  const chiSquare = counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
  assert.ok(chiSquare < 104, `${chiSquare} is past the 99.9th percentile for 63 degrees of freedom`);
});

test.run();
