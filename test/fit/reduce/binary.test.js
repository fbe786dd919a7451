import { automunge, compile, invertLabels, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertFails, viaJson } from '../../support/tables.js';

const TABLE = {
  a: [...'xyzxyzxxywxy'],
  b: [...'pqpqppqqpqp', null],
  n: [1, 2, 3, 4, 5, 6, null, 8, 9, 10, 11, 13],
  c: [...'uvwuuvvwwuuv'],
};
const BASE = { mlInfill: false, shuffletrain: false, randomseed: 1, output: 'columns' };
const MODES = [true, 'retain', 'ordinal', 'ordinalretain', 'onehot', 'onehotretain'];

const fit = (options) => automunge(TABLE, { ...BASE, ...options });
const saved = ({ postprocessDict }) => viaJson(postprocessDict);

test('combinations get the codes that Python Automunge gives', () => {
  const bits = Object.entries(fit({ binary: true }).train).filter(([name]) => name.startsWith('Binary__1010_'));
  assert.equal(
    bits.map(([, values]) => values.join('')),
    ['001001001001', '110010100010', '101111010010', '011010010101'],
  );
  assert.equal([...fit({ binary: 'ordinal' }).train.Binary__ord3], [1, 6, 11, 3, 7, 10, 5, 4, 8, 2, 1, 9]);
  assert.is(fit({ binary: 'onehot' }).train.Binary__onht_0.join(''), '100000000010');
});

for (const binary of MODES) {
  test(`${binary} replays, compiles and inverts from a saved dict`, () => {
    const fitted = fit({ binary });
    const dict = saved(fitted);
    assert.is('a_1010_0' in fitted.train, String(binary).endsWith('retain'));
    assert.equal(postmunge(dict, TABLE, { output: 'columns' }).test, fitted.train);
    assert.equal(
      [...compile(dict).encode({ a: 'y', b: 'q', n: 2, c: 'v' })],
      Object.values(fitted.train).map((values) => values[1]),
    );
    const { recovered, reports } = postmunge(dict, fitted.train, { inversion: 'test', output: 'columns' });
    assert.equal([recovered.a, recovered.c], [TABLE.a, TABLE.c]);
    assert.ok(reports.paths.a.every((name) => name in fitted.train));
  });

  test(`${binary} consolidates labels, and gives them back`, () => {
    const fitted = fit({ labelsColumn: { mode: binary, columns: ['a', 'c'] } });
    assert.ok(Object.keys(fitted.labels).at(-1).startsWith('LabelBinary__'));
    assert.equal(
      [...invertLabels(saved(fitted), fitted.labels)],
      TABLE.a.map((a, row) => ({ a, c: TABLE.c[row] })),
    );
  });
}

test('groups are consolidated apart, each in its own mode', () => {
  const { train, postprocessDict } = fit({ binary: [{ mode: 'ordinalretain', columns: ['a'] }, ['b', 'c_1010_1']] });
  assert.equal(
    Object.keys(train).filter((name) => !/^[an]_/.test(name)),
    ['c_1010_0', 'c_NArw', 'Binary0__ord3', 'Binary1__1010_0', 'Binary1__1010_1', 'Binary1__1010_2'],
  );
  assert.is(postprocessDict.columnMap.a.at(-1), 'Binary0__ord3');
  assert.ok(postprocessDict.columnTypeReport.ordinal.includes('Binary0__ord3'));
});

test("Python's list form is the same as { mode, columns }", () => {
  const group = { mode: 'ordinal', columns: ['a', 'c'] };
  for (const head of [new Set(['ordinal']), { mode: 'ordinal' }]) {
    assert.equal(fit({ labelsColumn: [head, 'a', 'c'] }).labels, fit({ labelsColumn: group }).labels);
    assert.equal(fit({ binary: [head, 'a', 'c'] }).train, fit({ binary: group }).train);
  }
  assert.equal(Object.keys(fit({ labelsColumn: ['a', 'c'] }).labels), ['a_lbor', 'c_lbor']);
  assert.equal(Object.keys(fit({ labelsColumn: ['n', group] }).labels), ['n_lbnb', 'LabelBinary__ord3']);
});

