import { compile, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertFails, codesOf, fit, recover, repeat, replay, viaJson } from '../../support/tables.js';

const table = { x: [0, 1, 4, 16] };
const processdict = { root: { functionpointer: 'mnmx' }, kid: { functionpointer: 'sqrt' } };
const grow = (transformdict, more) => fit(table, { assigncat: { root: 'x' }, processdict, transformdict, ...more });

test('each upstream primitive keeps or replaces the source, with or without offspring', () => {
  const columns = (primitive) => Object.keys(grow({ root: { [primitive]: 'root', coworkers: 'kid' } }).train);
  assert.equal(columns('parents'), ['x_root_kid']);
  assert.equal(columns('siblings'), ['x', 'x_root_kid']);
  assert.equal(columns('auntsuncles'), ['x_root']);
  assert.equal(columns('cousins'), ['x', 'x_root']);
});

test('each downstream primitive does the same a generation later', () => {
  const columns = (primitive) =>
    Object.keys(grow({ root: { parents: 'root', [primitive]: 'kid' }, kid: { coworkers: 'absl' } }).train);
  assert.equal(columns('children'), ['x_root_kid_absl']);
  assert.equal(columns('niecesnephews'), ['x_root', 'x_root_kid_absl']);
  assert.equal(columns('coworkers'), ['x_root_kid']);
  assert.equal(columns('friends'), ['x_root', 'x_root_kid']);
});

test('every column of a multi-column output feeds the next generation, and the whole inverts', () => {
  const levels = { x: repeat(['a', 'a', 'b', 'c']) };
  const { train, dict } = fit(levels, {
    assigncat: { onht: 'x' },
    transformdict: { onht: { parents: 'onht', coworkers: 'nmbr' } },
  });
  assert.equal(Object.keys(train), ['x_onht_0_nmbr', 'x_onht_1_nmbr', 'x_onht_2_nmbr']);
  assert.equal(recover(dict, train), levels);
});

test('a cycle or a dangling reference is an error that shows the path', () => {
  const cycle = { root: { parents: 'root', children: 'kid' }, kid: { niecesnephews: 'root' } };
  assertFails(() => grow(cycle), 'INVALID_TREE', /root -> parents root -> children kid -> niecesnephews root/);
  assertFails(
    () => grow({ root: { parents: 'root', friends: 'nmbrr' } }),
    'INVALID_TREE',
    /Did you mean "nmbr".*parents root -> friends -> nmbrr/,
  );
  const pointers = (entries) => () => fit(table, { processdict: entries });
  assertFails(
    pointers({ aaaa: { functionpointer: 'bbbb' }, bbbb: { functionpointer: 'aaaa' } }),
    'INVALID_TREE',
    /aaaa -> bbbb -> aaaa/,
  );
  assertFails(pointers({ aaaa: { functionpointer: 'nope' } }), 'INVALID_TREE', /aaaa -> nope/);
});

test('a tree that is too deep, or that doubles without end, is refused', () => {
  const chain = (length, width) => {
    const codes = Array.from({ length }, (_, at) => `c${at}`);
    const next = (at) => ({ parents: codes[at], children: at + 1 < length ? Array(width).fill(codes[at + 1]) : [] });
    const entries = (make) => Object.fromEntries(codes.map((code, at) => [code, make(at)]));
    return () =>
      fit(table, {
        assigncat: { c0: 'x' },
        processdict: entries(() => ({ functionpointer: 'copy' })),
        transformdict: entries(next),
      });
  };
  assertFails(chain(100, 1), 'LIMIT_EXCEEDED', /depth/);
  assertFails(chain(40, 2), 'LIMIT_EXCEEDED', /steps/);
});

test('nearer links of a functionpointer chain win, and a built-in can be overridden', () => {
  const chain = {
    near: { functionpointer: 'far', defaultparams: { offset: 10 } },
    far: { functionpointer: 'nmbr', defaultparams: { offset: 1, multiplier: 2 } },
  };
  assert.equal(fit({ x: [1, 2, 3] }, { assigncat: { near: 'x' }, processdict: chain }).train.x_near, [8, 10, 12]);
  assert.equal(fit({ x: [1, 2, 3] }, { processdict: { nmbr: { functionpointer: 'mnmx' } } }).train.x_nmbr, [0, 0.5, 1]);
});

