import { deepStrictEqual as equal } from 'node:assert';
import {
  Binary,
  Const,
  Enumerate,
  Flatten,
  Float,
  Fn,
  ForEach,
  Id,
  Ignore,
  Infer,
  Label,
  List,
  ListAndOr,
  Mapping,
  OneHot,
  Parallel,
  Pipeline,
  Split,
  StrictFunction,
  Strip,
  Transpose,
  Try,
} from 'mungetree/profile';
import { test } from 'uvu';
import { assertFails, codesOf, plain } from '../../support/tables.js';
import { converted, fitted } from './support.js';

const GAP = Number.NaN;
const range = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const fitX = (converter, x, options) => fitted({ x: converter }, { x }, options);
const ends = (name) => [name.charCodeAt(0), name.charCodeAt(name.length - 1)];

test('Float leaves a gap and a warning for what is no finite number', () => {
  const { output, profile } = fitX(Float(), [' 1.5', null, Number.POSITIVE_INFINITY, 'high', 2]);
  equal(output.x, [1.5, GAP, GAP, GAP, 2]);
  equal(
    profile.warnings.map(({ code, count }) => [code, count]),
    [
      ['MISSING_VALUE', 1],
      ['UNPARSEABLE_CELL', 2],
    ],
  );
});

test('Float takes a default, given or learned, in either spelling', () => {
  const x = [37.5, 40, 38.5, null, 39];
  for (const [given, fill] of [
    [37, 37],
    ['mean', 38.75],
    ['median', 38.75],
    ['mode', 37.5],
  ]) {
    for (const converter of [Float({ default: given }), ['number', { default: given }]]) {
      const { output, profile } = fitX(converter, x);
      equal(output.x, [37.5, 40, 38.5, fill, 39]);
      equal(String(profile.get('x')), `Float({ default: ${fill} })`);
    }
  }
  equal(converted(Float({ default: 'mean' }), [1, 1, 1, 9, null]).x[4], 3);
  assertFails(() => converted(Float({ default: 'mean' }), ['a']), 'INVALID_DATA', /no numbers/);
});

test('Float keeps the convention of training', () => {
  equal(fitX(Float(), ['3,75', '1.204,10']).loaded.transformSingle({ x: '1,250' }), { x: 1.25 });
});

test('Enumerate numbers the values as given, or in order', () => {
  const x = ['France', 'Italy', 'Germany'];
  for (const converter of [
    Enumerate('france', 'germany', 'italy'),
    Enumerate(),
    'id',
    ['id', { values: ['France', 'Germany', 'Italy'] }],
  ])
    equal(converted(converter, x), { x: [0, 2, 1] });
  equal(converted(Enumerate(['italy', 'germany', 'france']), x).x, [2, 0, 1]);
  equal(converted(Enumerate(), [10, 9, null]).x, [1, 0, GAP]);
  assertFails(() => fitX(Enumerate(), x).profile.transform({ x: ['Peru'] }), 'INVALID_DATA', /column "x".*"peru"/);
});

test('OneHot gives each value a column, and others zeros', () => {
  const x = ['primary', 'secondary', 'tertiary'];
  const expected = { 'x=primary': [1, 0, 0], 'x=secondary': [0, 1, 0], 'x=tertiary': [0, 0, 1] };
  for (const converter of [OneHot(...x), OneHot(), ['one_hot', { values: new Set(x) }]])
    equal(converted(converter, x), expected);
  const { profile } = fitX(OneHot(), x);
  equal(Object.values(plain(profile.transform({ x: ['none', null] }))).flat(), [0, 0, 0, 0, 0, 0]);
  equal(codesOf(profile), ['UNSEEN_LEVEL']);
  assertFails(() => converted(OneHot(), range(10_001, String)), 'LIMIT_EXCEEDED');
});

test('Binary recognises words for yes and no, and otherwise takes the first value for no', () => {
  const words = fitX(Binary(), ['no', 'yes', 'false', 'true', 'none']);
  equal(words.output.x, [0, 1, 0, 1, 0]);
  equal(
    [words.profile.get('x').positive, words.profile.get('x').negative],
    [
      ['true', 'yes'],
      ['false', 'no', 'none'],
    ],
  );
  assertFails(() => words.profile.transform({ x: ['maybe'] }), 'INVALID_DATA', /neither side/);
  equal(converted(Binary(), ['female', 'male', 1, 0, 'positive', 'negative']).x, [1, 0, 1, 0, 1, 0]);
  const fruit = fitX('binary', ['banana', 'apple', 'kiwi', 'apple']);
  equal([fruit.output.x, String(fruit.profile.get('x'))], [[1, 0, 1, 0], 'Binary({ negative: ["apple"] })']);
});

