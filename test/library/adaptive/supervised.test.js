import { automunge, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';
import { fitColumn, near, refuses } from '../fit-column.js';

function fitOn(category, x, y, params = {}) {
  const { train, postprocessDict } = automunge(
    { x, y },
    {
      labelsColumn: 'y',
      assigncat: { [category]: 'x' },
      assignparam: { [category]: { x: params } },
      narwMarker: false,
      shuffletrain: false,
      floatprecision: 64,
      randomseed: 1,
      output: 'columns',
    },
  );
  const encode = (cells) => postmunge(postprocessDict, { x: cells }, { output: 'columns' }).test;
  return { train, encode, values: train[`x_${category}`], apply: (cells) => encode(cells)[`x_${category}`] };
}

const random = seededRandom(7);
const draw = (count, make) => Array.from({ length: count }, (_, row) => make(row));
const word = () => draw(8, () => String.fromCharCode(97 + Math.floor(random() * 26))).join('');

test('trgt draws each mean toward the prior, with gaps as a level and the prior for unseen ones', () => {
  const { apply } = fitOn('trgt', ['a', 'a', 'b', null], [1, 3, 8, 12], { smoothing: 2 });
  near(apply(['a', 'b', null, 'new']), [(4 + 12) / 4, (8 + 12) / 3, (12 + 12) / 3, 6]);
});

test('a binary label gives the share of its later class, and more classes give a column each', () => {
  near(fitOn('trgt', ['a', 'a', 'b'], ['no', 'yes', 'no'], { smoothing: 0 }).apply(['a', 'b']), [0.5, 0]);
  const { encode } = fitOn('trgt', ['a', 'a', 'b', 'b'], ['x', 'y', 'z', 'z'], { smoothing: 0, maxClasses: 2 });
  assert.equal(Object.keys(encode(['a'])), ['x_trgt_x', 'x_trgt_z']);
  near(encode(['a', 'b']).x_trgt_z, [0, 1]);
});

test('estimated smoothing trusts a telling column and doubts noise', () => {
  const x = draw(400, (row) => `level ${row % 100}`);
  const reach = (y) => Math.max(...fitOn('trgz', x, y).apply(x));
  assert.ok(reach(draw(400, (row) => (row % 100) + random())) > 1.6);
  assert.ok(reach(draw(400, random)) < 0.4);
});

test("no row's own label reaches its encoding, not even through the prior or the smoothing", () => {
  const x = draw(60, (row) => (row < 10 ? word() : `group ${row % 7}`));
  const y = draw(60, random);
  for (const category of ['trgt', 'trgz', 'ngtg']) {
    const before = fitOn(category, x, y).values;
    for (const row of [3, 30]) {
      const after = fitOn(category, x, y.with(row, 1000)).values;
      assert.is(after[row], before[row]);
      assert.not.equal(after, before);
    }
  }
});

test('ngtg estimates the label of text that training lacked, from the pieces that it shares', () => {
  const x = draw(200, (row) => `${word()} ${row % 2 ? 'manager' : 'clerk'}`);
  const { apply } = fitOn(
    'ngtg',
    x,
    draw(200, (row) => (row % 2) + random() / 10),
  );
  const [manager, clerk, gap] = apply(['Senior MANAGERS', 'clérk II', null]);
  assert.ok(manager > 0.7 && clerk < -0.7);
  assert.is(gap, 0);
});

test('without a label, the error says to name one', () => {
  for (const category of ['trgt', 'ngtg'])
    refuses(() => fitColumn(category, ['a', 'b']), 'INVALID_OPTION', /labelsColumn/);
});

test('ngrm puts a misspelling nearest its own level, and has no more columns than the text has variety', () => {
  const jobs = ['police officer', 'firefighter', 'librarian', 'bus operator'];
  const { encode } = fitColumn('ngrm', [...jobs, ...jobs]);
  const columns = Object.values(encode([...jobs, 'Polise Oficer', 'fire-fighter', 'libarian', 'BUS OPERATER']));
  assert.is(columns.length, 4);
  const distance = (a, b) => Math.hypot(...columns.map((column) => column[a] - column[b]));
  const nearest = (row) => [0, 1, 2, 3].sort((a, b) => distance(a, row) - distance(b, row))[0];
  assert.equal([4, 5, 6, 7].map(nearest), [0, 1, 2, 3]);
});

test("the size of ngrm's dict follows its parameters, not the text", () => {
  const { dict } = fitColumn('ngrm', draw(3000, word), { components: 4, maxNgrams: 100 });
  assert.ok(JSON.stringify(dict).length < 10_000);
});

test.run();
