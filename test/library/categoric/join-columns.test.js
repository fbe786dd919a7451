import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fitCategory } from '../fit-category.js';

const PAIRS = { a: [...'abcdefghijka', null], b: [...'xyxyxyxyxyxxy'] };
const together = (category) => ({ assigncat: { [category]: [['a', 'b']] } });
const ownTree = (model, tree) => ({ transformdict: { mine: tree }, processdict: { mine: { functionpointer: model } } });

test('each combination of columns is one level', () => {
  const { train, replay } = fitCategory('cns3', PAIRS, {}, together('cns3'));
  assert.equal(train, { a_mlt3_ord3_cns3_ord3: [1, 5, 6, 7, 8, 9, 10, 11, 12, 2, 3, 1, 4] });
  assert.equal(replay({ a: ['a', 'a', 'new'], b: ['x', 'y', 'x'] }).a_mlt3_ord3_cns3_ord3, [1, 0, 0]);
});

test('a combination inverts to all its columns', () => {
  for (const category of ['cnsl', 'cns2', 'cns3']) {
    assert.equal(fitCategory(category, PAIRS, { padCharacter: '.' }, together(category)).invert(), PAIRS, category);
  }
});

test('raw levels stay apart whatever characters they hold', () => {
  const tricky = { a: ['p_q', 'p', 'p\\', null], b: ['r', 'q_r', '_r', 'r'] };
  const options = { ...together('mine'), ...ownTree('cnsl', { auntsuncles: ['cnsl'] }) };
  const { train, invert } = fitCategory('mine', tricky, { upstreamOrdinal: false }, options);
  assert.is(new Set(train.a_cnsl).size, 4);
  assert.equal(invert(), tricky);
});

test('bnst joins the bits of a set, and parts them again', () => {
  const { train, invert } = fitCategory(
    'mine',
    [...'abc'],
    {},
    ownTree('1010', { parents: ['mine'], coworkers: ['bnst'] }),
  );
  assert.equal(train, { x_mine_0_bnst: ['01', '10', '11'] });
  assert.equal(invert().x, [...'abc']);
});

test('bnst warns of text, which it keeps if told to expect it', () => {
  assert.is(fitCategory('bnst', [...'abc']).warningCodes.length, 1);
  assert.equal(fitCategory('bnst', [...'abc'], { upstreaminteger: false }).train.x_bnst, [...'abc']);
});

test.run();
