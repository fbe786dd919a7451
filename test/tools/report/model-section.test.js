import { parseHTML } from 'linkedom';
import { automunge, trainModel } from 'mungetree';
import { report } from 'mungetree/report';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const CLASSES = ['<script>alert(1)</script>', '"plain"'];
const rows = Array.from({ length: 60 }, (_, i) => ({ x: Math.sin(i), city: ['Oslo', 'Lima', 'Kyiv'][i % 3] }));
const trained = (labelOf) =>
  trainModel(
    rows.map((row) => ({ ...row, y: labelOf(row) })),
    'y',
    { randomseed: 1, threads: 1, printstatus: 'silent' },
  );
const sectionOf = (dict) => parseHTML(report(dict)).document.querySelector('#model');
const texts = (root, selector) => [...root.querySelectorAll(selector)].map(({ textContent }) => textContent);

test('a model of classes shows its scores, confusion and calibration, and a class stays text', () => {
  const dict = trained(({ x }) => CLASSES[Number(x > 0.3)]);
  const { metrics, constant, confusion, classes, calibration, importance } = dict.finalModel.evaluation;
  const section = sectionOf(dict);
  assert.equal(texts(section, '.scores td').slice(0, 2), [metrics.logLoss.toFixed(4), constant.logLoss.toFixed(4)]);
  assert.equal(texts(section, '.confusion td'), confusion.flat().map(String));
  assert.equal(texts(section, '.confusion [scope=row]'), classes);
  assert.is(section.querySelectorAll('circle').length, calibration.length);
  assert.equal(
    texts(section, '.bars bdi'),
    importance.map(({ column }) => column),
  );
  assert.is(section.querySelector('script'), null);
});

test('a model of numbers shows each held-out row against its prediction', () => {
  const dict = trained(({ x }) => 100 * x);
  const section = sectionOf(dict);
  assert.equal(texts(section, '.scores [scope=row]'), ['RMSE', 'MAE', 'R²']);
  assert.is(section.querySelectorAll('circle').length, dict.finalModel.evaluation.sample.actual.length);
});

test('a skewed label is drawn on a log scale', () => {
  const text = (labelOf) => sectionOf(trained(labelOf)).textContent;
  assert.match(
    text(({ x }) => 10 ** (3 * x)),
    'log scale',
  );
  assert.not.match(
    text(({ x }) => 10 + x),
    'log scale',
  );
});

test('a matrix that is cut to the commonest classes still counts every row of each', () => {
  const table = Array.from({ length: 56 }, (_, i) => ({ x: Math.sin(i), y: `class ${i % 14}` }));
  const section = sectionOf(trainModel(table, 'y', { randomseed: 1, threads: 1, printstatus: 'silent' }));
  const lines = [...section.querySelectorAll('.confusion tr')].slice(1);
  const sums = lines.map((line) => texts(line, 'td').reduce((sum, count) => sum + Number(count), 0));
  assert.equal(sums, Array(12).fill(4));
});

test('a dict without a model has no such section', () => {
  assert.is(sectionOf(automunge(rows, { mlInfill: false }).postprocessDict), null);
});

test.run();
