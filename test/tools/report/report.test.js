import { parseHTML } from 'linkedom';
import { automunge } from 'mungetree';
import { report } from 'mungetree/report';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { binningFor, sharesIn } from '#src/tools/report/histogram.js';

const rows = Array.from({ length: 120 }, (_, i) => ({
  size: i % 10 === 0 ? null : i,
  double: 2 * i + (i % 7),
  city: ['Oslo', 'Lima', 'Kyiv'][i % 3],
  seen: new Date(Date.UTC(2024, 0, 1 + i)),
  empty: null,
  kind: i < 60 ? 'small' : 'large',
}));
const fit = (table, options) => automunge(table, { mlInfill: false, randomseed: 1, ...options }).postprocessDict;
const open = (...given) => parseHTML(report(...given)).document;
const texts = (root, selector) => [...root.querySelectorAll(selector)].map(({ textContent }) => textContent);
const cardOf = (page, name) => [...page.querySelectorAll('.column')].find((card) => texts(card, 'h3 bdi')[0] === name);

const dict = fit(rows, { labelsColumn: 'kind', mlInfill: true, featureselection: true, threads: 1 });

test('each column has its reason, gaps, plot, outputs and infill score', () => {
  const page = open(JSON.parse(JSON.stringify(dict)));
  for (const { name, reason } of [...dict.features.sources, ...dict.labels.sources]) {
    const card = cardOf(page, name);
    assert.match(card.textContent, reason);
    assert.equal(texts(card, '.output').sort(), dict.columnMap[name].toSorted());
    assert.is(card.querySelectorAll('svg').length, name === 'empty' ? 0 : 1);
  }
  const size = cardOf(page, 'size');
  assert.match(size.textContent, '12 of 120 rows');
  const { model, constant } = dict.features.imputers[0].plan.scores.find(({ column }) => column === 'size');
  assert.equal(
    texts(size, '.bars > span').filter(Boolean),
    ['Model', model, 'Mean', constant].map((each) => String(Number(each.toPrecision?.(4)) || each)),
  );
  assert.equal(
    texts(page, '#importance bdi'),
    dict.featureImportance.map(({ column }) => column),
  );
  assert.equal(
    texts(page, '#warnings bdi'),
    dict.warnings.map(({ message }) => message),
  );
  assert.not.ok(page.querySelector('#drift'));
});

test('a later generation hangs below its parent, and a reduction is shown', () => {
  const page = open(fit(rows, { assigncat: { bxcx: 'double' }, binary: true }));
  assert.equal(texts(cardOf(page, 'double'), 'li li .step'), ['nmbr']);
  assert.ok(texts(cardOf(page, 'city'), '.absent').includes('city_1010_0'));
  assert.is(texts(page, '.reduction').length, 1);
  assert.not.ok(page.querySelector('#importance'));
});

test('new rows give drift plots, worst first, and their own warnings', () => {
  const fresh = rows.map((row, i) => ({ ...row, double: row.double + 500, city: i % 3 ? row.city : 'Rome' }));
  const page = open(dict, fresh, { title: 'Cities' });
  assert.equal(texts(page, '#drift h3').slice(0, 2), ['double major', 'city major']);
  assert.is(page.querySelectorAll('#drift svg').length, 5);
  assert.ok(texts(page, '#drift svg text').includes('Rome'));
  assert.match(texts(page, '#warnings').join(), /In the new rows: .*"Rome"/);
  assert.equal(texts(page, 'h1'), ['Cities']);
  assert.throws(() => report(dict, fresh, { strict: true }), /UNSEEN_LEVEL/);
  assert.match(texts(open(dict, []), '#drift').join(), 'no rows');
});

test("users' text stays text, and the page asks for nothing from outside", () => {
  const hostile = [
    '</title></text></svg><script>alert(1)</script>',
    '" onmouseover="x',
    '<img src=//a>',
    '="1.2345"',
    '__proto__',
  ];
  const levels = rows.map((_, i) => hostile[i % hostile.length]);
  const table = Object.fromEntries(hostile.map((name) => [name, levels]));
  const source = report(fit(table, { assigncat: { text: hostile[0] } }), table, { title: hostile[0] });
  assert.not.match(source, /<script|<img|<link|url\(|@import/);
  const page = parseHTML(source).document;
  assert.not.ok(page.querySelector('[onmouseover], [src], [href]:not([href^="#"])'));
  assert.equal(texts(page, '.column h3 bdi'), hostile);
  assert.ok(texts(page, 'svg text').includes('="1.2345"'));
});

test('many columns start as one line each', () => {
  const wide = fit(Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`c${at}`, [1, 2, at + 3]])));
  assert.equal(
    [dict, wide].map((each) => open(each).querySelectorAll('.column[open]').length),
    [6, 0],
  );
});

test('a private dict shows no distribution or numbering, and an encrypted one needs its key', () => {
  const encryptKey = new Uint8Array(16);
  const locked = fit(rows, { privacyEncode: true, encryptKey });
  assert.throws(() => report(locked), /is encrypted/);
  const page = open(locked, null, { encryptKey });
  assert.not.ok(page.querySelector('svg'));
  assert.equal(texts(cardOf(page, 'size'), '.output'), ['size_nmbr', 'size_NArw']);
  assert.throws(() => report(locked, rows, { encryptKey }), /under privacyEncode/);
});

test('odd numbers are drawn or described, never printed as NaN', () => {
  const table = {
    constant: [3, 3, 3],
    vast: [1.7e308, -1.7e308, 0],
    tiny: [1e-320, 2e-320, 0],
    rounding: [0.3, 0.30000000000000004, 0.29999999999999993],
    ages: ['0001-01-01', '2021-04-09', '9999-12-31'],
  };
  assert.not.match(report(fit(table), { ...table, constant: [null, null, null] }), /NaN|undefined|Infinity/);
});

test('a histogram from a profile is close to one from every value', () => {
  const x = Array.from({ length: 20_000 }, (_, i) => 100 * (((i * 7919) % 20_000) / 20_000) ** 2);
  const [profile] = fit({ x }).profile.columns;
  const binning = binningFor([profile]);
  for (const [bin, share] of sharesIn(binning, profile).entries()) {
    const exact = x.filter((value) => Math.floor((value - binning.start) / binning.step) === bin).length / x.length;
    assert.ok(Math.abs(share - exact) < 0.015, `bin ${bin}: ${share} against ${exact}`);
  }
});

test.run();
