import { deepStrictEqual } from 'node:assert';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { autoClean } from 'mungetree/clean';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { bundle } from '../../support/bundle.js';
import { assertFails, codesOf, dataset, plain, recover, replay, viaJson } from '../../support/tables.js';

const range = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const GAP = Number.NaN;

function clean(table, options) {
  const { output, postprocessDict: dict, log, keptRows } = autoClean(table, { output: 'columns', ...options });
  return { output: plain(output), dict, log: log.join('\n'), kept: [...keptRows] };
}

const only = (table, options) => clean(table, { mode: 'manual', ...options });

test('manual mode with no steps changes nothing', () => {
  const table = { n: [1, 1, GAP, 900], text: ['007', '007', null, 'x'], when: ['2020-01-02', '2020-01-02', null, '?'] };
  const { output, dict } = only(table);
  deepStrictEqual(output, table);
  assert.equal(dict.warnings, []);
});

test('a single step can be switched on, or off', () => {
  const table = { n: [1.5, 2.5, 3.5, -40, 50, GAP], kind: [...'aabbc', null] };
  deepStrictEqual(only(table, { outliers: 'auto' }).output, { ...table, n: [1.5, 2.5, 3.5, -1.5, 6.5, GAP] });
  deepStrictEqual(only(table, { outliers: 'winz', outlier_param: 3 }).output.n, [1.5, 2.5, 3.5, -4.5, 9.5, GAP]);
  assert.equal(clean(table, { outliers: false, encodeCateg: false }).output, {
    n: table.n.slice(0, 5),
    kind: [...'aabbc'],
  });
});

test('duplicates and empty rows are deleted and counted', () => {
  const table = { n: [1, 2, 1, null, 2, 2], kind: ['a', null, 'a', null, null, 'b'] };
  assert.equal(only(table, { duplicates: 'auto' }).kept, [0, 1, 3, 5]);
  const { kept, dict } = clean(table);
  assert.equal(kept, [0, 1, 5]);
  assert.equal(
    dict.warnings.filter(({ code }) => code === 'DROPPED_ROW').map(({ count }) => count),
    [2, 1],
  );
});

test('gaps get the mean, the median or the most frequent value, or their rows go', () => {
  const table = { id: [1, 2, 3, 4, 5, 6], n: [1.5, 1.5, 3, 4, 10.3, null], kind: ['b', null, 'b', 'a', 'c', 'b'] };
  for (const [missingNum, fill] of [
    ['mean', 4.1],
    ['median', 3],
    ['most_frequent', 1.5],
  ]) {
    assert.equal(only(table, { missingNum }).output, { ...table, n: [1.5, 1.5, 3, 4, 10.3, fill] });
  }
  assert.equal(only(table, { missingCateg: 'most_frequent' }).output.kind, [...'bbbacb']);
  assert.equal(only(table, { missingNum: 'delete' }).kept, [0, 1, 2, 3, 4]);
  assert.equal(only(table, { missingCateg: 'delete' }).kept, [0, 2, 3, 4, 5]);
  assert.equal(only({ n: [2, null, 4] }, { missingNum: 'mean' }).output.n, [2, 3, 4]);
});

const related = () => ({
  x: range(40, (at) => at),
  side: range(40, (at) => (at === 3 || at === 36 ? null : at < 20 ? 'left' : 'right')),
  y: range(40, (at) => (at === 10 || at === 30 ? null : 2 * at + 0.5)),
});

test('regression and neighbours fill gaps from the other columns', () => {
  for (const [missingNum, missingCateg] of [
    ['linreg', 'logreg'],
    ['knn', 'knn'],
    ['linreg', 'knn'],
    ['knn', 'logreg'],
    ['auto', 'auto'],
  ]) {
    const { output, dict } = only(related(), { missingNum, missingCateg });
    assert.equal([output.y[10], output.y[30], output.side[3], output.side[36]], [20.5, 60.5, 'left', 'right']);
    const models = dict.features.imputers[0].plan.first.estimators.map(({ classic }) => 'linear' in classic);
    assert.equal(models.slice(1), [missingCateg !== 'knn', missingNum !== 'knn']);
  }
});

test('auto asks the neighbours where a row lacks more than one value', () => {
  const x = range(30, (at) => at);
  const table = { x, twin: x, y: x.map((at) => 10 * at) };
  const fill = (missingNum) => replay(only(table, { missingNum }).dict, [{ x: 3, twin: null, y: null }]).test.y[0];
  assert.is(fill('auto'), 30);
  assert.ok(fill('linreg') > 60);
});

test('outliers are deleted by the fences of each column', () => {
  const table = { a: [1, 2, 3, 4, 5, 6, 99], b: [-80, 2, 3, null, 5, 6, 7], flag: [0, 0, 0, 0, 0, 1, 0] };
  const { kept, log, dict } = only(table, { outliers: 'delete' });
  assert.equal(kept, [1, 2, 3, 4, 5]);
  assert.match(log, 'Deleted 1 row with "a" outside -2 to 10.');
  assert.equal(replay(dict, table).test.a, table.a);
});

test('date parts come at each granularity, apart for each column', () => {
  const table = { at: ['2021-03-04 05:06:07', null], born: [new Date('1990-12-25'), new Date('1985-01-02')] };
  const parts = { Day: 4, Month: 3, Year: 2021, Hour: 5, Minute: 6, Sec: 7 };
  for (const [at, extractDatetime] of [...'DMYhms'].entries()) {
    const { output } = only(table, { extractDatetime });
    const extracted = Object.entries(output).filter(([name]) => name.startsWith('at_'));
    deepStrictEqual(
      extracted,
      Object.entries(parts)
        .slice(0, at + 1)
        .map(([part, value]) => [`at_${part}`, [value, GAP]]),
    );
  }
  const { output } = only(table, { extractDatetime: 'auto' });
  assert.equal(Object.keys(output).slice(-3), ['born_Day', 'born_Month', 'born_Year']);
  assert.equal(output.at, [new Date('2021-03-04T05:06:07Z'), null]);
});

