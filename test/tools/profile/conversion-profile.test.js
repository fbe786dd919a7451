import { deepStrictEqual as equal, match } from 'node:assert';
import { inspect } from 'node:util';
import { Binary, ConversionProfile, Flatten, Float, OneHot, Parallel, Split, Try } from 'mungetree/profile';
import { test } from 'uvu';
import { assertFails, codesOf, plain, viaJson } from '../../support/tables.js';
import { converted, fitted } from './support.js';

const MORE_COUNTRIES = ['Japan', 'Kenya', 'Peru', 'Spain', 'Zimbabwe'];
const more = (cell) => MORE_COUNTRIES.map(() => cell);
const SURVEY = {
  Country: ['China', 'France', 'Italy', 'Germany', 'Nigeria', 'India', ...MORE_COUNTRIES],
  Age: [32, 45, 19, 56, 23, 34, ...more(40)],
  Diagnosis: ['benign', 'cancer', 'benign', 'cancer', 'benign', 'benign', ...more('benign')],
  Hospitalized: ['no', 'yes', 'yes', 'yes', 'no', 'yes', ...more('no')],
  Education: ['University', 'PhD', 'High School', 'High School', 'University', 'University', ...more('PhD')],
  Symptoms: ['cough, fever', 'fever', 'cough', 'fever and cough', 'cough', 'cough, fever', ...more('cough')],
};