test('an unseen combination is zeros, is counted, and inverts to gaps', () => {
  for (const mode of [true, 'ordinal', 'onehot']) {
    const dict = saved(fit({ binary: { mode, columns: ['a', 'c'] } }));
    const rows = { a: ['x', 'z', 'w'], b: ['p', 'p', 'p'], n: [1, 2, 3], c: ['u', 'u', 'w'] };
    const { test: encoded, reports } = postmunge(dict, rows, { output: 'columns' });
    assert.equal(
      reports.warnings.map(({ code, count }) => [code, count]),
      [['UNSEEN_COMBINATION', 2]],
    );
    const heard = [];
    compile(dict, { onWarning: ({ code }) => heard.push(code) }).encode({ a: 'z', b: 'p', n: 2, c: 'u' });
    assert.equal(heard, ['UNSEEN_COMBINATION']);
    assert.equal(postmunge(dict, encoded, { inversion: ['a'], output: 'columns' }).recovered.a, ['x', null, null]);
  }
});

test('a combination of zeros is not taken for an unseen one', () => {
  const { labels } = fit({ labelsColumn: { mode: 'ordinal', columns: ['a', 'c'] } });
  assert.is(Math.min(...labels.LabelBinary__ord3), 1);
});

test('class probabilities over the combinations invert to both labels', () => {
  for (const mode of ['ordinal', 'onehot']) {
    const dict = saved(fit({ labelsColumn: { mode, columns: ['a', 'c'] } }));
    const scores = (best) => Array.from({ length: 9 }, (_, code) => (code === best ? 0.2 : 0.1));
    assert.equal(
      [...invertLabels(dict, [scores(0), scores(1)])],
      [
        { a: 'x', c: 'u' },
        { a: 'y', c: 'v' },
      ],
    );
  }
});

test('gaps that were asked for are part of a combination', () => {
  const options = { binary: { mode: 'ordinal', columns: ['b_bnry'] }, assigninfill: { naninfill: ['b'] } };
  assert.equal([...new Set(fit(options).train.Binary__ord3)].sort(), [1, 2, 3]);
});

test('appended features keep their own combinations under other names', () => {
  const first = automunge({ a: TABLE.a }, { ...BASE, binary: 'ordinal' });
  const second = automunge({ c: TABLE.c }, { ...BASE, binary: 'ordinal', ppdAppend: first.postprocessDict });
  const both = postmunge(saved(second), TABLE, { output: 'columns' }).test;
  assert.equal(both, { ...first.train, ...second.train });
  assert.is(Object.keys(both).length, 2);
});

test('bad groups are errors, and idle ones are warnings', () => {
  assertFails(() => fit({ binary: 'ordinl' }), 'INVALID_OPTION', /"ordinal"/);
  assertFails(() => fit({ binary: { mode: 'x' } }), 'INVALID_OPTION', /mode in binary/);
  assertFails(() => fit({ binary: ['aa'] }), 'UNKNOWN_COLUMN', /Did you mean "a"/);
  assertFails(() => fit({ binary: [['a'], ['a', 'b']] }), 'INVALID_OPTION', /both replace/);
  assertFails(() => fit({ labelsColumn: { mode: true } }), 'INVALID_OPTION', /no columns/);
  assert.match(fit({ binary: ['n_nmbr'] }).postprocessDict.warnings[0].message, /no categoric output/);
});

test('over noised categories, every training row keeps a code of its own once the noise is gone', () => {
  const levels = (step) => Array.from({ length: 60 }, (_, i) => `v${Math.floor(i / step) % 8}`);
  const table = { a: levels(1), b: levels(8) };
  const noise = { assigncat: { DPod: ['a', 'b'] }, assignparam: { globalAssignparam: { flipProb: 0.5 } } };
  const { train, postprocessDict } = automunge(table, { ...BASE, ...noise, binary: 'ordinal' });
  const { test: replayed, reports } = postmunge(viaJson(postprocessDict), table, { output: 'columns' });
  assert.equal([train.Binary__ord3.includes(0), replayed.Binary__ord3.includes(0)], [false, false]);
  assert.equal([new Set(replayed.Binary__ord3).size, reports.warnings], [60, []]);
  const copied = automunge({ a: levels(1), b: levels(1) }, { ...BASE, ...noise, binary: true, noiseAugment: 2 });
  assert.match(copied.postprocessDict.warnings[0].message, /^In a noised copy: .* training lacked/);
});

test.run();
