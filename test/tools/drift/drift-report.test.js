import { readFileSync } from 'node:fs';
import { automunge, postmunge } from 'mungetree';
import * as runtime from 'mungetree/runtime';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { normalDraw, seededRandom } from '#src/base/random.js';
import { kolmogorovSmirnovTest } from '#src/base/stats/two-sample.js';
import { countAround } from '#src/fit/sketch.js';

const scipy = JSON.parse(readFileSync(new URL('../../base/stats/fixtures/scipy.json', import.meta.url), 'utf8'));

const near = (found, expected, tolerance = 1e-9) =>
  assert.ok(Math.abs(found - expected) <= tolerance * Math.abs(expected), `${found} is not ${expected}`);

const fit = (table, options) => automunge(table, { mlInfill: false, randomseed: 1, ...options }).postprocessDict;
const driftOf = (dict, table, driftreport = 'report_effic') => postmunge(dict, table, { driftreport }).reports;
const flagged = (dict, table) =>
  driftOf(dict, table)
    .driftVerdicts.filter(({ verdict }) => verdict !== 'stable')
    .map(({ column }) => column);

const KINDS = {
  bell: normalDraw,
  tail: (random) => Math.exp(2 * normalDraw(random)),
  count: (random) => Math.floor(-2 * Math.log(1 - random())),
  zeros: (random) => (random() < 0.97 ? 0 : random()),
  gappy: (random) => (random() < 0.3 ? null : random()),
  level: (random) => `l${Math.floor(6 * random() ** 2)}`,
  rare: (random) => (random() < 0.01 ? 'yes' : 'no'),
  many: (random) => `m${Math.floor(200 * random())}`,
  name: (random) => `n${random()}`,
  constant: () => 3,
};

/** Three columns of each kind. `changes` gives other draws for some. */
function draw(rowCount, seed, changes = {}) {
  const names = Object.keys(KINDS).flatMap((kind) => [0, 1, 2].map((copy) => kind + copy));
  return Object.fromEntries(
    names.map((name) => {
      const random = seededRandom(seed, name);
      return [name, Array.from({ length: rowCount }, () => (changes[name] ?? KINDS[name.slice(0, -1)])(random))];
    }),
  );
}

const dict = fit(draw(1500, 0));

test('nothing is flagged when nothing has changed, whatever the sizes', () => {
  for (const trained of [fit(draw(60, 100)), dict, fit(draw(7000, 101))]) {
    for (const size of [1, 8, 30, 200, 1200]) {
      for (let seed = 1; seed <= 4; seed++) assert.equal(flagged(trained, draw(size, size + seed / 10)), []);
    }
  }
});

test('the one column that was shifted is flagged, and no other', () => {
  const shifts = [
    ['bell1', (random) => normalDraw(random) + 1.5],
    ['bell2', (random) => normalDraw(random) * 5],
    ['tail0', (random) => KINDS.tail(random) * 30],
    ['count2', (random) => KINDS.count(random) + 2],
    ['zeros0', (random) => (random() < 0.5 ? 0 : random())],
    ['gappy1', (random) => (random() < 0.9 ? null : random())],
    ['bell0', () => null],
    ['level0', (random) => `l${Math.floor(6 * random() ** 0.4)}`],
    ['level1', (random) => (random() < 0.5 ? 'new' : KINDS.level(random))],
    ['rare2', (random) => (random() < 0.5 ? 'yes' : 'no')],
    ['many0', (random) => (random() < 0.6 ? 'm7' : KINDS.many(random))],
    ['name1', () => 'unknown'],
    ['constant0', () => 4],
  ];
  for (const [column, change] of shifts) {
    for (const [seed, size] of [50, 51, 300].entries()) {
      assert.equal(flagged(dict, draw(size, seed + 1, { [column]: change })), [column], `${column} in ${size} rows`);
    }
  }
});

test('verdicts come worst first, and each flagged column is a warning', () => {
  const shifted = draw(1500, 9, {
    bell0: (random) => normalDraw(random) + 0.4,
    bell1: (random) => normalDraw(random) + 2,
    bell2: (random) => normalDraw(random) + 0.2,
  });
  const { driftVerdicts, warnings } = driftOf(dict, shifted);
  assert.equal(
    driftVerdicts.slice(0, 2).map(({ column, verdict }) => `${column} ${verdict}`),
    ['bell1 major', 'bell0 moderate'],
  );
  assert.is(driftVerdicts.find(({ column }) => column === 'bell2').verdict, 'stable');
  assert.equal(
    warnings.filter(({ code }) => code === 'DRIFT').map(({ column }) => column),
    ['bell1', 'bell0'],
  );
});