test('Binary takes one side or both, of one value or several', () => {
  for (const make of [Binary, (sides) => ['binary', sides]]) {
    equal(converted(make({ positive: 'yes', negative: 'no' }), ['yes', 'no', 'no', 'yes']).x, [1, 0, 0, 1]);
    equal(converted(make({ negative: 'none' }), ['none', '1 year', '4 years', 'none']).x, [0, 1, 1, 0]);
    equal(converted(make({ positive: 'Cancer' }), ['Cancer', 'benign']).x, [1, 0]);
    const sides = { positive: new Set(['yes', 'true']), negative: ['no', 'false'] };
    equal(converted(make(sides), ['yes', 'no', 'false', 'true']).x, [1, 0, 0, 1]);
  }
});

const SYMPTOMS = { 'x=cough': [1, 1], 'x=fever': [1, 0], 'x=headache': [1, 1] };

test('List gives each item a column', () => {
  const x = ['fever, cough, headache', 'headache, cough'];
  for (const converter of [List(), 'list']) equal(converted(converter, x), SYMPTOMS);
  equal(converted(List({ delimiter: ';' }), ['fever; cough;headache', 'headache;cough']), SYMPTOMS);
  equal(converted(List({ delimiter: [',', /(;)/] }), ['fever; cough,headache', 'headache;cough,']), SYMPTOMS);
  equal(
    converted([Split(String.raw`\s*,\s*`), ForEach(OneHot()), Transpose(), ForEach(Math.max), Flatten()], x),
    SYMPTOMS,
  );
  equal(converted([Split(), ForEach(Strip()), Flatten(), Infer()], x), SYMPTOMS);
});

test('ListAndOr reads prose', () => {
  const spelledOut = { sep: [/\s*,\s*/, /\s?,?\s+and\s+/, /\s+or\s+/], strip: [/\s+/, /\./] };
  for (const converter of [ListAndOr(), 'list_and_or', ['list', spelledOut]]) {
    equal(converted(converter, ['fever, cough and headache', 'headache or cough']), SYMPTOMS);
    equal(converted(converter, ['Fever, cough, and headache.', 'headache or cough']), SYMPTOMS);
  }
});

test('Mapping, Const, Id, Ignore and Strip, with their shorthands', () => {
  for (const converter of [
    Mapping({ Hello: 1, Bye: 2 }),
    { Hello: 1, Bye: 2 },
    new Map([
      ['hello', 1],
      ['bye', 2],
    ]),
  ]) {
    equal(converted(converter, ['Bye', 'Hello']).x, [2, 1]);
  }
  equal(converted({ foo: 1, bar: -2, '': 0 }, ['bar', null]).x, [-2, 0]);
  assertFails(() => converted({ foo: 1 }, ['constructor']), 'INVALID_DATA', /not a key/);
  equal(
    [Const(42), 42, 'foo'].map((each) => converted(each, ['a']).x),
    [[42], [42], ['foo']],
  );
  equal(converted(Id(), ['a', 2, null]).x, ['a', 2, null]);
  for (const converter of [Ignore(), null, 'ignore']) equal(converted(converter, ['a']), {});
  equal(converted(Strip(/\s/, '-'), ['- a-b --', 3]).x, ['a-b', 3]);
});

test('Try takes the first converter that succeeds, fitting each on what is left', () => {
  equal(converted(Try(Float(), 1), ['2.5', 'many', null]).x, [2.5, 1, 1]);
  equal(converted(Try(Float(), Binary()), ['7', 'yes', 'no']).x, [7, 1, 0]);
  const products = ['Kiwi', 'Apple', 712356, 261382, 'Banana', 'Kiwi', ...range(46, (at) => `Cherry ${at}`)];
  const { output, profile } = fitX(Try(Float(), Infer()), products, { preProcessing: null });
  equal(output.x.slice(0, 6), [48, 0, 712356, 261382, 1, 48]);
  equal(String(profile.get('x')).slice(0, 40), 'Try(Float(), Enumerate("Apple", "Banana"');
  equal(converted(Try(Float(), Infer()), products.slice(0, 6)).x, [2, 0, 712356, 261382, 1, 2]);
  equal([profile.transformSingle({ x: 'Fig' }), codesOf(profile)], [{ x: 'Fig' }, ['UNCONVERTED_CELL']]);
});

test('Parallel gives each part its own converter, and a header that splits names the parts', () => {
  const table = { 'Latitude;Longitude': ['52.520008;13.404954', '48.137154;11.576124'] };
  const convert = (...steps) => fitted({ 'Latitude;Longitude': Pipeline(Split(';'), ...steps) }, table).output;
  equal(convert(Parallel(Ignore(), Float()), Flatten()), { Longitude: [13.404954, 11.576124] });
  equal(converted([Split(';'), Infer()], ['1;2', null]), { x_0: [1, GAP], x_1: [2, GAP] });
  assertFails(() => convert(Parallel(Float()), Flatten()), 'INVALID_DATA', /one for each item/);
  assertFails(() => convert(Parallel(Float(), Float())), 'INVALID_DATA', /Flatten/);
  assertFails(() => converted(Split(), ['a,b', 'c']), 'INVALID_DATA', /one value for each/);
});

