import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fitCategory } from '../fit-category.js';

test('exc2 and exc5 fill from the row before, and exc5 refuses fractions', () => {
  assert.equal(fitCategory('exc2', [1, null, 2.5, 4]).train.x_exc2, [1, 1, 2.5, 4]);
  assert.equal(fitCategory('exc5', [1, null, 2.5, 4]).train.x_exc5, [1, 1, 1, 4]);
});

test('integertype picks the type, and no value wraps round', () => {
  const typeOf = (category, values, params) =>
    fitCategory(category, values, params).table.column(`x_${category}`).constructor;
  assert.is(typeOf('exc5', [1, 2]), Uint8Array);
  assert.is(typeOf('exc5', [1, 300]), Uint16Array);
  assert.is(typeOf('exc5', [1, -2]), Int32Array);
  assert.is(typeOf('exc5', [1, 2], { integertype: 'integer' }), Int32Array);
  assert.is(typeOf('exc8', [1, 2]), Int32Array);
  assert.is(typeOf('exc8', [1, 2], { integertype: 'singlct' }), Uint8Array);
  assert.equal(fitCategory('exc5', [1, 2]).replay([977]).x_exc5, [977]);
});

test('strg writes a number the same way in any batch, and leaves gaps as gaps', () => {
  const { train, replay } = fitCategory('strg', [42, 5]);
  assert.equal(train.x_strg, ['42', '5']);
  assert.equal(replay([42, 'n.a.', null, 2.5]).x_strg, ['42', null, null, '2.5']);
});

test('each marker has its own idea of a gap', () => {
  const marked = (category) => fitCategory(category, [1, 0, -1, 1.5, 'word', null]).train[`x_${category}`].join('');
  assert.equal(['NArw', 'NAr2', 'NAr3', 'NAr4', 'NAr5'].map(marked), [
    '000001',
    '000011',
    '011011',
    '001011',
    '000111',
  ]);
});

test('shfl keeps the values, in an order that the seed decides', () => {
  const values = Array.from({ length: 50 }, (_, i) => i);
  const { train, dict } = fitCategory('shfl', values);
  assert.not.equal(train.x_shfl, values);
  assert.equal(
    train.x_shfl.toSorted((a, b) => a - b),
    values,
  );
  assert.equal(fitCategory('shfl', values).train, train);
  assert.is(dict.rowIndependent, false);
});

test.run();
