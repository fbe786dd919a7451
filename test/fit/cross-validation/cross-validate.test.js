import { crossValidate, crossValidateAsync } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { permutation, seededRandom } from '#src/base/random.js';
import { assertFails, codesOf, dataset } from '../../support/tables.js';

const QUICK = { folds: 3, randomseed: 1, threads: 1, printstatus: 'silent' };
const validate = (table, options) => crossValidate(table, 'y', { ...QUICK, ...options });
const rowsOf = (length, make) => Array.from({ length }, (_, at) => make(at));
const small = (labelOf, length = 30) => rowsOf(length, (at) => ({ x: at + 0.5 * Math.sin(at), y: labelOf(at) }));
const near = (a, b) => assert.ok(Math.abs(a - b) < 1e-9, `${a} is not ${b}`);

test('each row is predicted once, and the metrics are those of the predictions', () => {
  const penguins = dataset('penguins.json');
  const { metrics, constant, folds, predictions, classes, probabilities } = crossValidate(penguins, 'Species', QUICK);
  assert.equal(
    folds.flatMap(({ rows }) => rows).sort((a, b) => a - b),
    [...penguins.keys()],
  );
  for (const { rows } of folds)
    assert.ok([22, 23].includes(rows.filter((at) => penguins[at].Species === 'Chinstrap').length));
  const mean = (of) => penguins.reduce((sum, row, at) => sum + of(row.Species, at), 0) / penguins.length;
  near(
    metrics.accuracy,
    mean((species, at) => Number(species === predictions[at])),
  );
  near(
    metrics.logLoss,
    mean((species, at) => -Math.log(probabilities[at][classes.indexOf(species)])),
  );
  assert.ok(metrics.accuracy > 0.95 && constant.accuracy < 0.5);
});

test('a numeric label is scored in its own units, and a row without one is left out', () => {
  const table = small((at) => (at === 4 ? null : 1000 + 10.5 * at), 60);
  const result = validate(table);
  const errors = table.flatMap(({ y }, at) => (y === null ? [] : y - result.predictions[at]));
  near(result.metrics.rmse, Math.hypot(...errors) / Math.sqrt(59));
  assert.ok(result.metrics.r2 > 0.8 && result.constant.r2 <= 0);
  assert.equal([result.predictions[4], result.classes], [null, undefined]);
  assert.not(result.folds.some(({ rows }) => rows.includes(4)));
  assert.ok(codesOf(result).includes('DROPPED_ROW'));
});

test('a grouped split stops a leak that a plain one lets through', () => {
  // A patient's visits look alike and share a label that nothing about the patient explains.
  const random = seededRandom(1);
  const patients = rowsOf(80, (patient) => ({
    patient,
    height: random(),
    town: `t${patient}`,
    y: patient % 2 ? 'a' : 'b',
  }));
  const visits = rowsOf(480, (at) => ({ ...patients[at % 80], pulse: random() }));
  assert.ok(validate(visits, { ignore: 'patient' }).metrics.auc > 0.9);
  const { metrics, folds } = validate(visits, { groupColumn: 'patient' });
  assert.ok(metrics.auc < 0.68, `auc is ${metrics.auc}`);
  assert.is(folds.flatMap(({ rows }) => [...new Set(rows.map((at) => at % 80))]).length, 80);
});

test('shuffled labels score as chance, though levels are encoded by their labels', () => {
  const movies = dataset('movies.json').slice(0, 600);
  const order = permutation(movies.length, seededRandom(2));
  const table = movies.map(({ Director, Distributor, 'US Gross': gross }, at) => {
    return { Director, Distributor, gross, y: movies[order[at]]['US Gross'] > 2e7 };
  });
  const { metrics, constant } = validate(table);
  assert.ok(Math.abs(metrics.auc - 0.5) < 0.08, `auc is ${metrics.auc}`);
  assert.ok(metrics.logLoss > constant.logLoss - 0.01);
});

test('by time, each fold follows the last, and the earliest rows are only trained on', () => {
  const table = rowsOf(40, (at) => ({ day: 39 - at, x: at % 5, y: (at % 5) + 0.5 }));
  const { folds, predictions } = validate(table, { timeColumn: 'day' });
  assert.equal(
    folds.map(({ rows }) => [rows[0], rows.length]),
    [
      [20, 10],
      [10, 10],
      [0, 10],
    ],
  );
  assert.equal(predictions.slice(30), Array(10).fill(null));
});

test('a class with one row is a warning, and its row counts as wrong', () => {
  const result = validate(small((at) => (at === 0 ? 'lone' : at < 15 ? 'low' : 'high')));
  assert.ok(codesOf(result).includes('RARE_CLASS'));
  assert.is(result.probabilities[0][result.classes.indexOf('lone')], 0);
  assert.ok(Number.isFinite(result.metrics.logLoss));
});

test('what cannot be cross-validated is refused, with the cause', () => {
  const table = small((at) => at % 2).map((row, at) => ({ ...row, shop: at % 2 }));
  assertFails(() => crossValidate(table, {}), 'INVALID_OPTION', /needs a label/);
  assertFails(() => validate([]), 'INVALID_TABLE', /no rows/);
  assertFails(() => validate(small(() => null)), 'INVALID_DATA', /no values/);
  assertFails(() => validate(small(() => 'a')), 'INVALID_DATA', /Every row has the class "a"/);
  assertFails(() => validate(small((at) => (at ? 'a' : 'b'))), 'INVALID_DATA', /Every training row of fold/);
  assertFails(() => validate(table, { folds: 31 }), 'INVALID_DATA', /30 rows. 31 folds need/);
  assertFails(() => validate(table, { groupColumn: 'shop' }), 'INVALID_DATA', /2 groups.* 3 folds need/);
  assertFails(() => validate(table, { folds: 1 }), 'INVALID_OPTION', /at least 2/);
  assertFails(() => validate(table, { fold: 3 }), 'UNKNOWN_OPTION', /"folds"/);
  assertFails(() => validate(table, { valpercent: 0.2 }), 'INVALID_OPTION', /valpercent/);
  assertFails(() => crossValidate(table, { labelsColumn: ['x', 'y'] }), 'INVALID_OPTION', /one label/);
});

test('the asynchronous call gives the same result, and can be cancelled', async () => {
  const table = small((at) => at > 12);
  assert.equal(await crossValidateAsync(table, 'y', QUICK), validate(table));
  const stop = new AbortController();
  const onProgress = ({ stage }) => stage.startsWith('fold 2 of 3') && stop.abort();
  const error = await crossValidateAsync(table, 'y', { ...QUICK, onProgress, signal: stop.signal }).catch((e) => e);
  assert.is(error.name, 'AbortError');
});

test.run();
