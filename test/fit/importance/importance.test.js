import { automunge, compile, postmunge } from 'mungetree';
import * as runtime from 'mungetree/runtime';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { normalDraw, seededRandom } from '#src/base/random.js';
import { assertFails, viaJson } from '../../support/tables.js';

function planted(rowCount, seed) {
  const random = seededRandom(seed);
  return Array.from({ length: rowCount }, () => {
    const [noise, weak, strong] = [0, 1, 2].map(() => normalDraw(random));
    const [tag, group] = ['abc', 'wxyz'].map((levels) => levels[Math.floor(random() * levels.length)]);
    const y = 3 * strong + 4 * Number(group === 'w') + weak;
    return { noise, weak, tag, strong, group, y };
  });
}

const ROWS = planted(400, 1);
const SIGNAL = ['strong', 'group', 'weak'];
const BASE = { labelsColumn: 'y', mlInfill: false, shuffletrain: false, randomseed: 1, threads: 1, output: 'columns' };

const fit = (options, rows = ROWS) => automunge(rows, { ...BASE, ...options });
const saved = ({ postprocessDict }) => viaJson(postprocessDict);
const ranking = ({ featureImportance }) => featureImportance.map(({ column }) => column);
const sourcesOf = ({ train }) => [...new Set(Object.keys(train).map((name) => name.split('_')[0]))];

const measured = fit({ featureselection: true, assigncat: { text: 'group' } });

test('planted signal is ranked by its strength, above planted noise', () => {
  const dict = saved(measured);
  assert.equal(ranking(dict).slice(0, 3), SIGNAL);
  assert.ok(dict.featureImportance.slice(3).every(({ metric }) => Math.abs(metric) < 0.01));
  assert.is(dict.importanceBase.measure, 'r2');
  assert.ok(dict.importanceBase.score > 0.9);
  assert.equal(measured.train, fit({ assigncat: { text: 'group' } }).train);
});

test('metric2 is least for the output that holds the signal', () => {
  const [strong, group] = measured.postprocessDict.featureImportance;
  assert.equal(strong.outputs, [
    { name: 'strong_nmbr', metric2: 0 },
    { name: 'strong_NArw', metric2: strong.metric },
  ]);
  assert.is(group.outputs[0].name, 'group_text_w');
  assert.ok(group.outputs[0].metric2 < group.outputs[1].metric2 / 2);
});

test('classes are scored by accuracy, and several labels by their mean', () => {
  const rows = ROWS.map((row) => ({ ...row, side: row.weak > 0 ? 'up' : 'down' }));
  const classes = fit({ featureselection: true, labelsColumn: 'side', trainIdColumn: 'y' }, rows).postprocessDict;
  assert.equal([ranking(classes)[0], classes.importanceBase.measure], ['weak', 'accuracy']);
  assert.ok(Math.abs(classes.featureImportance[0].metric - 0.5) < 0.1);
  const both = fit({ featureselection: true, labelsColumn: ['y', 'side'] }, rows).postprocessDict;
  assert.equal([ranking(both).slice(0, 3), both.importanceBase.measure], [['strong', 'weak', 'group'], 'mixed']);
});

test('pct keeps a share of the features, and metric those above a value', () => {
  assert.equal(sourcesOf(fit({ featureselection: 'pct', featurethreshold: 0.3 })), ['strong', 'group']);
  assert.equal(sourcesOf(fit({ featureselection: 'metric', featurethreshold: 0.03 })), ['weak', 'strong', 'group']);
});

test('new rows need no dropped column, even for infill', () => {
  const fitted = fit({
    featureselection: 'pct',
    featurethreshold: 0.6,
    mlInfill: true,
    mlCmnd: { fullExclude: ['noise_nmbr'] },
    binary: ['group', 'tag_NArw'],
    pcaNComponents: 1,
    pcaExcl: ['weak'],
  });
  const dict = saved(fitted);
  assert.equal(dict.warnings.flatMap(({ code, column }) => (code === 'DROPPED_COLUMN' ? column : [])).sort(), [
    'noise',
    'tag',
  ]);
  const kept = ROWS.map(({ weak, strong, group }) => ({ weak, strong, group }));
  assert.equal(postmunge(dict, kept, { output: 'columns' }).test, fitted.train);
  const gappy = { weak: 1, group: 'w' };
  assert.equal(
    [...compile(dict).encode(gappy)],
    [...postmunge(dict, [{ ...gappy, strong: null }], { output: 'matrix' }).test.data],
  );
  assert.equal(postmunge(dict, fitted.train, { inversion: 'test' }).recoveredColumns, ['weak', 'strong', 'group']);
});

