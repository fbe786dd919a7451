import { automunge, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const columnsOf = (table) => Object.fromEntries(table.columnNames().map((name) => [name, [...table.array(name)]]));

/** Fits one category. With `alone`, the steps that follow it in its tree are left out. */
function fit(category, x, params = {}, alone = false) {
  const { train, postprocessDict } = automunge(
    { x },
    {
      assigncat: { [category]: ['x'] },
      assignparam: { [category]: { x: params } },
      transformdict: alone ? { [category]: { auntsuncles: [category] } } : {},
      mlInfill: false,
      shuffletrain: false,
      narwMarker: false,
      floatprecision: 64,
      printstatus: 'silent',
    },
  );
  const replay = (table, options) => postmunge(postprocessDict, table, { printstatus: 'silent', ...options });
  return {
    train: columnsOf(train),
    warnings: postprocessDict.warnings,
    encode: (cells) => columnsOf(replay({ x: cells }).test),
    invert: (table = train) => [...replay(table, { inversion: 'test' }).recovered.array('x')],
  };
}

const GATES = ['north gate 12', 'north gate 7', 'north wall', 'south gate 7', 'tower', null];

test('splt flags the longest overlaps, and sp15 those inside them too', () => {
  const longest = { 'x_splt_north gate ': [1, 1, 0, 0, 0, 0], 'x_splt_th gate 7': [0, 1, 0, 1, 0, 0] };
  assert.equal(fit('splt', GATES).train, longest);
  assert.equal(fit('sp15', GATES).train['x_sp15_north '], [1, 1, 1, 0, 0, 0]);
});

test('overlaps obey their parameters', () => {
  const names = (params) => Object.keys(fit('splt', GATES, params).train);
  assert.equal(names({ minsplit: 10 }), ['x_splt_north gate ']);
  assert.equal(names({ spaceAndPunctuation: false, minsplit: 4 }), ['x_splt_north', 'x_splt_gate']);
  assert.equal(names({ intHeaders: true }), ['x_splt_0', 'x_splt_1']);
});

test('unseen entries are parsed unless testSameAsTrain holds', () => {
  assert.equal(fit('splt', GATES).encode(['north gate 3'])['x_splt_north gate '], [1]);
  assert.equal(fit('spl8', GATES).encode(['north gate 3'])['x_spl8_north gate '], [0]);
});

test('too many overlaps are cut to the commonest, with a warning', () => {
  const { train, warnings } = fit('sp15', GATES, { maxOverlaps: 1 });
  assert.equal(Object.keys(train), ['x_sp15_north ']);
  assert.is(warnings.find(({ code }) => code === 'OVERLAPS_DROPPED').count, 2);
});

test('a very long overlap gets a short name', () => {
  const run = 'z'.repeat(5000);
  assert.equal(Object.keys(fit('splt', [`${run}1`, `${run}2`]).train), [`x_splt_${'z'.repeat(200)}`]);
});

test('spl2 keeps the longest overlap, and of equals the first in the alphabet', () => {
  const x = ['zzzzz-aaaaa', 'zzzzz', 'aaaaa!', 'other', null];
  assert.equal(fit('spl2', x, {}, true).train.x_spl2, ['aaaaa', 'zzzzz', 'aaaaa', 'other', 'nan']);
  assert.equal(fit('spl9', x, {}, true).train.x_spl9, ['aaaaa', 'zzzzz', 'aaaaa', 'other', 'nan']);
  assert.equal(fit('spl5', x, {}, true).train.x_spl5, ['aaaaa', 'zzzzz', 'aaaaa', '0', '0']);
  assert.equal(fit('spl2', x).invert(), ['aaaaa', 'zzzzz', 'aaaaa', 'other', null]);
});

test('sbst flags whole entries inside others, or only the longest', () => {
  const x = ['a', 'ab', 'abc', null];
  assert.equal(fit('sbst', x).train, { x_sbst_ab: [0, 1, 1, 0], x_sbst_a: [1, 1, 1, 0] });
  assert.equal(fit('sbst', x, { concurrentActivations: false }).train.x_sbst_a, [1, 0, 0, 0]);
});

test('a combination that training lacked takes the code after the last', () => {
  const { train, encode, invert } = fit('sbs3', ['x', 'x2', 'y', 'y2', 'k']);
  assert.equal(train, { x_sbs3_0: [1, 1, 0, 0, 0], x_sbs3_1: [0, 0, 1, 1, 0] });
  assert.equal(encode(['xy']), { x_sbs3_0: [1], x_sbs3_1: [1] });
  assert.equal(invert(encode(['xy', 'x3'])), [null, 'x']);
});

test('search terms are plain text, may be grouped, and never match a gap', () => {
  const x = ['a.c', 'abc', 'ABC', 'zz', null];
  const search = ['a.c', ['zz', 'bc'], 'an'];
  assert.equal(fit('srch', x, { search }).train, {
    'x_srch_a.c': [1, 0, 0, 0, 0],
    x_srch_bc: [0, 1, 0, 1, 0],
    x_srch_an: [0, 0, 0, 0, 0],
  });
  assert.equal(Object.keys(fit('src3', x, { search, case: false }).train), ['x_src3_A.C', 'x_src3_BC']);
  assert.equal(fit('src3', x, { search: [['zz', 'absent']] }).train, { x_src3_zz: [0, 0, 0, 1, 0] });
  assert.equal(fit('src4', x, { search, case: false }).train.x_src4, [1, 3, 3, 3, 0]);
  assert.throws(() => fit('srch', x, { search: [''] }), /search/);
});

test('lossy inverses encode to the same outputs', () => {
  for (const category of 'splt spl8 sp15 sp16 sp19 sp20 spl2 spl5 spl9 sp10 sbst sbs4 srch src2 src4 strn'.split(' ')) {
    const params = category.startsWith('sr') ? { search: ['gate', ['tower', 'north']] } : {};
    const { train, encode, invert } = fit(category, [...GATES, 'north', 'gate'], params);
    assert.equal(encode(invert()), train, category);
  }
});

test('the longest number is found in each convention', () => {
  assert.equal(
    fit('nmrc', ['a12b345', 'x-3.5', '1e3 k', '1,234.5', 'v1.2.3', 'a_1_0']).train.x_nmrc,
    [345, -3.5, 1000, 234.5, 1.2, 1],
  );
  assert.equal(fit('nmrc', ['4e46663', '1']).train.x_nmrc, [46663, 1]);
  assert.equal(fit('nmcm', ['USD 1,234.5 net', '7']).train.x_nmcm, [1234.5, 7]);
  assert.equal(fit('nmEU', ['EUR 1.234,5', '1 000 000 €', '1\u00a0234']).train.x_nmEU, [1234.5, 1e6, 1234]);
  assert.equal(fit('nmrc', [`${'0'.repeat(100_000)}7 kg`, '1']).train.x_nmrc, [7, 1]);
});

test('an entry with no number gets the training mean in any batch', () => {
  const x = ['1 kg', '1 kg', '7 kg', 'none'];
  assert.equal(fit('nmrc', x).encode(['none', null, 'about 123456 kg']).x_nmrc, [3, 3, 123456]);
  assert.equal(fit('nmr4', x).encode(['7 kg', '8 kg']).x_nmr4, [7, 3]);
  assert.equal(fit('nmc2', x).encode([null, '900 kg']).x_nmc2_nmbr[0], 0);
});

test('the tiers that hold a number encode a row alike alone and in a batch', () => {
  for (const category of ['ors7', 'or12', 'or14', 'or16', 'or18', 'or23']) {
    const { encode } = fit(category, GATES);
    const firstRow = (cells) => Object.values(encode(cells)).map(([value]) => value);
    assert.equal(firstRow(['tower', 'north gate 900']), firstRow(['tower']), category);
  }
});

test('a number inverts to its training entry, or else to its own text', () => {
  const x = ['1,1 kg', '7 kg'];
  assert.equal(fit('nmE2', x).invert(), x);
  assert.equal(fit('nmEU', x).invert({ x_nmEU: [Math.fround(1.1), 2.5] }), ['1,1 kg', '2,5']);
});

test('strn keeps the longest stretch without digits', () => {
  assert.equal(fit('strn', ['a12 and 3b', 'ab1cd', '7'], {}, true).train.x_strn, [' and ', 'ab', null]);
});

test('GPS records become signed minutes of arc, and invert', () => {
  const { train, invert } = fit('GPS2', ['$GPGGA,1,0130.5,S,10059.25,E,1', 'junk', '$GPGGA,1,4200,N,00100,W']);
  assert.equal(train, { x_GPS2_latt: [-90.5, -90.5, 2520], x_GPS2_long: [6059.25, 6059.25, -60] });
  assert.is(invert()[0], ',,0130.5000000,S,10059.2500000,E,,,,,,,,,');
  const bare = fit('GPS2', ['0130,S,00200,E'], { commaAddresses: [0, 1, 2, 3], commaCount: 3 });
  assert.equal(bare.invert(), ['0130.0000000,S,00200.0000000,E']);
  assert.throws(() => fit('GPS2', ['a'], { commaAddresses: [1, 2] }), /four/);
});

test.run();