test('assignparam goes from global, to category, to source column, to derived column', () => {
  const layers = [
    { globalAssignparam: { add: 10 } },
    { defaultAssignparam: { addd: { add: 20 } } },
    { addd: { x: { add: 30 } } },
    { addd: { x: { add: 30 }, x_root: { add: 40 } } },
  ];
  const added = [0, 1, 2, 3, 4].map((count) => {
    const assignparam = Object.assign({}, ...layers.slice(0, count));
    return grow({ root: { parents: 'root', coworkers: 'addd' } }, { assignparam }).train.x_root_addd[0];
  });
  assert.equal(added, [1, 10, 20, 30, 40]);
});

test('an unknown name is an error that offers the nearest, and an idle parameter is a warning', () => {
  const data = { price: [1, 2, 3] };
  assertFails(() => fit(data, { labelColumn: 'price' }), 'UNKNOWN_OPTION', /"labelsColumn"/);
  assertFails(() => fit(data, { assigncat: { mnmz: 'price' } }), 'UNKNOWN_CATEGORY', /Did you mean "mnm/);
  assertFails(() => fit(data, { assigncat: { mnmx: 'prize' } }), 'UNKNOWN_COLUMN', /"price"/);
  assertFails(
    () => fit(data, { assignparam: { nmbr: { price: { ofset: 1 } } } }),
    'UNKNOWN_PARAMETER',
    /column "price", category nmbr.*"offset"/,
  );
  assertFails(() => fit(data, { assignparam: { nmbr: { prize: { offset: 1 } } } }), 'UNKNOWN_COLUMN', /"price"/);
  assertFails(
    () => fit(data, { assignparam: { nmbr: { price: { offset: 'a' } } } }),
    'INVALID_PARAMETER',
    /is "a". It must be a number/,
  );
  assertFails(() => fit(data, { assignparam: { globalAssignparam: { ofset: 1 } } }), 'UNKNOWN_PARAMETER', /"offset"/);
  assertFails(() => fit(data, { assigncat: { mnmx: 'price', nmbr: 'price' } }), 'INVALID_OPTION', /both mnmx and nmbr/);
  assert.equal(codesOf(fit(data, { assignparam: { mnmx: { price: { cap: 1 } } } }).dict), ['UNUSED_PARAMETER']);
});

const centred = {
  customTrain: (values, { scale = 1 }) => ({ scale, least: Math.min(...values) }),
  customTest: (values, { scale, least }) => values.map((value) => (value - least) * scale),
  customInversion: (values, { scale, least }) => values.map((value) => value / scale + least),
  NArowtype: 'numeric',
  MLinfilltype: 'numeric',
};

test('a custom category fits, replays and inverts, and its code is passed again after a save', () => {
  const own = { processdict: { cent: centred } };
  const { train, dict } = fit(
    { x: [3, 5, 9] },
    { ...own, assigncat: { cent: 'x' }, assignparam: { cent: { x: { scale: 2 } } } },
  );
  assert.equal(train.x_cent, [0, 4, 12]);
  assert.equal(replay(dict, { x: [4] }, own).test.x_cent, [2]);
  assert.equal(recover(dict, train, 'test', own).x, [3, 5, 9]);
  assert.equal(Array.from(compile(viaJson(dict), own).encode({ x: 4 })), [2, 0]);
  assert.is(postmunge(dict, { x: [4] }).test.get('x_cent', 0), 2);
  assertFails(() => replay(dict, { x: [4] }), 'MISSING_CODE', /"cent"/);
  assertFails(() => compile(viaJson(dict)), 'MISSING_CODE', /"cent"/);
});

const withCustom = (x, entry, options) => {
  const same = { customTrain: (values) => values, ...entry };
  return fit({ x }, { assigncat: { mine: 'x' }, processdict: { mine: same }, ...options });
};

test('each NArowtype marks its own gaps', () => {
  const x = ['2', '2', '0', '0', '-1', '1.5', 'a1', 'word', '2020-01-02', null];
  const marks = (NArowtype) => withCustom(x, { NArowtype, MLinfilltype: 'totalexclude' }).train.x_NArw.join('');
  const expected = {
    numeric: '0000001111',
    integer: '0000011111',
    positivenumeric: '0011101111',
    nonnegativenumeric: '0000101111',
    nonzeronumeric: '0011001111',
    parsenumeric: '0000000101',
    justNaN: '0000000001',
    binary: '0000111111',
    datetime: '1111111101',
    exclude: '0000000000',
    totalexclude: '0000000000',
  };
  assert.equal(Object.fromEntries(Object.keys(expected).map((rule) => [rule, marks(rule)])), expected);
});

test('each defaultinfill fills before the custom function runs', () => {
  const x = [1, 1, 9, null, 3, 3, 1];
  const filled = (defaultinfill) =>
    withCustom(x, { NArowtype: 'numeric', defaultinfill, customTrain: (values) => values.map((value) => value ?? 77) })
      .train.x_mine[3];
  const expected = {
    adjinfill: 9,
    interpinfill: 6,
    meaninfill: 3,
    medianinfill: 2,
    modeinfill: 1,
    lcinfill: 9,
    zeroinfill: 0,
    oneinfill: 1,
    naninfill: 77,
  };
  assert.equal(Object.fromEntries(Object.keys(expected).map((method) => [method, filled(method)])), expected);
  assert.ok(Object.is(filled('negzeroinfill'), -0));
});

test('each MLinfilltype gives its type, and says whether a model fills the gaps', () => {
  const facts = (MLinfilltype) => {
    const [output] = withCustom([0, 1, 1, null], { NArowtype: 'numeric', MLinfilltype }, { mlInfill: true }).dict
      .features.sources[0].outputs;
    return `${output.type} ${output.infill}`;
  };
  const expected = {
    numeric: 'float64 learned',
    concurrent_nmbr: 'float64 learned',
    integer: 'int32 learned',
    singlct: 'uint8 learned',
    concurrent_ordl: 'uint8 learned',
    binary: 'int8 learned',
    multirt: 'int8 learned',
    1010: 'int8 learned',
    concurrent_act: 'int8 learned',
    exclude: 'float64 standard',
    boolexclude: 'int8 standard',
    ordlexclude: 'uint8 standard',
    totalexclude: 'cell standard',
  };
  assert.equal(Object.fromEntries(Object.keys(expected).map((kind) => [kind, facts(kind)])), expected);
});

test('a custom category may return several columns, and may say that it reads other rows', () => {
  const parts = {
    customTest: (values) => ({
      tens: values.map((value) => Math.floor(value / 10)),
      ones: values.map((value) => value % 10),
    }),
    customTrain: () => ({}),
    customInversion: ({ tens, ones }) => tens.map((ten, row) => ten * 10 + ones[row]),
    NArowtype: 'integer',
    defaultinfill: 'zeroinfill',
  };
  const { train, dict } = withCustom([12, 47], parts);
  assert.equal(
    [train.x_mine_tens, train.x_mine_ones],
    [
      [1, 4],
      [2, 7],
    ],
  );
  assert.equal(recover(dict, train, 'test', { processdict: { mine: parts } }).x, [12, 47]);
  assert.ok(dict.rowIndependent);
  assert.not.ok(withCustom([12, 47], { ...parts, rowIndependent: false }).dict.rowIndependent);
});

test("a custom function's faults are reported with their place", () => {
  const broken = (entry) => () => withCustom([1, 2], entry);
  assertFails(broken({ customTrain: () => [1] }), 'TRANSFORM_FAILED', /column "x", category mine.*2 rows/);
  assertFails(
    broken({ customTrain: () => ({ seen: new Map() }), customTest: (values) => values }),
    'TRANSFORM_FAILED',
    /a Map at "seen"/,
  );
  assertFails(broken({ customTrain: () => JSON.parse('{') }), 'TRANSFORM_FAILED', /category mine/);
});

test('labelctgy picks the encoding whose classes are levelled', () => {
  const levelled = (labelctgy) =>
    fit(
      { y: [1, 1, 1, 2, 3, 500] },
      {
        labelsColumn: 'y',
        trainLabelFreqLevel: true,
        assigncat: { both: 'y' },
        processdict: { both: { functionpointer: 'nmbr', labelctgy } },
        transformdict: { both: { auntsuncles: ['ordl', 'pwor'] } },
      },
    ).labels.y_ordl.length;
  assert.equal(['ordl', 'pwor'].map(levelled), [12, 10]);
});

test('inversion takes the path that keeps the most, then the shortest', () => {
  const { dict, train } = grow({ root: { auntsuncles: ['bsor', 'nmbr'], parents: 'root', coworkers: 'mnmx' } });
  const pathFrom = (columns) => postmunge(dict, columns, { inversion: 'test' }).reports.paths.x;
  const { x_nmbr, ...withoutShortest } = train;
  assert.equal(pathFrom(train), ['x_nmbr']);
  assert.equal(pathFrom(withoutShortest), ['x_root_mnmx']);
  assert.equal(pathFrom({ x_bsor: train.x_bsor }), ['x_bsor']);
});

test("with input: 'set', a custom transform sees every column of its feature", () => {
  const rato = {
    input: 'set',
    narowtype: 'numeric',
    customTrain: (columns) => ({ width: columns.length }),
    customTest: ([debt, pay]) => ({ ratio: debt.map((value, row) => value / pay[row]), pay }),
    customInversion: ({ ratio, pay }) => [ratio.map((value, row) => value * pay[row]), pay],
  };
  const loans = { pay: [2, 4, 8], debt: [1, 1, 6] };
  const options = { processdict: { rato, more: { functionpointer: 'rato' } } };
  const { train, dict } = fit(loans, { ...options, assigncat: { rato: [['debt', 'pay']] } });
  assert.equal(train.debt_rato_ratio, [0.5, 0.25, 0.75]);
  assert.equal(replay(dict, loans, options).test, train);
  assert.equal([...compile(viaJson(dict), options).encode({ pay: 10, debt: 1 })], [0.1, 10, 0]);
  assert.equal({ ...recover(dict, train, 'test', options) }, loans);
  const borrowed = fit(loans, { ...options, assigncat: { more: [['debt', 'pay']] } });
  assert.equal(borrowed.train.debt_more_ratio, train.debt_rato_ratio);
  const idle = { processdict: { newt: { functionpointer: 'mnmx', input: 'set' } } };
  assertFails(() => fit(loans, idle), 'INVALID_OPTION', /has none/);
});

test("Python's keys of a processdict entry are taken, or refused with the form to use", () => {
  const withEntry = (newt) => fit(table, { assigncat: { newt: 'x' }, processdict: { newt } });
  const drawn = withEntry({ custom_test: (values) => values, noise_transform: 'numeric', dualprocess: null });
  assert.equal([drawn.train.x_newt, drawn.dict.rowIndependent], [table.x, false]);
  assert.is(withEntry({ functionpointer: 'mnmx', noise_transform: false }).dict.rowIndependent, true);
  for (const key of ['dualprocess', 'singleprocess', 'postprocess', 'inverseprocess']) {
    assertFails(() => withEntry({ [key]: () => {} }), 'INVALID_OPTION', /customTest: \(values, state\)/);
  }
});

test('a Set stands where Python has one', () => {
  const rows = { a: [...'xyxz'], b: [...'ppqq'], n: [0, 1, 4, 16] };
  const run = (pair, buckets, gaps) =>
    fit(rows, {
      assigncat: { cnsl: pair, bkt3: 'n' },
      assignparam: { bkt3: { n: { buckets } } },
      assignnan: { global: gaps },
    }).train;
  const expected = run([['a', 'b']], { fractions: [0.1, 0.5] }, ['z']);
  assert.equal(run([new Set('ab')], new Set([0.5, 0.1]), new Set('z')), expected);
  assert.equal(run(new Set('ab'), new Set([0.5, 0.1]), ['z']), expected);
  const { train, dict } = fit(table);
  assert.equal(recover(dict, train, new Set(['x_nmbr'])), recover(dict, train, { via: 'x_nmbr' }));
  assertFails(() => recover(dict, train, new Set('ab')), 'INVALID_OPTION', /a Set of \["a","b"\]/);
  assertFails(() => fit(table, { pcaExcl: [new Set('x')] }), 'INVALID_OPTION', /\[\{"Set":\["x"\]\}\]/);
});

test.run();