test('report returns the findings and no rows, and printouts list them', () => {
  const logger = {};
  const { train, labels, postprocessDict } = fit({ featureselection: 'report', logger });
  assert.equal([train, labels], [{}, {}]);
  assert.equal(ranking(postprocessDict).slice(0, 3), SIGNAL);
  assert.match(logger.infoReport, /base r2 of (0\.9|1\.0)\d+:\n +1\.\d+ {2}strong\n/);
});

test('validation rows and test rows take no part', () => {
  const options = { featureselection: true, valpercent: [0.5, 1] };
  const changed = ROWS.map((row, at) => (at < 200 ? row : { ...row, y: 100 * row.noise }));
  assert.equal(
    fit({ ...options, dfTest: changed }, changed).postprocessDict.featureImportance,
    fit(options).postprocessDict.featureImportance,
  );
});

test('featureeval measures the rows that it is given', () => {
  const rows = planted(200, 2).map((row, at) => ({ ...row, y: at === 0 ? null : row.noise }));
  const { reports } = postmunge(saved(measured), rows, { featureeval: true });
  assert.is(ranking(reports)[0], 'noise');
  assert.ok(reports.importanceBase.score > 0.9);
  assert.equal(postmunge(measured.postprocessDict, rows, { featureeval: true }).reports, reports);
  assert.not.ok(postmunge(saved(measured), rows).reports.featureImportance);
});

test('mlCmnd picks the learner, and a saved dict remembers it for featureeval', () => {
  const stump = { nEstimators: 5, maxDepth: 1 };
  const mlCmnd = { autoML_type: 'randomforest', MLinfill_cmnd: { RandomForestRegressor: stump } };
  const dict = saved(fit({ featureselection: true, mlCmnd }));
  for (const { importanceBase } of [dict, postmunge(dict, ROWS, { featureeval: true }).reports]) {
    assert.ok(importanceBase.score < 0.7);
  }
});

test('bad requests are errors, and idle ones are warnings', () => {
  const refuses = (options, pattern) => assertFails(() => fit(options), 'INVALID_OPTION', pattern);
  refuses({ featureselection: true, labelsColumn: false }, /Name a labelsColumn/);
  refuses({ featureselection: true, assigncat: { null: 'y' } }, /label with an output/);
  refuses({ featureselection: 'pct' }, /share of features to keep/);
  assertFails(
    () => fit({ featureselection: 'metric', featurethreshold: 0.9, trainIdColumn: ['strong', 'group'] }),
    'INVALID_OPTION',
    /The best is/,
  );
  assertFails(() => fit({ featureselection: true }, ROWS.slice(0, 5)), 'INVALID_DATA', /10 labelled rows/);
  assert.is(fit({ featurethreshold: 0.5 }).postprocessDict.warnings[0].code, 'UNUSED_OPTION');

  const evaluates = (entry, dict, rows, pattern) =>
    assertFails(() => entry(dict, rows, { featureeval: true }), 'INVALID_OPTION', pattern);
  evaluates(runtime.postmunge, saved(measured), ROWS, /not part of mungetree\/runtime/);
  evaluates(
    postmunge,
    saved(measured),
    ROWS.map(({ y, ...features }) => features),
    /needs features and labels/,
  );
});

test('of a label with several encodings, importance learns the one that labelctgy names', () => {
  const rows = Array.from({ length: 80 }, (_, i) => ({ x: (i * 37) % 80, z: i % 7, y: (i * 37) % 80 }));
  const measureOf = (labelctgy) =>
    automunge(rows, {
      labelsColumn: 'y',
      featureselection: true,
      randomseed: 1,
      assigncat: { both: 'y' },
      processdict: { both: { functionpointer: 'mnmx', labelctgy } },
      transformdict: { both: { auntsuncles: ['mnmx', 'bsor'] } },
    }).postprocessDict.importanceBase.measure;
  assert.equal(['mnmx', 'bsor', undefined].map(measureOf), ['r2', 'accuracy', 'mixed']);
});

test.run();
