import { automunge, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';
import { refuses } from '../../library/fit-column.js';

const random = seededRandom(3);
const column = (make) => Array.from({ length: 200 }, (_, row) => make(row));
const pick = (choices) => choices[Math.floor(random() * choices.length)];
const word = () => Array.from({ length: 6 }, () => pick('abcdefghijklmnop')).join('');
const hex = () => Array.from({ length: 32 }, () => pick('0123456789abcdef')).join('');

/** Each column, with its category without a label and, if that differs, with one. */
const CASES = {
  amount: [column(() => Math.exp(5 * random())), 'adnm'],
  sparse: [column((row) => (row % 4 ? null : random())), 'rbst'],
  year: [column((row) => 1800 + row), 'adnm'],
  flag: [column((row) => row % 3 === 0), 'bnry'],
  colour: [column(() => pick(['red', 'green', 'blue'])), 'pool'],
  day: [column((row) => new Date(Date.UTC(2020, 0, 3 * row))), 'addt'],
  tags: [column((row) => ['a', 'b', 'c', 'd'].filter((_, bit) => (row >> bit) & 1).join(', ')), 'adls'],
  person: [column(() => `${word()}, ${pick(['Ann', 'Bo'])}`), 'ngrm', 'adtx'],
  town: [column((row) => `town ${row % 60}`), 'adlv', 'adlt'],
  postcode: [column((row) => String(row * 37).padStart(5, '0')), 'adcd', 'adct'],
  ticked: [column((row) => (row % 2 ? 'x' : null)), 'tick'],
  country: [column(() => 'US'), 'null'],
  nearlyConstant: [column((row) => (row % 2 ? 0.3 : 0.1 + 0.2)), 'null'],
  n: [column((row) => row + 1), 'null'],
  customerId: [column((row) => 7919 * row + 100), 'null'],
  ticket: [column((row) => `T-${1000 + row}`), 'null'],
  digest: [column(hex), 'null'],
};
const features = Object.fromEntries(Object.entries(CASES).map(([name, [cells]]) => [name, cells]));
const options = { preset: 'adaptive', randomseed: 1, shuffletrain: false, output: 'columns' };
const unlabelled = automunge(features, options);
const labelled = automunge({ ...features, y: column(() => pick('abc')) }, { ...options, labelsColumn: 'y' });

const categoriesOf = ({ postprocessDict }) =>
  postprocessDict.features.sources.map(({ name, category }) => [name, category]);

test('each kind of column gets its category, with a label and without', () => {
  const cases = Object.entries(CASES);
  assert.equal(
    categoriesOf(unlabelled),
    cases.map(([name, [, category]]) => [name, category]),
  );
  assert.equal(
    categoriesOf(labelled),
    cases.map(([name, [, category, withLabel]]) => [name, withLabel ?? category]),
  );
  assert.equal(labelled.postprocessDict.finalColumnsLabels, ['y_lbor']);
});

test('each dropped column has a warning that says why', () => {
  const dropped = labelled.postprocessDict.warnings.filter(({ code }) => code === 'DROPPED_COLUMN');
  assert.equal(
    dropped.map(({ message }) => /constant|count the rows|its name|digests/.exec(message)?.[0]),
    ['constant', 'constant', 'count the rows', 'its name', 'count the rows', 'digests'],
  );
});

test('the dict is row-independent, and replays all but the out-of-fold columns as they were trained', () => {
  const { train, postprocessDict } = labelled;
  assert.ok(postprocessDict.rowIndependent);
  const replayed = postmunge(JSON.parse(JSON.stringify(postprocessDict)), features, { output: 'columns' }).test;
  const differing = Object.keys(train).filter((name) => String(train[name]) !== String(replayed[name]));
  assert.equal(
    differing,
    Object.keys(train).filter((name) => /_ngtg_/.test(name)),
  );
});

test('finalAssigncat repeats the fit without the preset', () => {
  const assigncat = unlabelled.postprocessDict.finalAssigncat;
  assert.equal(automunge(features, { ...options, preset: false, assigncat }).train, unlabelled.train);
});

test('a small table keeps every level', () => {
  assert.equal(categoriesOf(automunge({ x: ['a', 'b', 'c', 'a'] }, options)), [['x', 'text']]);
});

test('assigncat outranks the preset, and options that would compete with it are refused', () => {
  assert.ok('n_nmbr' in automunge({ n: features.n }, { ...options, assigncat: { nmbr: 'n' } }).train);
  refuses(() => automunge(features, { ...options, powertransform: true }), 'INVALID_OPTION', /Keep one/);
});

test.run();
