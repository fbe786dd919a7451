// Saves dicts from a built release, with its answers on new rows and the names that it exports:
//
//     node test/serve/load/record-release.js PATH_OF_BUILT_RELEASE
//
// It writes fixtures/release-VERSION.json.gz, which released.test.js holds every later build to.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { PARAMETER_SAMPLES, sampleFor } from '../../library/samples.js';
import { dataset, viaJson } from '../../support/tables.js';
import { answersOf, USER_CODE } from './release-answers.js';

const [root] = process.argv.slice(2);
if (!root) throw new Error('Give the path of a built release.');
const manifest = JSON.parse(readFileSync(resolve(root, 'package.json'), 'utf8'));

/** Imports the first of these files that the release has, since its layout may differ from ours. */
const load = (...paths) => import(pathToFileURL(paths.map((path) => resolve(root, path)).find(existsSync)));

const release = await load(manifest.exports['.'].default);
const kernels = await load('dist/library/index.js');
const { BUILT_IN } = await load(
  'dist/src/fit/registry/built-in.generated.js',
  'dist/src/registry/built-in.generated.js',
);
const { VOCABULARIES } = await load('dist/src/learn/parameters.js', 'dist/src/learners/parameters.js');

const cases = [];

/** `modelled` adds a final model with those options. `access` is what a replay needs beside the dict. */
function record(about, train, rows, fitOptions, { code, access, modelled } = {}) {
  const fitted = release.automunge(train, { randomseed: 1, threads: 1, ...fitOptions, ...access });
  const dict = modelled
    ? release.automodel(fitted.train, fitted.labels, fitted.postprocessDict, { threads: 1, ...modelled })
    : fitted.postprocessDict;
  const saved = viaJson({ about, dict, rows, options: access, code });
  cases.push({ ...saved, answers: answersOf(release, saved) });
}

function recordCategory(category, params) {
  const { train, unseen } = sampleFor(category);
  const x = train.slice(0, 24);
  const assigncat = { null: ['group'], lbnb: ['y'] };
  assigncat[category] = [...(assigncat[category] ?? []), 'x'];
  record(
    `category ${category}${params ? ` with ${JSON.stringify(params)}` : ''}`,
    { x, group: x.map((_, row) => 'ab'[row % 2]), y: x.map((_, row) => (row % 5) / 2) },
    { x: [...train.slice(28, 33), unseen[0]], group: [...'ababab'] },
    {
      labelsColumn: 'y',
      mlInfill: false,
      assigncat,
      assignparam: { globalAssignparam: { search: ['pipe', ['Rivet', 'bracket']], ...params } },
    },
  );
}

const withoutFigures = (_, value) => (typeof value === 'number' ? 0 : value);

// A dict holds kernels, not categories, so a category is kept only if it brings a kernel in a new state or setting.
const stepsSeen = new Set();
for (const category of BUILT_IN.keys()) {
  recordCategory(category);
  const { size } = stepsSeen;
  for (const { kernel, state, gaps, yields, fill } of cases.at(-1).dict.features.sources[0].steps) {
    stepsSeen.add(JSON.stringify([kernel, gaps, yields, fill?.method, state], withoutFigures));
  }
  if (stepsSeen.size === size) cases.pop();
}

for (const [category, params] of PARAMETER_SAMPLES) recordCategory(category, params);

const columnsOf = (rows) =>
  Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));

/** Some penguins, with a gap in one feature of every third. */
function penguins(step, first) {
  const rows = dataset('penguins.json').filter((_, row) => row % step === first);
  const features = ['Island', 'Beak Length (mm)', 'Flipper Length (mm)', 'Sex'];
  return columnsOf(rows.map((row, at) => (at % 3 ? row : { ...row, [features[(at / 3) % features.length]]: null })));
}

const TRAIN = penguins(6, 0);
const NEW_ROWS = penguins(30, 1);
NEW_ROWS.Island[1] = 'Atlantis';

