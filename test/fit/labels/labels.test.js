import { automunge, automungeAsync, compile, invertLabels, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const repeated = (cells, times = 4) => Array.from({ length: times }, () => cells).flat();
const tableOf = (y) => ({ x: y.map((_, row) => row * 1.5), y });
const OPTIONS = { shuffletrain: false, output: 'columns', mlInfill: false };
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

function fitLabel(cells, options) {
  const { labels, postprocessDict: dict } = automunge(tableOf(repeated(cells)), 'y', { ...OPTIONS, ...options });
  const [[name, encoded]] = Object.entries(labels);
  return { name, all: Array.from(encoded), first: Array.from(encoded).slice(0, cells.length), dict };
}

test('1, true and yes are 1, whichever is commoner', () => {
  const pairs = [
    [1, 0],
    [1, -1],
    ['1', '0'],
    [1n, 0n],
    [true, false],
    ['TRUE', 'FALSE'],
    ['Yes', 'No'],
    ['Y', 'N'],
    ['T', 'F'],
    ['positive', 'negative'],
    ['relapse', 'no'],
  ];
  for (const [yes, no] of pairs) {
    assert.equal(fitLabel([yes, no, no]).first, [1, 0, 0]);
    const { first, dict } = fitLabel([yes, yes, no]);
    assert.equal(first, [1, 1, 0]);
    assert.equal([...invertLabels(dict, [1, 0])], [yes, no]);
    assert.equal(dict.warnings, []);
  }
});

test('of other classes the rarer is 1, and a lone F is not false', () => {
  assert.equal(fitLabel(['M', 'M', 'F']).first, [0, 0, 1]);
  assert.match(fitLabel(['M', 'M', 'F']).dict.labels.sources[0].reason, '"F" is 1');
});

test("an assigned category or order keeps Python's rule", () => {
  assert.equal(fitLabel([1, 1, 0], { assigncat: { lbbn: 'y' } }).first, [0, 0, 1]);
  assert.equal(fitLabel(['no', 'no', 'yes'], { assignparam: { lbbn: { y: { invert: false } } } }).first, [1, 1, 0]);
});

test('positiveLabel names the class in any type, in a fit and at replay', () => {
  assert.equal(fitLabel([1, 1, 0], { positiveLabel: '0' }).first, [0, 0, 1]);
  assert.equal(fitLabel([1, 1, 0], { positiveLabel: 1, assigncat: { lbbn: 'y' } }).first, [1, 1, 0]);
  const { dict } = fitLabel(['stay', 'stay', 'go'], { positiveLabel: 'stay' });
  const { testLabels } = postmunge(dict, tableOf(['go', 'stay']), { output: 'columns' });
  assert.equal(Array.from(testLabels.y_lbbn), [0, 1]);
  assert.throws(() => fitLabel(['stay', 'go'], { positiveLabel: 'gone' }), /its classes are .*"go"/);
  assert.throws(() => fitLabel(['a', 'b', 'c'], { positiveLabel: 'a' }), /needs two classes/);
  assert.throws(() => automunge(tableOf([1, 2]), { positiveLabel: 1 }), /none is named/);
});

test('grades are classes, and no row is dropped', () => {
  for (const grades of [
    ['1', '2', '3A', '3B'],
    [1, 2, 3, 4, '4+x'],
    ['0', '1', '0', 'unsure'],
    ['0', '1', '2', '3+'],
    ['K', ...Array.from({ length: 12 }, (_, year) => String(year + 1))],
  ]) {
    const { name, all, first, dict } = fitLabel(grades);
    assert.equal([name, all.length, dict.warnings], ['y_lbor', grades.length * 4, []]);
    assert.equal([...invertLabels(dict, first)], grades);
  }
});

test('NA among yes and no is a missing label, not a third class', () => {
  const { name, all, dict } = fitLabel(['yes', 'yes', 'no', 'NA']);
  assert.equal([name, all.slice(0, 3), all.length, codesOf(dict)], ['y_lbbn', [1, 1, 0], 12, ['DROPPED_ROW']]);
});

test('a stray word among amounts drops its row', () => {
  const { name, dict } = fitLabel([...Array.from({ length: 40 }, (_, at) => String(at * 7)), 'pending']);
  assert.is(name, 'y_lbnb');
  assert.ok(codesOf(dict).includes('DROPPED_ROW'));
});

test('whole-number classes get a warning that task settles', () => {
  const { name, dict } = fitLabel([0, 1, 2]);
  assert.equal([name, codesOf(dict)], ['y_lbnb', ['AMBIGUOUS_TASK']]);
  assert.match(dict.warnings[0].message, /taken for regression.*task/);
  const classes = fitLabel([0, 1, 2], { task: 'classification', strict: true });
  assert.equal([classes.name, ...invertLabels(classes.dict, classes.first)], ['y_lbor', 0, 1, 2]);
  assert.is(fitLabel([0, 1, 2], { task: 'regression', strict: true }).name, 'y_lbnb');
  assert.is(fitLabel([0, 1], { task: 'regression' }).name, 'y_lbnb');
  assert.match(fitLabel([100, 250, 900], { strict: true }).dict.labels.sources[0].reason, 'task');
});

test('a task that the label cannot serve is refused', () => {
  assert.throws(() => fitLabel(['a', 'b', 'c'], { task: 'regression' }), /holds no numbers/);
  assert.throws(() => fitLabel([1, 2, 3], { task: 'classification', assigncat: { lbnb: 'y' } }), /does not serve/);
});

test('an ignored column is never read, and keeps its position', () => {
  const rows = repeated([1.5, 2.5, 4]).map((x, row) => ({ meta: { row }, x, y: row % 2 }));
  const { train, postprocessDict: dict } = automunge(rows, {
    ...OPTIONS,
    labelsColumn: 2,
    ignore: 'meta',
    strict: true,
  });
  assert.equal(Object.keys(train), ['x_nmbr', 'x_NArw']);
  for (const given of [rows, rows.map(Object.values), rows.map(({ x }) => ({ x }))]) {
    assert.equal(postmunge(dict, given, { output: 'columns', strict: true }).test, train);
  }
  assert.is(compile(dict, { strict: true }).encode(rows[0])[0], train.x_nmbr[0]);
  assert.throws(() => automunge(rows, 'y', { ignore: 'mta' }), /Did you mean "meta"/);
  assert.throws(() => automunge(rows, 'y', { ignore: ['meta', 'y'] }), /both ignore and labelsColumn/);
});

test('safeNames gives unique names that invert', () => {
  const table = { 'a b': [1, 2, 4], a_b: [3, 5, 9], 'c[<1], "d": {e}': [2, 7, 8], 'the y': ['p', 'q', 'r'] };
  const { train, postprocessDict: dict } = automunge(table, 'the y', {
    ...OPTIONS,
    safeNames: true,
    narwMarker: false,
  });
  assert.equal(Object.keys(train), ['a_b_nmbr_2', 'a_b_nmbr', 'c_1_d_e__nmbr']);
  assert.equal([dict.finalColumnsLabels, dict.columnMap['a b']], [['the_y_lbor'], ['a_b_nmbr_2']]);
  assert.equal(
    Array.from(postmunge(dict, train, { inversion: 'test', output: 'columns' }).recovered['a b']),
    [1, 2, 4],
  );
});

test('the label may come before the options, but only once', () => {
  assert.throws(() => automunge(tableOf([1, 2]), 'y', { labels_column: 'x' }), /names another/);
  assert.throws(() => automunge(tableOf([1, 2]), {}, {}), /column name was expected/);
});

test('automungeAsync copies its options before it returns', async () => {
  const logger = {};
  const options = { ...OPTIONS, logger, assigncat: { mnmx: ['x'] } };
  const pending = automungeAsync(tableOf(['a', 'b', 'a']), 'y', options);
  options.assigncat.mnmx.pop();
  assert.ok('x_mnmx' in (await pending).train);
  assert.match(logger.infoReport, 'Fitted');
});

test.run();