test('the number of levels picks the encoding', () => {
  const levels = (count) => range(42, (at) => `v${String(at % count).padStart(2, '0')}`);
  const table = { few: levels(9), ten: levels(10), twenty: levels(20), many: levels(21) };
  const { output, log } = only(table, { encodeCateg: ['auto'] });
  assert.equal(Object.keys(output), [
    ...Object.keys(table),
    ...range(9, (at) => `few_v0${at}`),
    'ten_lab',
    'twenty_lab',
  ]);
  assert.equal(
    output.ten_lab,
    range(42, (at) => at % 10),
  );
  assert.match(log, 'Column "many": not encoded');
});

test('an encoding can be forced, on columns given by name or position', () => {
  const table = { a: ['y', 'x', null], b: ['p', 'q', 'p'], c: [7, 3, 7] };
  assert.equal(only(table, { encode_categ: ['onehot', ['a', 2]] }).output, {
    ...table,
    a_x: [0, 1, 0],
    a_y: [1, 0, 0],
    c_3: [0, 1, 0],
    c_7: [1, 0, 1],
  });
  const { output, dict } = only(table, { encodeCateg: ['label'] });
  deepStrictEqual(output, { ...table, a_lab: [1, 0, GAP], b_lab: [0, 1, 0] });
  const unseen = replay(dict, [{ a: 'z', b: 'q', c: 1 }]);
  assert.equal([unseen.test.a, unseen.test.a_lab, codesOf(unseen)], [['z'], [-1], ['UNSEEN_LEVEL']]);
});

test('names never collide, and built-in keys are ordinary text', () => {
  const table = JSON.parse('{"pay":["cash","__proto__"],"pay_cash":[1,2],"__proto__":["a","b"]}');
  const { names } = autoClean(table, { output: 'sheet' }).output;
  assert.equal(names, ['pay', 'pay_cash', '__proto__', 'pay___proto__', 'pay_cash_2', '__proto___a', '__proto___b']);
});

test('a real table is cleaned, and its saved dict repeats that on any rows', () => {
  for (const rows of [dataset('penguins.json'), dataset('cars.json')]) {
    const { output, dict, kept } = clean(rows);
    deepStrictEqual(viaJson(dict), dict);
    for (const cells of Object.values(output)) assert.ok(cells.every((cell) => cell !== null && !Number.isNaN(cell)));
    deepStrictEqual(
      replay(
        dict,
        kept.map((row) => rows[row]),
      ).test,
      output,
    );
    const at = kept.findIndex((row) => Object.values(rows[row]).includes(null));
    deepStrictEqual(
      Object.values(replay(dict, [rows[kept[at]]]).test).flat(),
      Object.values(output).map((cells) => cells[at]),
    );
    assert.ok(dict.rowIndependent);
    assert.equal(clean(rows).dict, dict);
  }
});

test('encoded columns invert', () => {
  const { dict } = clean({ n: [1, 2, 3], kind: ['b', 'a', 'b'] });
  assert.equal(recover(dict, { kind_a: [1, 0], kind_b: [0, 1] }, ['kind']).kind, ['a', 'b']);
});

test('unreadable cells and empty columns are reported', () => {
  const table = { n: ['1', '2', 'pending', '6'], none: [null, null, null, null], id: [1, 2, 3, 4] };
  const { output, dict } = only(table, { missingNum: 'mean' });
  assert.equal(output, { n: [1, 2, 3, 6], id: table.id });
  assert.equal(codesOf(dict), ['UNPARSEABLE_CELL', 'DROPPED_COLUMN']);
  assertFails(() => only(table, { missingNum: 'mean', strict: true }), 'STRICT_WARNING');
});

test('the log is written and printed when asked', () => {
  const [folder, home, print] = [mkdtempSync(join(tmpdir(), 'mungetree-')), process.cwd(), console.error];
  const printed = [];
  try {
    process.chdir(folder);
    console.error = (line) => printed.push(line);
    const { log } = clean(related(), { logfile: true, verbose: true });
    assert.match(log, 'Column "y": filled 2 gaps by linear regression');
    assert.is(readFileSync('autoclean.log', 'utf8'), `${log}\n`);
    assert.is(printed.join('\n'), log);
    assertFails(() => clean(related(), { logfile: 'absent/clean.log' }), 'IO_FAILED');
  } finally {
    console.error = print;
    process.chdir(home);
    rmSync(folder, { recursive: true });
  }
});

test('bad options and hopeless tables are refused', () => {
  assertFails(() => clean(related(), { missingNum: 'logreg' }), 'INVALID_OPTION', /linreg/);
  assertFails(() => clean(related(), { outlier: 'winz' }), 'UNKNOWN_OPTION', /outliers/);
  assertFails(() => clean(related(), { encodeCateg: ['label', ['sid']] }), 'UNKNOWN_COLUMN', /side/);
  assertFails(() => only(related(), { outlierParam: 3 }), 'INVALID_OPTION', /no effect/);
  assertFails(() => clean({ a: [1, null], b: [null, 2] }, { missingNum: 'delete' }), 'INVALID_DATA', /No row/);
  assertFails(() => clean([]), 'INVALID_TABLE');
});

test('it bundles for a browser, as does the profile', async () => {
  assert.match((await bundle('mungetree/clean')).code, 'autoclean.log');
  assert.match((await bundle('mungetree/profile')).code, 'ListAndOr');
});

test.run();
