import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { csv, fails, fitted, succeeds } from '../support/command.js';
import { scratch } from '../support/files.js';

const CATEGORY = scratch(
  'share.mjs',
  `export const processdict = {
    shar: {
      narowtype: 'numeric',
      defaultparams: { scale: 1 },
      customTrain: (values, { scale }) => ({ unit: Math.max(...values) / scale }),
      customTest: (values, { unit }) => values.map((value) => value / unit),
      customInversion: (shares, { unit }) => shares.map((share) => share * unit),
    },
  };
  export const transformdict = { shar: { auntsuncles: ['shar'] } };`,
);
const LEARNER = scratch(
  'last.cjs',
  `module.exports = { ML_cmnd: { customMl: {
    customMlRegressorTrain: () => ({ answer: 7 }),
    customMlRegressorPredict: (features, { answer }) => features.map(() => answer),
  } } };`,
);
const TRAIN = csv('x,y', ['1,5.5', '2,6.5', '4,9.5'], 10);
const NEW = scratch('new.csv', 'x\n2\n');

test('every command that fits or loads a dict takes a custom category from --plugin', async () => {
  const config = 'assigncat: { shar: x }\nprocessdict: { shar: { defaultparams: { scale: 100 } } }';
  const plugin = ['--plugin', CATEGORY];
  const { model, stdout } = await fitted(TRAIN, { config, flags: ['-l', 'y', '--sample-rows', '25', ...plugin] });
  assert.match(stdout, /^x_shar,y_lbnb\n25,/);
  assert.is((await succeeds('apply', model, NEW, ...plugin)).stdout, 'x_shar\n50\n');
  assert.is(
    (await succeeds('invert', model, scratch('e.csv', 'x_shar\n50\n'), '--features', ...plugin)).stdout,
    'x\n2\n',
  );
  await succeeds('report', model, NEW, '-o', '-', ...plugin);
  await succeeds('explain', model, ...plugin);
  await fails(1, /"shar" must be given again.*--plugin/, 'apply', model, NEW);
  await fails(1, /"shar" must be given again/, 'explain', model, '--plugin', LEARNER);
});

test('a learner comes from a second plugin, which may be CommonJS', async () => {
  const [train, model] = [scratch('train.csv', TRAIN), scratch('model.json')];
  const plugins = ['--plugin', CATEGORY, '--plugin', LEARNER];
  const flags = ['-l', 'y', '-c', scratch('c.yaml', 'assigncat: { shar: x, exc2: y }'), ...plugins];
  await succeeds('train', train, '-m', model, ...flags);
  assert.is((await succeeds('predict', model, NEW, ...plugins)).stdout, 'y\n7\n');
  await succeeds('evaluate', train, '--folds', '2', ...flags);
  await fails(1, /customMlRegressorPredict.*--plugin/, 'predict', model, NEW, '--plugin', CATEGORY);
});

test('only the flag names code, and a plugin that is of no use says why', async () => {
  const train = scratch('train.csv', TRAIN);
  await fails(2, /plugin/, 'fit', train, '-c', scratch('c.yaml', `plugin: ${CATEGORY}`));
  await fails(1, /no such file/, 'fit', train, '--plugin', scratch('absent.mjs'));
  await fails(2, /failed to load: oops/, 'fit', train, '--plugin', scratch('p.mjs', 'throw new Error("oops")'));
  await fails(2, /exports none of/, 'fit', train, '--plugin', scratch('p.mjs', 'export const x = 1'));
});

test.run();