test('source statistics and the KS test agree with SciPy', () => {
  for (const { values, quantiles, std, mad, skew, w, p } of scipy.samples) {
    const { origDriftstats, newDriftstats } = driftOf(fit({ x: values }), { x: values }).sourcecolumnDrift;
    const { x } = newDriftstats;
    assert.equal(origDriftstats.x, x);
    const found = [x.quantile01, x.quantile10, x.quantile33, x.median, x.quantile66, x.quantile90, x.quantile99];
    for (const [at, value] of [...found, x.std, x.mad, x.skew].entries())
      near(value, [...quantiles, std, mad, skew][at]);
    near(x.shapiroW, w, 1e-7);
    near(x.shapiroP, p, 1e-5);
  }
  for (const { a, b, statistic, p } of scipy.ks) {
    const { cuts, cells } = fit({ x: a }).profile.columns[0];
    const found = kolmogorovSmirnovTest(cells, countAround(cuts, Float64Array.from(b)));
    near(found.statistic, statistic);
    near(found.p, p);
  }
});

test('each mode returns its own parts', () => {
  const small = fit({ x: [1, 2, 3, 4], c: ['a', 'a', 'b', null], y: [1, 2, 3, 5] }, { labelsColumn: 'y' });
  const fresh = { x: [11, 12], c: ['a', 'a'] };
  const parts = (driftreport) => {
    const { test: rows, reports } = postmunge(small, fresh, { driftreport });
    return [rows.numRows(), 'driftVerdicts' in reports, 'driftreport' in reports];
  };
  assert.equal([false, true, 'efficient', 'report_effic', 'report_full'].map(parts), [
    [2, false, false],
    [2, true, true],
    [2, true, false],
    [0, true, false],
    [0, true, true],
  ]);
  const { driftreport, rowcountBasis, sourcecolumnDrift } = driftOf(small, fresh, true);
  assert.equal(rowcountBasis, { automungeTrainRowcount: 4, postmungeTestRowcount: 2 });
  assert.equal(sourcecolumnDrift.origDriftstats.c, { nunique: 2, uniqueRatio: { a: 0.5, b: 0.25 }, nanRatio: 0.25 });
  const { orig, new: now } = driftreport.x.returnedColumns.x_nmbr;
  near(orig.std, 1, 1e-6);
  near(now.mean, 9 / Math.sqrt(5 / 3), 1e-6);
});

test('labels are compared when they are there, but not their gaps', () => {
  const { bell0: x, level0: y } = draw(400, 3);
  const labelled = fit({ x, y }, { labelsColumn: 'y' });
  assert.equal(flagged(labelled, { x, y: y.map(() => 'l5') }), ['y']);
  assert.equal(flagged(labelled, { x, y: y.map((level, row) => (row % 2 ? level : null)) }), []);
  assert.is(driftOf(labelled, { x }).driftVerdicts.length, 1);
});

test('the profile is small, survives saving and appending, and keeps no free text', () => {
  const { bell0, name0 } = draw(20_000, 4);
  const joined = fit({ name0 }, { ppdAppend: fit({ bell0 }) });
  const saved = JSON.parse(JSON.stringify(joined));
  assert.equal(saved, joined);
  assert.ok(JSON.stringify(saved.profile).length < 5000);
  assert.equal(saved.profile.columns[1].levels, []);
  assert.is(saved.profile.columns[0].stats.max, Math.max(...bell0));
  assert.equal(flagged(saved, { bell0: bell0.map((value) => value + 1), name0 }), ['bell0']);
});

test('odd columns and no rows give finite figures', () => {
  const odd = { vast: [1.7e308, -1.7e308, 1, 0], raw: [Infinity, 1, 2, 3], none: [null, null, null, null] };
  const oddDict = fit(odd, { assigncat: { excl: 'raw' } });
  const { driftVerdicts } = driftOf(oddDict, { vast: [null, 5], raw: ['1', 'x'] }, true);
  assert.equal(
    driftVerdicts.map(({ psi, p }) => Number.isFinite(psi + p)),
    [true, true],
  );
  assert.equal(driftOf(oddDict, [], true).driftVerdicts, []);
});

test('where a drift report cannot be given, the error says why', () => {
  const rows = draw(5, 1);
  assert.throws(() => runtime.postmunge(dict, rows, { driftreport: true }), /not part of mungetree\/runtime/);
  assert.throws(() => postmunge(dict, rows, { driftreport: true, returnedsets: false }), /Leave out returnedsets/);
});

test.run();
