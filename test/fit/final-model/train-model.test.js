import {
  automodel,
  automunge,
  compile,
  invertLabels,
  postmunge,
  predict,
  trainModel,
  trainModelAsync,
} from 'mungetree';
import * as runtime from 'mungetree/runtime';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { normalDraw, permutation, seededRandom } from '#src/base/random.js';
import { sealed } from '#src/contract/checksum.js';
import { classMetrics, numberMetrics } from '#src/learn/metrics.js';
import { meanOf } from '../../support/learning.js';
import { assertFails, viaJson } from '../../support/tables.js';

function rowsOf(count, seed, makeRow) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, (_, index) => makeRow(random, index));
}

/** The price follows from the size and the shop, with errors that grow with it. */
const sales = (count, seed) =>
  rowsOf(count, seed, (random) => {
    const [size, shop] = [1 + 9 * random(), Math.floor(12 * random())];
    const price = 10 * size + 15 * Math.sin(shop * 7) + size * normalDraw(random);
    return { size: random() < 0.05 ? null : size, shop: `shop ${shop}`, spare: random(), price };
  });

const graded = (rows) =>
  rows.map(({ price, ...row }) => ({ ...row, grade: price < 40 ? 'low' : price < 70 ? 'mid' : 'top' }));
const train = (rows, label, options) => viaJson(trainModel(rows, label, { randomseed: 1, threads: 1, ...options }));
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

const FRESH = sales(3000, 2);
const priced = train(sales(1000, 1), 'price');
const classed = train(graded(sales(300, 1)), 'grade');

test('the held-out score foretells that of new rows, and far outdoes a constant', () => {
  const { metrics, constant, importance } = priced.finalModel.evaluation;
  const { labels } = predict(priced, FRESH);
  const rmse = Math.sqrt(meanOf(FRESH.map(({ price }, row) => (price - labels[row]) ** 2)));
  assert.ok(Math.abs(metrics.rmse / rmse - 1) < 0.12 && rmse < 0.35 * constant.rmse, `${metrics.rmse}, ${rmse}`);
  assert.equal(
    importance.map(({ column }) => column),
    ['size', 'shop', 'spare'],
  );
  assert.equal([priced.rowIndependent, priced.features.imputers, priced.warnings], [true, [], []]);
});

test('an interval covers its share of new rows, and is wider where the errors are', () => {
  for (const interval of [0.5, 0.9]) {
    const { lower, upper } = predict(priced, FRESH, { interval });
    const covered = meanOf(FRESH.map(({ price }, row) => Number(lower[row] <= price && price <= upper[row])));
    assert.ok(Math.abs(covered - interval) < 0.04, `${covered} at ${interval}`);
  }
  const { lower, upper } = predict(
    priced,
    [2, 9].map((size) => ({ ...FRESH[0], size })),
    { interval: 0.9 },
  );
  assert.ok(upper[1] - lower[1] > 1.2 * (upper[0] - lower[0]));
  assert.equal(codesOf(predict(priced, FRESH.slice(0, 1), { interval: 0.9999 })), ['NARROW_INTERVAL']);
  assertFails(() => predict(classed, FRESH, { interval: 0.9 }), 'INVALID_OPTION', /label of numbers/);
  assertFails(() => predict(priced, FRESH, { interval: 90 }), 'INVALID_OPTION', /between 0 and 1/);
});

test('one row, a batch, the runtime and postmunge agree to the bit', () => {
  const rows = [...FRESH.slice(0, 60), { shop: 'unheard of', size: 1e9, spare: null }].map(({ price, ...row }) => row);
  for (const [dict, options] of [[priced, { interval: 0.9 }], [classed]]) {
    const batch = predict(dict, rows, options);
    const encoder = compile(dict);
    assert.equal(encoder.classes, batch.classes);
    assert.equal(runtime.predict(dict, rows, options), batch);
    assert.equal([...invertLabels(dict, postmunge(dict, rows).testLabels)], batch.labels);
    for (const [at, row] of rows.entries()) {
      const rest = options
        ? { lower: batch.lower[at], upper: batch.upper[at] }
        : { probabilities: batch.probabilities[at] };
      assert.equal(encoder.predict(row, options), { label: batch.labels[at], ...rest });
    }
  }
  assert.equal(predict(classed, []).labels, []);
});

test('probabilities sum to 1, and the dict keeps what its pictures need', () => {
  const { classes, labels, probabilities } = predict(classed, graded(FRESH));
  assert.ok(probabilities.every((row) => Math.abs(row[0] + row[1] + row[2] - 1) < 1e-12));
  assert.equal(
    labels,
    probabilities.map((row) => classes[row.indexOf(Math.max(...row))]),
  );
  const { evaluation } = classed.finalModel;
  assert.equal(evaluation.classes, classes);
  assert.is(meanOf(evaluation.confusion.map((row, at) => row[at])) * 3, Math.round(evaluation.metrics.accuracy * 300));
  assert.is(
    evaluation.calibration.reduce((sum, { rows }) => sum + rows, 0),
    300,
  );
  assert.is(priced.finalModel.evaluation.sample.actual.length, 300);
  assert.not.ok(train(sales(60, 1), 'price', { privacyEncode: true }).finalModel.evaluation.sample);
});

