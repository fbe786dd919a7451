import { automunge, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const fit = (category, x, params = {}, options = {}) =>
  automunge(
    { x },
    {
      assigncat: { [category]: ['x'] },
      assignparam: { [category]: { x: params } },
      mlInfill: false,
      shuffletrain: false,
      narwMarker: false,
      printstatus: 'silent',
      ...options,
    },
  );
const encode = (category, x, params) => [
  ...fit(category, x, params, { floatprecision: 64 }).train.array(`x_${category}`),
];
const invert = (dict, table) => [...postmunge(dict, table, { inversion: 'test' }).recovered.array('x')];

const stamp = (time) => new Date(time).toISOString().slice(0, 19);
const DATES = [
  ...[
    '2020-02-29T23:59:59',
    '2021-02-28T00:00:00',
    '2020-02-28T09:00:00',
    '2019-12-31T17:59:59',
    '2021-01-01T12:00:00',
  ],
  ...Array.from({ length: 400 }, (_, i) => stamp(Date.UTC(1965, 0, 1) + i * 5_432_167_000)),
];

test('fields are scaled in three ways', () => {
  const x = ['2020-01-01', '2021-01-01', '2022-01-01'];
  assert.equal(encode('year', x), [-1, 0, 1]);
  assert.equal(encode('year', x, { normalization: 'minmax' }), [0, 0.5, 1]);
  assert.equal(encode('year', ['0001-01-01', '9999-12-31'], { normalization: 'unscaled' }), [1, 9999]);
});

test('the time of year allows for the length of the month', () => {
  const [leap, common] = encode('mdsn', ['2020-02-28', '2021-02-28']);
  assert.ok(Math.abs(leap - Math.sin(((2 + 28 / 29) * Math.PI) / 6)) < 1e-12);
  assert.is(common, 1);
});

test('a scale that never varies gives no column', () => {
  const { train } = fit('dat4', ['2021-01-01', '2021-03-03']);
  assert.equal(train.columnNames(), ['x_dat4_mdsn', 'x_dat4_mdcs']);
});

test('business hours include the last hour, and may span midnight', () => {
  const x = ['08:59', '09:00', '17:59', '18:00', '23:00'].map((time) => `2024-05-01 ${time}`);
  assert.equal(encode('bshr', [...x, null]), [0, 1, 1, 0, 0, 0]);
  assert.equal(encode('bshr', x, { start: 22, end: 8 }), [1, 0, 0, 0, 1]);
});

test('holidays are the days on which offices close', () => {
  const year = Array.from({ length: 365 }, (_, day) => stamp(Date.UTC(2021, 0, day + 1, 15)));
  const flags = encode('hldy', year, { holidayList: ['2021/03/30'] });
  assert.is(
    year.flatMap((date, day) => (flags[day] ? date.slice(5, 10) : [])).join(' '),
    '01-01 01-18 02-15 03-30 05-31 06-18 07-05 09-06 10-11 11-11 11-25 12-24 12-31',
  );
  assert.equal(encode('hldy', ['2020-06-19', '1985-01-21', '1965-07-05']), [0, 0, 1]);
});

test('a bad holiday or zone is an error that names it', () => {
  assert.throws(() => fit('hldy', DATES, { holidayList: ['someday'] }), /someday/);
  assert.throws(() => fit('dat6', DATES, { timezone: 'Mars/Olympus' }), /Mars\/Olympus/);
});

test('tmzn passes dates through, and text that is no date is a gap', () => {
  const [date, gap] = fit('tmzn', ['2024-01-10 14:30', 'soon']).train.array('x_tmzn');
  assert.equal([date, gap], [new Date(Date.UTC(2024, 0, 10, 14, 30)), null]);
});

test('timezone converts from UTC, with summer time, and back', () => {
  const x = ['2024-01-10T14:30:00', '2024-07-10T14:30:00'];
  const { train, postprocessDict } = fit('dat6', x, { timezone: 'America/Chicago' });
  assert.equal([...train.array('x_dat6_bshr')], [0, 1]);
  assert.equal(invert(postprocessDict, train), x);
});

for (const category of ['date', 'dat4', 'dat5', 'dat6', 'datd', 'lbda']) {
  test(`${category} gives each date back from float32 outputs`, () => {
    const { train, postprocessDict } = fit(category, DATES);
    assert.equal(invert(postprocessDict, train), DATES);
  });
}

test('parts that leave the date open give one that encodes alike', () => {
  const roots = 'dat2 dat3 yea2 mnt3 mnt4 mnt6 day3 day5 hrs4 min4 year days scnd wkdy bshr hldy wkdo mnts';
  const waves = 'yrsn yrcs mnsn mdsn mdcs dysn dycs dhms dhmc hrcs hmss hmsc misn mssn sccs';
  for (const category of `${roots} ${waves}`.split(' ')) {
    const { train, postprocessDict } = fit(category, DATES);
    const again = postmunge(postprocessDict, { x: invert(postprocessDict, train) }).test;
    for (const name of train.columnNames()) {
      const [before, after] = [train.array(name), again.array(name)];
      assert.ok(
        before.every((value, row) => Math.abs(value - after[row]) < 1e-6),
        name,
      );
    }
  }
});

test('rough predictions give the nearest date, whatever the flags say', () => {
  const x = ['2021-07-05', '2021-03-10', '2021-11-30'];
  const { train, postprocessDict } = fit('dat6', x);
  const blur = (name) => Array.from(train.array(name), (value) => (/md/.test(name) ? 0.8 * value + 0.001 : 0.9));
  assert.equal(invert(postprocessDict, Object.fromEntries(train.columnNames().map((name) => [name, blur(name)]))), x);
});

test('a long column gets the features of a short one, though its readings are remembered', () => {
  // The dates span more days than there are slots, on both sides of 1970.
  const x = Array.from({ length: 10_000 }, (_, row) => (row % 97 ? new Date((row - 6000) * 2_000_003_777) : null));
  for (const category of ['date', 'dat3', 'dat5', 'dat6', 'wkds', 'mnts', 'mssn']) {
    const { train, postprocessDict } = fit(category, x, {}, { assigninfill: { zeroinfill: 'x' } });
    assert.equal(
      postmunge(postprocessDict, { x: x.slice(5000) }).test.objects(),
      train.slice(5000).objects(),
      category,
    );
  }
});

test.run();
