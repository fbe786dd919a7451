import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertFails, codesOf, fit, recover, replay } from '../support/tables.js';

const fitAs = (code, x, params = {}) =>
  fit({ x }, { assigncat: { [code]: 'x' }, assignparam: { [code]: { x: params } }, narwMarker: false });

test('winz moves outliers to the fences of training', () => {
  const { train, dict } = fitAs('winz', [-40, 1.5, 2.5, 3.5, 50]);
  assert.equal(train.x_winz, [-1.5, 1.5, 2.5, 3.5, 6.5]);
  assert.equal(replay(dict, { x: [1e9, 0.125, null] }).test.x_winz, [6.5, 0.125, 2.5]);
  assert.equal(fitAs('winz', [-40, 1.5, 2.5, 3.5, 50], { outlierParam: 0 }).train.x_winz, [1.5, 1.5, 2.5, 3.5, 3.5]);
});

test('winz keeps whole numbers whole, and never flattens a column', () => {
  assert.equal(fitAs('winz', [0, 10, 11, 13, 90]).train.x_winz, [6, 10, 11, 13, 17]);
  for (const x of [
    [0, 0, 0, 1],
    [5, 5, 5, 5, 5, 5, 5, 6, 9],
    [-1e308, -1e308, 0, 1e308, 1e308],
  ]) {
    assert.equal(fitAs('winz', x).train.x_winz, x);
  }
});

test('rndf rounds what fills a gap, and nothing else', () => {
  const { train, dict } = fitAs('rndf', [1, 4, null]);
  assert.equal(train.x_rndf, [1, 4, 2]);
  assert.equal(replay(dict, { x: [1.25] }).test.x_rndf, [1.25]);
  assert.equal(fitAs('rndf', [0.1, 0.2, 0.7, null]).train.x_rndf[3], 0.3);
});

test('pslv fills a lone gap with a value of the trained type', () => {
  assert.equal(replay(fitAs('pslv', [true, true, false]).dict, { x: [null] }).test.x_pslv, [true]);
  assert.equal(replay(fitAs('pslv', [7, 'n', 7]).dict, { x: [null] }).test.x_pslv, [7]);
  assert.equal(replay(fitAs('pslv', [7n, 8n, 7n]).dict, { x: [null] }).test.x_pslv, [7n]);
});

test('dprt gives whole parts, and inverts', () => {
  const x = ['1969-12-31T23:59:58', '2024-02-29T00:00:00'];
  const { train, dict } = fitAs('dprt', x);
  assert.equal(
    Object.values(train).map(([first]) => first),
    [31, 12, 1969, 23, 59, 58],
  );
  assert.equal(recover(dict, train).x, x);
  assert.equal(fitAs('dprt', x, { granularity: 'M' }).train, { x_dprt_Day: [31, 29], x_dprt_Month: [12, 2] });
});

test('ysno knows the words for yes and no, or is told', () => {
  const { train, dict } = fitAs('ysno', ['Yes', 'no', 'TRUE', 'none']);
  assert.equal(train.x_ysno, [1, 0, 1, 0]);
  assert.equal(recover(dict, { x_ysno: [0.9, 0.2, 5] }).x, ['TRUE', 'no', null]);
  assert.equal(fitAs('ysno', ['b', 'a', 'c']).train.x_ysno, [1, 0, 1]);
  assert.equal(fitAs('ysno', ['b', 'a', 'c'], { positive: 'c' }).train.x_ysno, [0, 0, 1]);
  assert.equal(fitAs('ysno', ['b', 'a', 'c'], { negative: ['b', 'c'] }).train.x_ysno, [0, 1, 0]);
  assertFails(() => fitAs('ysno', ['a'], { positive: 'a', negative: 'a' }), 'INVALID_PARAMETER', /both/);
});

test('lkup follows its mapping, and counts what that lacks', () => {
  const params = { mapping: { low: 1, high: 5 }, otherwise: -1 };
  const { train, dict } = fitAs('lkup', ['high', 'low', 'constructor', null], params);
  assert.equal(train.x_lkup, [5, 1, -1, -1]);
  assert.equal(codesOf(dict), ['UNMAPPED_LEVEL']);
  assert.equal(recover(dict, { x_lkup: [4.2, 1, -1] }).x, ['high', 'low', null]);
});

test.run();