test('shuffled labels score as chance, even with a level for every few rows', () => {
  const rows = sales(400, 3);
  const order = permutation(rows.length, seededRandom(4));
  const shuffled = rows.map((row, at) => ({ ...row, town: `t${at % 90}`, price: rows[order[at]].price }));
  assert.ok(Math.abs(train(shuffled, 'price').finalModel.evaluation.metrics.r2) < 0.04);
  const flagged = shuffled.map(({ price, ...row }) => ({ ...row, isDear: price > 55 }));
  const { metrics, constant } = train(flagged, 'isDear').finalModel.evaluation;
  assert.ok(Math.abs(metrics.logLoss / constant.logLoss - 1) < 0.03 && Math.abs(metrics.auc - 0.5) < 0.1);
});

test('groups, times and copies of a row stop the leaks that a plain split lets through', () => {
  const people = rowsOf(40, 5, (random, person) => ({ person: `p${person}`, height: random(), score: random() }));
  const visits = rowsOf(200, 6, (_, day) => ({ ...people[Math.floor(day / 5)], day: Math.floor(day / 5) }));
  const r2 = (rows, options) => train(rows, 'score', options).finalModel.evaluation.metrics.r2;
  assert.ok(r2(visits, { ignore: 'day' }) > 0.8);
  assert.ok(r2(visits, { groupColumn: 'person', ignore: 'day' }) < 0.25);
  assert.ok(r2(visits, { timeColumn: 'day' }) < 0.25);
  assert.ok(r2(people, { ignore: 'person', noiseAugment: 4 }) < 0.25);
  const sided = (count) => visits.slice(0, 60).map((row, at) => ({ ...row, person: at % count }));
  assert.ok(codesOf(train(sided(3), 'score', { groupColumn: 'person' })).includes('FEW_FOLDS'));
  assert.not.ok(train(sided(1), 'score', { groupColumn: 'person' }).finalModel.evaluation);
});

test('valpercent scores the finished model, and a named learner is scored too', () => {
  const rows = graded(sales(150, 1));
  const { evaluation } = train(rows, 'grade', { valpercent: 0.2 }).finalModel;
  assert.equal([evaluation.rows, evaluation.folds, evaluation.metrics.accuracy > 0.6], [30, 1, true]);
  const forest = train(rows, 'grade', { mlCmnd: { autoMlType: 'randomforest' } }).finalModel.evaluation;
  assert.equal([forest.rows, forest.metrics.accuracy > 0.6], [150, true]);
});

test('a feature that alone nearly gives the label is named', () => {
  const rows = sales(100, 1);
  const leaks = (table, label) => train(table, label).warnings.map(({ code, column }) => [code, column]);
  assert.equal(
    leaks(
      rows.map((row) => ({ ...row, tax: Math.exp(row.price / 9) })),
      'price',
    ),
    [['LIKELY_LEAK', 'tax']],
  );
  assert.equal(
    leaks(
      graded(rows).map((row) => ({ ...row, shelf: `${row.grade}!` })),
      'grade',
    ),
    [['LIKELY_LEAK', 'shelf']],
  );
});

test('a line is learned exactly from few rows, and goes on a little past them', () => {
  const rows = rowsOf(40, 1, (random) => ({ a: random(), b: random() })).map((row) => ({
    ...row,
    y: 3 * row.a - 2 * row.b,
  }));
  assert.ok(Math.abs(predict(train(rows, 'y'), [{ a: 1.2, b: -0.1 }]).labels[0] - 3.8) < 0.02);
});

test('a label that was never negative is not predicted to be, nor is its lower limit', () => {
  const rows = rowsOf(60, 1, (random) => ({ a: random() })).map(({ a }) => ({ a, y: 100 * a }));
  const far = [{ a: -0.3 }];
  const { labels, lower } = predict(train(rows, 'y'), far, { interval: 0.9 });
  assert.equal([labels, lower], [[0], [0]]);
  const signed = rows.map(({ a, y }) => ({ a, y: y - 10 }));
  assert.ok(predict(train(signed, 'y'), far).labels[0] < -30);
});

test('a column that only names the rows gets no credit', () => {
  const rows = sales(90, 1).map((row, at) => ({ ...row, town: `t${(at * 37) % 80}` }));
  const { importance } = train(rows, 'price', { assigncat: { ordl: ['town'] } }).finalModel.evaluation;
  assert.ok((importance.find(({ column }) => column === 'town')?.share ?? 0) < 0.02);
});

