import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { crossValidate, predict, trainModel } from 'mungetree';
import { readTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ended, fails, start, succeeds } from '../support/command.js';
import { scratch } from '../support/files.js';
import { datasetPath } from '../support/tables.js';

const lines = Array.from({ length: 60 }, (_, at) => {
  const size = Math.sin(at).toFixed(3);
  return `s${at % 10},2024-01-${10 + (at % 20)},${size},${(50 + 20 * size).toFixed(1)},${size > 0.2 ? 'yes' : 'no'}`;
});
const TABLE = scratch('table.csv', `shop,day,size,price,sold\n${lines.join('\n')}\n`);
const SOLD = ['--label', 'sold', '--ignore', 'price', '--seed', '1'];
const AS_OPTIONS = { labelsColumn: 'sold', ignore: ['price'], randomseed: 1, printstatus: 'silent' };

test('train saves the model of the library, and train and explain show its score beside a constant guess', async () => {
  const model = scratch('model.json');
  const { stderr } = await succeeds('train', TABLE, ...SOLD, '--group', 'shop', '--model', model);
  const { finalModel } = JSON.parse(readFileSync(model, 'utf8'));
  assert.equal(finalModel, trainModel(await readTable(TABLE), { ...AS_OPTIONS, groupColumn: 'shop' }).finalModel);
  const { metrics, constant } = finalModel.evaluation;
  const scores = new RegExp(`Model +${metrics.logLoss.toFixed(4)}.*\nConstant guess +${constant.logLoss.toFixed(4)}`);
  assert.match(stderr, scores);
  assert.match((await succeeds('explain', model)).stdout, scores);

  const withoutGroup = scratch('new.csv', 'day,size\n2024-01-12,0.9\n');
  const { stdout } = await succeeds('predict', model, withoutGroup, '--probabilities');
  assert.match(stdout, /^sold,probability_no,probability_yes\nyes,/);
  const empty = await succeeds('predict', model, scratch('none.csv', 'day,size\n'), '--probabilities');
  assert.is(empty.stdout, 'sold,probability_no,probability_yes\n');
  await fails(2, /needs one label of numbers/, 'predict', model, withoutGroup, '--interval', '0.9');
  await fails(2, /between 0 and 1/, 'predict', model, withoutGroup, '--interval', '90');
});

test('predict gives what the library does, in batches of any size, whatever the preparation', async () => {
  const table = await readTable(TABLE);
  for (const config of [
    'catType: true',
    'assigncat: { dxdt: [size] }',
    'privacyEncode: private',
    'floatprecision: 16',
  ]) {
    const [model, out] = [scratch('model.json'), scratch('out.parquet')];
    const flags = ['--train-model', '--no-out', '--config', scratch('config.yaml', `mlInfill: false\n${config}`)];
    await succeeds('fit', TABLE, ...SOLD, '--model', model, ...flags);
    await succeeds('predict', model, TABLE, '--probabilities', '--batch-rows', '7', '--out', out);
    const { labels, probabilities } = predict(JSON.parse(readFileSync(model, 'utf8')), table, {
      printstatus: 'silent',
    });
    const expected = labels.map((label, row) => [label, ...probabilities[row]]);
    assert.equal((await readTable(out)).objects().map(Object.values), expected, config);
  }
});

test('a column that predict adds never takes the name of an ID', async () => {
  const [table, model] = [
    scratch('table.csv', `lower,day,size,price,sold\n${lines.join('\n')}\n`),
    scratch('model.json'),
  ];
  await succeeds('train', table, '--label', 'price', '--id', 'lower', '--model', model);
  assert.match(
    (await succeeds('predict', model, table, '--interval', '0.8')).stdout,
    /^lower,price,lower_2,upper\ns0,/,
  );
  await fails(2, /needs one label of classes/, 'predict', model, table, '--probabilities');
});

test('evaluate prints the scores of crossValidate, as JSON or as a table', async () => {
  const { stdout } = await succeeds('evaluate', TABLE, ...SOLD, '--folds', '2', '--time', 'day', '--json');
  const expected = crossValidate(await readTable(TABLE), { ...AS_OPTIONS, folds: 2, timeColumn: 'day' });
  const { metrics, folds } = JSON.parse(stdout);
  assert.equal([metrics, folds], [expected.metrics, expected.folds]);
  const table = await succeeds('evaluate', TABLE, '--label', 'price', '--folds', '2');
  assert.match(table.stdout, /60 held-out rows in 2 folds.*RMSE.*Constant guess.*Fold 2/s);
});

test('bad usage and bad data are told apart', async () => {
  await fails(2, /Pass --label/, 'train', TABLE, '--model', scratch('model.json'));
  await fails(2, /--model/, 'train', TABLE, ...SOLD);
  await fails(2, /named twice/, 'train', TABLE, ...SOLD, '--model', TABLE);
  await fails(2, /Did you mean "shop"/, 'evaluate', TABLE, ...SOLD, '--group', 'shpo');
  await fails(1, /10 groups/, 'evaluate', TABLE, ...SOLD, '--group', 'shop', '--folds', '11');
});

test('Ctrl-C stops the training, and leaves no file', async () => {
  const model = scratch('model.json');
  const flags = ['--label', 'Speed IAS in knots', '--sample-rows', '9000', '--model', model];
  const child = start(['train', datasetPath('birdstrikes.csv'), ...flags]);
  const exit = ended(child);
  // The note about the sample comes just before the training.
  await once(child.stderr, 'data');
  child.kill('SIGINT');
  assert.equal([(await exit).signal, readdirSync(dirname(model))], ['SIGINT', []]);
});

test.run();