test('a survey needs no configuration, and the profile prints what it chose', () => {
  const profile = new ConversionProfile().fit(SURVEY);
  equal(String(profile).split('\n').slice(2), [
    '  "Age": Float(),',
    '  "Diagnosis": Binary({ negative: ["benign"] }),',
    '  "Hospitalized": Binary({ positive: ["yes"], negative: ["no"] }),',
    '  "Education": OneHot("high school", "phd", "university"),',
    '  "Symptoms": ListAndOr({ values: ["cough", "fever"] }),',
    '}',
  ]);
  match(inspect(profile), /^\{\n {2}"Country": Enumerate\("china", "france", "germany", /);
  equal(profile.transformSingle({ Country: 'Germany' }), { Country: 2 });
  equal(profile.get('Country').values[2], 'germany');
  equal(profile.transform(SURVEY).columnNames(), profile.columns);
});

test('converters that are given override those inferred', () => {
  const converters = {
    Country: OneHot(),
    Diagnosis: Binary({ positive: 'cancer', negative: 'benign' }),
    Hospitalized: null,
  };
  const { output } = fitted(converters, SURVEY, { pre_processing: null });
  const firstSix = Object.entries(output).map(([name, cells]) => `${name}: ${cells.slice(0, 6).join(' ')}`);
  equal(
    [...firstSix.slice(0, 2), ...firstSix.slice(10)],
    [
      'Country=China: 1 0 0 0 0 0',
      'Country=France: 0 1 0 0 0 0',
      'Country=Zimbabwe: 0 0 0 0 0 0',
      'Age: 32 45 19 56 23 34',
      'Diagnosis: 0 1 0 1 0 0',
      'Education=High School: 0 0 1 1 0 0',
      'Education=PhD: 0 1 0 0 0 0',
      'Education=University: 1 0 0 0 1 1',
      'Symptoms=cough: 1 0 1 1 1 1',
      'Symptoms=fever: 1 1 0 1 0 1',
    ],
  );
});

test('methods may be named, all at once or one by one', () => {
  const profile = new ConversionProfile(null, { output: 'matrix' })
    .update({ Age: 'number', Hospitalized: 'binary', Education: 'one_hot', Symptoms: 'list' })
    .set('Country', 'id')
    .set('Diagnosis', ['binary', { positive: 'benign', negative: 'cancer' }]);
  const { data, shape } = profile.fitTransform(SURVEY);
  equal([...data.subarray(0, shape[1])], [0, 32, 1, 0, 0, 0, 1, 1, 1, 0]);
  equal(profile.get('Country').kind, 'Enumerate');
});

test('append extends a converter, and a changed profile must be fitted again', () => {
  const table = { n: [1, 12, 17] };
  const profile = new ConversionProfile({ n: (n) => Math.floor(n / 10) });
  assertFails(() => profile.transform(table), 'INVALID_DICT', /not been fitted/);
  profile.fit(table).append('n', OneHot());
  assertFails(() => profile.transform(table), 'INVALID_DICT', /has changed/);
  equal(profile.fit(table).columns, ['n=0', 'n=1']);
  equal(profile.fit({ n: [55] }).columns, ['n=5']);
  equal(
    new ConversionProfile()
      .append('n', (n) => -n)
      .fit(table)
      .transformSingle({ n: '4' }),
    { n: -4 },
  );
});

test('pre-processing can be replaced or switched off, and may fail on some cells', () => {
  const x = [' a', 'A', 3];
  equal(Object.keys(converted(OneHot(), x)), ['x=3', 'x=a']);
  equal(Object.keys(converted(OneHot(), x, { preProcessing: (text) => text.toUpperCase() })), ['x= A', 'x=3', 'x=A']);
  const profile = new ConversionProfile({ x: OneHot() });
  profile.preProcessing = null;
  equal(profile.fit({ x }).columns, ['x= a', 'x=3', 'x=A']);
});

test('columns are matched by name, and outputs never collide', () => {
  const table = JSON.parse('{"a":["__proto__","b","c"],"a=b":[1,2,3],"__proto__":[4,5,6],"skip":[1,1,1]}');
  const { loaded, output } = fitted({ skip: null }, table);
  equal(loaded.columns, ['a=__proto__', 'a=b', 'a=c', 'a=b_2', '__proto__']);
  equal(plain(loaded.transform(Object.fromEntries(Object.entries(table).slice(0, 3).reverse()))), output);
  equal(Object.values(plain(loaded.transform([]))).flat(), []);
  assertFails(() => loaded.transform({ a: ['b'] }), 'MISSING_COLUMN', /a=b/);
  assertFails(() => fitted({ skp: null }, table), 'UNKNOWN_COLUMN', /skip/);
  assertFails(() => loaded.get('skp'), 'UNKNOWN_COLUMN', /skip/);
  equal([loaded.transformSingle({ A: 'b' }), codesOf(loaded)], [{}, ['DROPPED_COLUMN']]);
  assertFails(() => converted(Float(), ['?'], { strict: true }), 'STRICT_WARNING');
});

test('a saved profile needs only its functions again, and refuses damage', () => {
  equal(ConversionProfile.fromJSON(viaJson(fitted({}, SURVEY).profile)).transformSingle({ Country: 'Italy' }), {
    Country: 4,
  });
  const converters = { Age: [Float(), (age) => age / 10] };
  const saved = viaJson(fitted(converters, SURVEY, { preProcessing: String }).profile);
  assertFails(() => ConversionProfile.fromJSON(saved, converters), 'MISSING_CODE', /preProcessing/);
  assertFails(() => ConversionProfile.fromJSON(saved, {}, { preProcessing: String }), 'MISSING_CODE', /column "Age"/);
  assertFails(() => ConversionProfile.fromJSON({ ...saved, entries: [] }), 'INVALID_DICT', /checksum/);
  assertFails(() => ConversionProfile.fromJSON({ ...saved, profileVersion: 2 }), 'INVALID_DICT', /Upgrade/);
  assertFails(() => ConversionProfile.fromJSON(JSON.stringify(saved)), 'INVALID_DICT', /JSON.parse/);
});

test('the inverse recovers what it can, from predictions too', () => {
  const survey = fitted({}, SURVEY, { preProcessing: null });
  equal(plain(survey.loaded.inverseTransform(survey.output)), {
    ...SURVEY,
    Symptoms: SURVEY.Symptoms.with(3, 'cough, fever'),
  });
  const scores = {
    Country: [1.2, 99],
    'Education=High School': [0.2, 0],
    'Education=PhD': [0.7, 0],
    'Education=University': [0.1, 0],
  };
  equal(survey.loaded.inverseTransform(scores), { Country: ['France', null], Education: ['PhD', null] });

  const table = { size: ['3x4', '5x6'], grade: ['a', 'b'], n: [1, 2], m: [1, 2] };
  const size = [Split('x'), Parallel(Float(), OneHot()), Flatten()];
  const { loaded, output } = fitted({ size, grade: { a: 9, b: 7 }, n: Math.sqrt, m: Try(Float(), 0) }, table);
  equal(loaded.inverseTransform(output), { size: table.size, grade: table.grade });
  equal(codesOf(loaded), ['NOT_INVERTED', 'NOT_INVERTED']);
});

test('ignoreUndefined leaves out the columns that have no converter', () => {
  const profile = new ConversionProfile({ Age: Float() }, { ignore_undefined: true }).fit(SURVEY);
  equal([profile.columns, profile.warnings], [['Age'], []]);
  equal(profile.transform({ Age: [3] }).objects(), [{ Age: 3 }]);
});

test('a converter can be tested for, named and deleted, and the others stay fitted', () => {
  const profile = new ConversionProfile({ Age: Float() });
  equal([profile.has('Age'), profile.has('Symptoms')], [true, false]);
  profile.fit(SURVEY);
  equal(profile.columnNames.Symptoms, ['Symptoms=cough', 'Symptoms=fever']);
  equal([profile.has('Symptoms'), profile.delete('Symptoms'), profile.has('Symptoms')], [true, true, false]);
  equal([profile.delete('Symptoms'), profile.delete('Age')], [false, true]);
  const kept = ['Country', 'Diagnosis', 'Hospitalized', 'Education'];
  equal(Object.keys(ConversionProfile.fromJSON(viaJson(profile)).columnNames), kept);
  equal(profile.transform(SURVEY).columnNames(), profile.columns);
  equal(profile.fit(SURVEY).has('Age'), true);
});

test('a conjunction straight after a comma parts the items of a list', () => {
  const drinks = ['tea,or milk', 'tea ,and juice', 'orange, or tea', 'milk,orange'];
  const { columns } = new ConversionProfile().fit({ x: drinks });
  equal(columns, ['x=juice', 'x=milk', 'x=orange', 'x=tea']);
});

test.run();