test('functions give one column or several', () => {
  const x = ['Alice', 'Bob'];
  const named = (first, last) => ({ [first]: [97, 98], [last]: [101, 98] });
  equal(converted((value) => value ** 2, [3]).x, [9]);
  equal(converted([(text) => text.toLowerCase(), (text) => text.trim()], [' A '], { preProcessing: null }).x, ['a']);
  equal(converted([(text) => text.toUpperCase(), Infer()], ['a', 'b', 'c'])['x=C'], [0, 0, 1]);
  equal(converted(ends, x), named('x_0', 'x_1'));
  equal(
    converted((name) => Uint8Array.from(ends(name)), x),
    named('x_0', 'x_1'),
  );
  equal(
    converted(
      Fn(ends, (name) => [`start of ${name}`, `end of ${name}`]),
      x,
    ),
    named('start of x', 'end of x'),
  );
  equal(converted([ends, Label('start', 'end')], x), named('start', 'end'));
  equal(converted(['map', { func: ends, columns: ['start', 'end'] }], x), named('start', 'end'));
  equal(converted(['map', { func: ends }], x), named('x[0]', 'x[1]'));
  equal(converted(['map', { func: (name) => name.length }], x), { x: [5, 3] });
  assertFails(() => converted(ends, ['a', null]), 'TRANSFORM_FAILED', /column "x": Fn\(ends\) threw on null/);
});

test('StrictFunction takes and gives arrays', () => {
  equal(
    converted(
      StrictFunction(([text]) => [text.toUpperCase()]),
      ['a'],
    ).x,
    ['A'],
  );
  equal(
    converted(
      StrictFunction((items) => items, { labels: ([name]) => [`${name}!`] }),
      [1],
    ),
    { 'x!': [1] },
  );
  assertFails(
    () =>
      converted(
        StrictFunction(([text]) => text),
        ['a'],
      ),
    'INVALID_DATA',
    /must return an array/,
  );
});

test('several columns go into one converter, flat or nested', () => {
  const table = { a: [1, 9], b: [4, 2], c: [3.7, 20.5] };
  const convert = (key, converter) => fitted([[key, converter]], table).output;
  for (const most of [Math.max, (a, b) => Math.max(a, b), (both) => Math.max(...both)]) {
    equal(convert(['a', 'b'], most), { 'a, b': [4, 9], c: table.c });
  }
  equal(convert([['a', 'b'], 'c'], [Parallel(Math.max, Math.floor), Math.min]), { 'a, b, c': [3, 9] });
  equal(
    convert(['a', 'b'], (a, b) => [b, a]),
    { a: table.b, b: table.a, c: table.c },
  );
  equal(Object.keys(convert(['a', 'b'], [(a, b) => (a < b ? [a] : [a, b]), Math.max])), ['a_b', 'c']);
  equal(convert(['a', 'b', 'c'], Infer()), table);
  assertFails(() => convert(['a', 'b'], (a, b) => [a, b, 0]), 'INVALID_DATA', /cannot be named/);
  assertFails(() => convert(['a', 'b'], Float()), 'INVALID_DATA', /takes one value/);
});

test('Infer goes by numbers, commas and the count of values', () => {
  const kindOf = (x) => fitX(Infer(), x).profile.get('x').kind;
  const words = (count, rows = count) => range(rows, (at) => `w${at % count}`);
  equal([['1', 2, null, 'NA'], ['a,b'], ['a,b', 'a or b'], ['007', '008', '9'], [true, false], [null]].map(kindOf), [
    'Float',
    'List',
    'ListAndOr',
    'OneHot',
    'Binary',
    'Ignore',
  ]);
  equal([words(2), words(10), words(11), words(100), words(101, 1011)].map(kindOf), [
    'Binary',
    'OneHot',
    'Enumerate',
    'Enumerate',
    'Enumerate',
  ]);
  assertFails(() => kindOf(words(101, 1010)), 'INVALID_DATA', /ignoreUninferrable/);
  for (const options of [{ ignoreUninferrable: true }, { ignore_unknown: true }]) {
    const { output, profile } = fitX(Infer(), words(101), options);
    equal([output, codesOf(profile)], [{}, ['DROPPED_COLUMN']]);
  }
});

test('bad arguments are refused at once', () => {
  assertFails(() => Float({ defualt: 1 }), 'UNKNOWN_PARAMETER', /default/);
  for (const make of [
    () => Float({ default: 'average' }),
    () => Enumerate('a', 'a'),
    () => Binary({ positive: 1, negative: '1' }),
    () => Split('|'),
    () => List({ delimiter: '(' }),
    () => Pipeline(),
    () => Try(undefined),
    () => Fn(3),
    () => Mapping({ a: {} }),
    () => Label(),
  ])
    assertFails(make, 'INVALID_PARAMETER');
});

test.run();