const recordPenguins = (about, options, more) =>
  record(about, TRAIN, NEW_ROWS, { labelsColumn: 'Species', mlInfill: false, ...options }, more);

const forBothRoles = (section, values) => ({
  mlInfillCmnd: Object.fromEntries(['Classifier', 'Regressor'].map((role) => [section.replace('*', role), values])),
});

const FEW_TREES = { nEstimators: 4 };
const LEARNERS = {
  blend: {},
  randomforest: forBothRoles('RandomForest*', FEW_TREES),
  gradientboosting: forBothRoles('GradientBoosting*', FEW_TREES),
  'ml-random-forest': forBothRoles('mlRandomForest*', FEW_TREES),
  linear: {},
  'linear with neighbours': forBothRoles('linear*', { nNeighbors: 2 }),
  knn: {},
  customML: USER_CODE.learner.mlCmnd,
  xgboost: forBothRoles('xgboost*Fit', FEW_TREES),
  catboost: forBothRoles('catboost*Model', FEW_TREES),
  flaml: forBothRoles('flaml*Fit', { maxIter: 2, estimatorList: ['lgbm'] }),
  'randomforest tuned on a grid': forBothRoles('RandomForest*', { ...FEW_TREES, maxDepth: [2, 4] }),
  'gradientboosting tuned by TPE': {
    ...forBothRoles('GradientBoosting*', FEW_TREES),
    hyperparamTuner: 'tpe',
    optunaNIter: 3,
  },
};

for (const [learner, commands] of Object.entries(LEARNERS)) {
  const mlCmnd = { autoMlType: learner.split(' ')[0], ...commands };
  const code = learner === 'customML' ? 'learner' : undefined;
  recordPenguins(`infill by ${learner}`, { mlInfill: true, mlCmnd }, { code });
  recordPenguins(`classes by ${learner}`, {}, { code, modelled: { mlCmnd } });
  recordPenguins(`numbers by ${learner}`, { labelsColumn: 'Body Mass (g)' }, { code, modelled: { mlCmnd } });
}

for (const mode of [true, 'retain', 'ordinal', 'ordinalretain', 'onehot', 'onehotretain']) {
  recordPenguins(`binary ${mode}`, { binary: mode });
  recordPenguins(`labels consolidated ${mode}`, { labelsColumn: { mode, columns: ['Species', 'Island'] } });
}

const recordPca = (about, mlCmnd) => recordPenguins(about, { pcaNComponents: 2, mlCmnd });
recordPca('linear PCA', { pcaType: 'PCA' });
recordPca('whitened PCA beside its inputs', { pcaRetain: true, pcaCmnd: { whiten: true } });
recordPca('sparse PCA', { pcaType: 'SparsePCA' });
for (const kernel of ['rbf', 'poly', 'sigmoid', 'cosine']) {
  recordPca(`kernel PCA by ${kernel}`, { pcaType: 'KernelPCA', pcaCmnd: { kernel, landmarks: 12 } });
}

const INFILL = { mlInfill: true, mlCmnd: LEARNERS.randomforest };
const KEY = { access: { encryptKey: '00112233445566778899aabbccddeeff' } };
recordPenguins('infill, consolidation and PCA together', { ...INFILL, binary: true, pcaNComponents: 2 });
recordPenguins('three rounds of infill at precision 64', { ...INFILL, infilliterate: 3, floatprecision: 64 });
recordPenguins('assigned infill at precision 16', {
  floatprecision: 16,
  assigninfill: { medianinfill: 'Beak Length (mm)', modeinfill: 'Sex', adjinfill: 'Island' },
});
recordPenguins('gaps declared and injected', {
  assignnan: { columns: { Sex: ['.'] }, injections: { Island: { inject_ratio: 0.3 } } },
});
recordPenguins('a feature of two columns', { assigncat: { mlto: [['Island', 'Sex']] } });
recordPenguins(
  'a custom category',
  {
    ...USER_CODE.category,
    transformdict: { cntr: { auntsuncles: ['cntr'] } },
    assigncat: { cntr: 'Beak Length (mm)' },
  },
  { code: 'category' },
);
recordPenguins('hidden names', { ...INFILL, privacyEncode: true });
recordPenguins('private', { privacyEncode: 'private' });
recordPenguins('encrypted', {}, KEY);
recordPenguins('encrypted and private', { privacyEncode: 'private' }, KEY);

