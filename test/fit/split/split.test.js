import fc from 'fast-check';
import { automunge, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';
import { makeFolds, mostFolds } from '#src/fit/split/split.js';

const rows = Array.from({ length: 200 }, (_, i) => {
  const day = (i * 37) % 100;
  const [year, month, date] = new Date(Date.UTC(2021, 10, 1 + day)).toISOString().slice(0, 10).split('-');
  return { x: Math.sin(i), shop: `s${i % 23}`, day, when: `${date}/${month}/${year}`, y: i % 20 ? 'no' : 'yes' };
});

function sides(options, table = rows) {
  const result = automunge(table, { labelsColumn: 'y', valpercent: 0.2, randomseed: 1, mlInfill: false, ...options });
  const [train, val] = [result.trainId, result.valId].map((ids) =>
    [...ids.array('Automunge_index')].map((at) => table[at]),
  );
  return { train, val, dict: result.postprocessDict };
}

test('stratify holds out the share of each class, whatever the seed', () => {
  for (const randomseed of [1, 2, 3, 4]) {
    const { val } = sides({ stratify: true, randomseed });
    assert.equal([val.length, val.filter(({ y }) => y === 'yes').length], [40, 2]);
  }
});

test('a group is on one side, is no feature, and is not needed at replay', () => {
  const { train, val, dict } = sides({ groupColumn: 'shop' });
  assert.is(train.length + val.length, 200);
  assert.ok(Math.abs(val.length - 40) < 9);
  assert.not(val.some(({ shop }) => train.some((row) => row.shop === shop)));
  assert.not(dict.finalColumnsTrain.some((name) => name.startsWith('shop')));
  assert.is(postmunge(dict, [{ x: 1, day: 3, when: '25/11/2021' }]).test.numRows(), 1);
});

test('the latest rows are held out, by dates written as text', () => {
  const { train, val } = sides({ timeColumn: 'when' });
  assert.equal([Math.max(...train.map(({ day }) => day)), Math.min(...val.map(({ day }) => day))], [79, 80]);
});

test('a row with no time stays in training, with a warning', () => {
  const { val, dict } = sides({ timeColumn: 'day' }, [...rows, { ...rows[0], day: null }]);
  assert.not(val.some(({ day }) => day === null));
  assert.is(dict.warnings.find(({ code }) => code === 'MISSING_SPLIT_KEY').count, 1);
});

test('options that cannot be followed are refused or reported', () => {
  assert.throws(() => sides({ timeColumn: 'shop' }), /needs dates or numbers.*"s0"/);
  assert.throws(() => sides({ groupColumn: 'shpo' }), /Did you mean "shop"/);
  assert.throws(() => sides({ groupColumn: 'y' }), /both a label and groupColumn/);
  assert.throws(() => sides({ stratify: true, timeColumn: 'day' }), /cannot be stratified/);
  assert.throws(() => sides({ stratify: true, labelsColumn: false }), /needs a label/);
  assert.throws(() => sides({ stratify: true, valpercent: [0, 0.5] }), /Give a share/);
  assert.ok(sides({ timeColumn: 'day', valpercent: 0 }).dict.warnings.some(({ code }) => code === 'UNUSED_OPTION'));
});

test('folds respect any mix of strata, groups and times', () => {
  const cells = fc.array(fc.tuple(fc.nat(3), fc.nat(15), fc.nat(30)), { minLength: 2, maxLength: 60, size: 'max' });
  const property = fc.property(
    cells,
    fc.boolean(),
    fc.boolean(),
    fc.integer({ min: 2, max: 6 }),
    (table, byGroup, byTime, count) => {
      const [strata, groups, times] = [0, 1, 2].map((at) => Int32Array.from(table, (row) => row[at]));
      const keys = {
        rowCount: table.length,
        strata,
        ...(byGroup && { groups }),
        ...(byTime && { times: Float64Array.from(times) }),
      };
      const make = () => makeFolds(keys, count, seededRandom(1));
      if (count > mostFolds(keys)) return assert.throws(make, /folds need at least/);
      const folds = make();
      for (const { train, val } of folds) {
        assert.ok(train.length > 0 && val.length > 0);
        assert.not(
          val.some((a) =>
            train.some((b) => a === b || (byGroup && groups[a] === groups[b]) || (byTime && times[a] <= times[b])),
          ),
        );
      }
      const held = folds.flatMap(({ val }) => [...val]);
      assert.is(new Set(held).size, held.length);
      if (!byTime) assert.is(held.length, table.length);
      if (byTime || byGroup) return;
      for (const stratum of [0, 1, 2, 3]) {
        const counts = folds.map(({ val }) => val.filter((row) => strata[row] === stratum).length);
        assert.ok(Math.max(...counts) - Math.min(...counts) <= 1);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.run();
