import { automunge, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';

const ROWS = 5000;
const random = seededRandom(1);
const drawn = (draw) => Array.from({ length: ROWS }, () => (random() < 0.1 ? null : draw()));
const table = { amount: drawn(() => 100 * random() - 20), kind: drawn(() => `kind ${Math.floor(9 * random())}`) };

const CASES = {
  'the defaults': {},
  doubles: { floatprecision: 64 },
  halves: { floatprecision: 16 },
  'kept gaps': { assigninfill: { naninfill: ['amount'] } },
  'negative zeros': { assigninfill: { negzeroinfill: ['amount'], modeinfill: ['kind'] } },
  bounds: { assigncat: { mnmx: ['amount'], text: ['kind'] }, assignparam: { mnmx: { amount: { floor: 0, cap: 50 } } } },
  'a longer tree': { assigncat: { nmbd: ['amount'], ord3: ['kind'] } },
};

for (const [name, options] of Object.entries(CASES)) {
  test(`a long column gets the numbers that its short parts get, with ${name}`, () => {
    const { postprocessDict } = automunge(table, { mlInfill: false, randomseed: 1, ...options });
    for (const odd of [1, 1e300]) {
      const rows = { amount: table.amount.with(3, odd), kind: table.kind.with(5, 'unseen') };
      const encode = (start, end) => {
        const part = { amount: rows.amount.slice(start, end), kind: rows.kind.slice(start, end) };
        return postmunge(postprocessDict, part, { output: 'columns' }).test;
      };
      const [whole, part] = [encode(0, ROWS), encode(0, 60)];
      for (const [column, values] of Object.entries(part)) {
        assert.is(whole[column].constructor, values.constructor, column);
        assert.ok(
          values.every((value, row) => Object.is(value, whole[column][row])),
          column,
        );
      }
    }
  });
}

test("a call's outputs share no memory with its input, and a changed input is read as it now is", () => {
  const amount = new Float64Array(ROWS).map(random);
  const options = { mlInfill: false, shuffletrain: false, floatprecision: 64, output: 'columns' };
  const passed = automunge(
    { amount, id: amount },
    { ...options, assigncat: { excl: ['amount'] }, trainIdColumn: 'id' },
  );
  const replayed = postmunge(passed.postprocessDict, { amount, id: amount }, { output: 'columns' });
  for (const array of [passed.train, passed.trainId, replayed.test, replayed.testId].flatMap(Object.values)) {
    assert.is.not(array.buffer, amount.buffer);
  }
  const { postprocessDict } = automunge({ amount }, options);
  const gapOfFirst = () => postmunge(postprocessDict, { amount }, { output: 'columns' }).test.amount_NArw[0];
  assert.is(gapOfFirst(), 0);
  amount[0] = Number.NaN;
  assert.is(gapOfFirst(), 1);
});

test.run();