const { Sex, ...withoutSex } = TRAIN;
const ppdAppend = release.automunge(withoutSex, { labelsColumn: 'Species', randomseed: 1, ...INFILL }).postprocessDict;
record('an appended feature', { Sex }, NEW_ROWS, { ppdAppend, ...INFILL });

const MOVIE_COLUMNS = ['Title', 'Release Date', 'Distributor', 'Major Genre', 'US Gross', 'IMDB Rating'];
function movies(step, first) {
  const all = columnsOf(dataset('movies.json').filter((_, row) => row % step === first));
  return Object.fromEntries(MOVIE_COLUMNS.map((name) => [name, all[name]]));
}
const ADAPTIVE = { preset: 'adaptive', ...INFILL };
recordPenguins('the adaptive preset, for classes', ADAPTIVE, { modelled: { mlCmnd: LEARNERS.randomforest } });
record('the adaptive preset, for numbers', movies(40, 0), movies(400, 1), { ...ADAPTIVE, labelsColumn: 'IMDB Rating' });

/** Rows from the `first` on, in the spellings that a saved reader must know again. */
const spelledRows = (first, count) =>
  columnsOf(
    Array.from({ length: count }, (_, at) => first + at).map((row) => ({
      weight: `${60 + (row % 37)}.5 kg`,
      price: `${row},${(row * 7) % 10}5 €`,
      views: `${row + 1}.5K`,
      share: `${row % 90}%`,
      start: `${row % 24}:${10 + (row % 50)}:00`,
      length: `PT${row % 5}H${row % 60}M`,
      born: `${13 + (row % 15)}/03/${50 + (row % 45)}`,
      quarter: `${2001 + (row % 20)} Q${1 + (row % 4)}`,
      point: `[${row / 8}, ${-row / 4}]`,
      agreed: row % 3 ? true : null,
      town: row % 31 === 30 ? 'paris' : ['Paris', 'Oslo', 'Lima'][row % 3],
      sold: row % 4 ? 'yes' : 'no',
    })),
  );
record('values in many spellings', spelledRows(0, 60), spelledRows(60, 6), { labelsColumn: 'sold', mlInfill: false });

function recordTrained(about, train, rows, labelsColumn) {
  const saved = viaJson({ about, dict: release.trainModel(train, { labelsColumn, randomseed: 1, threads: 1 }), rows });
  cases.push({ ...saved, answers: answersOf(release, saved) });
}
recordTrained('trainModel, for three classes', TRAIN, NEW_ROWS, 'Species');
recordTrained('trainModel, for two classes', spelledRows(0, 60), spelledRows(60, 6), 'sold');
recordTrained('trainModel, for numbers', movies(10, 0), movies(400, 1), 'IMDB Rating');

const exported = {};
for (const [entry, target] of Object.entries(manifest.exports)) {
  if (target.default) exported[entry] = Object.keys(await load(target.default));
}

const fixture = {
  version: manifest.version,
  exported,
  kernels: Object.keys(kernels),
  learners: Object.keys(VOCABULARIES),
  cases,
};
const file = new URL(`fixtures/release-${manifest.version}.json.gz`, import.meta.url);
writeFileSync(file, gzipSync(JSON.stringify(fixture), { level: 9 }));
console.log(`Saved ${cases.length} dicts in ${file.pathname}.`);
