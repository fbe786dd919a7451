import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fitColumn, refuses } from '../fit-column.js';

test('pool gives rare and unseen levels one column, which inverts to no real level', () => {
  const { encode, invert } = fitColumn('pool', ['a', 'a', 'b', 'b', 'c', 'd'], { minCount: 2 });
  const encoded = encode(['b', 'c', 'new', null]);
  assert.equal(encoded, { x_pool_a: [0, 0, 0, 0], x_pool_b: [1, 0, 0, 0], 'x_pool_(rare)': [0, 1, 1, 0] });
  assert.equal(invert(encoded), ['b', '(rare)', '(rare)', null]);
});

test('pool keeps the commonest, and its pooled name is no level', () => {
  const { columns } = fitColumn('pool', ['(rare)', '(rare)', 'b'], { minCount: 1, maxLevels: 1 });
  assert.equal(columns, { 'x_pool_(rare)': [1, 1, 0], 'x_pool_((rare))': [0, 0, 1] });
});

test('mhot marks each item, whatever the order, spacing and brackets', () => {
  const { encode, invert } = fitColumn('mhot', ['red, green', 'blue;red', '__proto__']);
  const encoded = encode([' green |red,red,', '["blue", "new"]', null]);
  assert.equal(encoded, {
    x_mhot___proto__: [0, 0, 0],
    x_mhot_blue: [0, 1, 0],
    x_mhot_green: [1, 0, 0],
    x_mhot_red: [1, 0, 0],
  });
  assert.equal(invert(encoded), ['green,red', 'blue', null]);
});

test('mhot takes its delimiters as plain text, and conjunctions as whole words', () => {
  const { columns } = fitColumn('mhot', ['sand and a,b+*c or orb'], {
    delimiters: ['+*'],
    conjunctions: ['and', 'or'],
  });
  assert.equal(Object.keys(columns), ['x_mhot_a,b', 'x_mhot_c', 'x_mhot_orb', 'x_mhot_sand']);
  refuses(() => fitColumn('mhot', ['a'], { delimiters: [''] }), 'INVALID_PARAMETER', /none empty/);
});

test('mhot pools rare items', () => {
  assert.equal(fitColumn('mhot', ['a,b', 'a', 'c'], { minCount: 2 }).columns, {
    x_mhot_a: [1, 1, 0],
    'x_mhot_(rare)': [1, 0, 1],
  });
});

test('freq is the share of training rows', () => {
  assert.equal(fitColumn('freq', ['a', 'a', 'a', 'b']).apply(['a', 'b', 'new']), [0.75, 0.25, 0]);
});

test('mapd keeps the number of other levels below all that are given', () => {
  const { apply, invert } = fitColumn('mapd', ['lo', 'hi'], { levels: ['lo', 'hi'], values: [-1, 1] });
  assert.equal(apply(['hi', 'lo', 'new']), [1, -1, -2]);
  assert.equal(invert({ x_mapd: [0.8, -2] }), ['hi', null]);
  refuses(() => fitColumn('mapd', ['a'], { values: [1, 2] }), 'INVALID_PARAMETER', /with one number/);
});

test.run();