test('a label of durations is scored in seconds', () => {
  const rows = sales(60, 1).map(({ price, ...row }) => ({ ...row, took: `PT${Math.round(price + 30)}M` }));
  const dict = train(rows, 'took');
  const { metrics, constant } = dict.finalModel.evaluation;
  assert.ok(metrics.rmse < constant.rmse && constant.rmse > 1000 && constant.rmse < 3000);
  assertFails(() => predict(dict, rows, { interval: 0.9 }), 'INVALID_OPTION', /label of numbers/);
});

test('the dict is the same on any number of threads and with pauses, and training can be stopped', async () => {
  const rows = graded(sales(300, 1));
  const shares = [];
  const onProgress = ({ stage, done, total }) => stage === 'model' && shares.push(done / total);
  assert.equal(viaJson(await trainModelAsync(rows, 'grade', { randomseed: 1, threads: 3, onProgress })), classed);
  assert.ok(
    shares.every((share, at) => at === 0 || share >= shares[at - 1]) && new Set(shares).size > 3 && shares.at(-1) === 1,
  );
  const stopper = new AbortController();
  const stopSoon = ({ stage, done }) => stage === 'model' && done > 0 && stopper.abort();
  assert.throws(() => trainModel(rows, 'grade', { signal: stopper.signal, onProgress: stopSoon }), /aborted/);
});

test('automodel reads binary digits as levels again, and a marked fill as a gap', () => {
  const fitted = automunge(sales(100, 1), { labelsColumn: 'price', mlInfill: false, randomseed: 1 });
  const { joins, targets } = automodel(fitted.train, fitted.labels, fitted.postprocessDict).finalModel;
  assert.equal([joins[0], targets[0].model.kinds], [{ column: 0, gap: 1 }, ['number', 'levels', 'number']]);
});

test('automodel reads hash buckets as levels', () => {
  const rows = rowsOf(6000, 1, (random) => Math.floor(300 * random())).map((at) => ({ shop: `s${at}`, y: at % 2 }));
  const options = {
    labelsColumn: 'y',
    mlInfill: false,
    randomseed: 1,
    assignparam: { hsh2: { shop: { vocabSize: 1e6 } } },
  };
  const fitted = automunge(rows, options);
  const dict = automodel(fitted.train, fitted.labels, fitted.postprocessDict);
  assert.equal(dict.finalModel.targets[0].model.kinds, ['levels']);
  assert.ok(meanOf(predict(dict, rows).labels.map((label, row) => Number(label === rows[row].y))) > 0.99);
});

test('bad input gets an error or a warning that names the cause', () => {
  const rows = graded(sales(40, 1));
  assertFails(() => trainModel(rows, {}), 'INVALID_OPTION', /labelsColumn/);
  assertFails(
    () =>
      train(
        rows.map((row) => ({ ...row, grade: 'low' })),
        'grade',
      ),
    'INVALID_DATA',
    /one class/,
  );
  const unvaried = rows.map(({ grade }) => ({ shop: 'same', grade }));
  assertFails(() => train(unvaried, 'grade'), 'INVALID_DATA', /Every feature was dropped.*"shop"\. It is constant/);
  assertFails(() => train(sales(4, 1), 'price'), 'INVALID_DATA', /at least 5 rows/);
  assertFails(() => train(rows, 'grade', { encryptKey: 32 }), 'INVALID_OPTION', /key would be lost/);
  assert.ok(codesOf(train(sales(6, 1), 'price')).includes('FEW_ROWS'));
  assert.match(train([...rows, { ...rows[0], grade: 'odd' }], 'grade').warnings[0].message, /only one row.*"odd"/);
  const { postprocessDict } = automunge(rows, { labelsColumn: 'grade', mlInfill: false });
  assertFails(() => predict(postprocessDict, rows), 'INVALID_DICT', /trainModel/);
  assertFails(() => compile(postprocessDict).predict(rows[0]), 'INVALID_DICT', /trainModel/);
  assertFails(() => predict(classed, [{ grade: 'low' }]), 'MISSING_COLUMN', /size/);
});

test('an edited join or term is refused', () => {
  for (const edit of [
    ({ joins }) => Object.assign(joins[0], { gap: 99 }),
    ({ targets }) => Object.assign(targets[0].model.estimator.ensembles[0].terms[0], { table: ['1'] }),
  ]) {
    const dict = viaJson(priced);
    edit(dict.finalModel);
    assertFails(() => predict(sealed(dict), FRESH.slice(0, 1)), 'INVALID_DICT');
  }
});

test('the metrics agree with their definitions', () => {
  const { logLoss, accuracy, auc } = classMetrics(
    [0, 1, 1, 0],
    Float64Array.of(0.8, 0.2, 0.4, 0.6, 0.8, 0.2, 0.9, 0.1),
  );
  assert.ok(Math.abs(logLoss + Math.log(0.8 * 0.6 * 0.2 * 0.9) / 4) < 1e-12);
  assert.equal([accuracy, auc], [0.75, 0.875]);
  const metrics = numberMetrics(Float64Array.of(0, 4), Float64Array.of(1, 5));
  assert.equal(metrics, { rmse: 1, mae: 1, r2: 0.75 });
});

test.run();
