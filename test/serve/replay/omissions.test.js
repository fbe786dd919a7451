import { automunge, compile, postmunge, postmungeStream } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const cycle = (cells, length) => Array.from({ length }, (_, row) => cells[row % cells.length]);
const dictFor = (x, options) => automunge({ x }, { mlInfill: false, ...options }).postprocessDict;
const countOf = (warnings, code) => warnings.reduce((sum, each) => sum + (each.code === code ? each.count : 0), 0);

async function streamed(dict, rows, size) {
  const batches = Array.from({ length: rows.length / size }, (_, at) => rows.slice(at * size, (at + 1) * size));
  const warnings = [];
  for await (const { reports } of postmungeStream(dict, batches)) warnings.push(...reports.warnings);
  return warnings;
}

const WORDS = ['north road', 'south road', 'north lane'];
const CASES = [
  ['hash', WORDS, 'north road west end', 'WORDS_CUT'],
  ['mhot', ['a;b', 'b', 'c;a'], 'a;y;z', 'UNSEEN_ITEM'],
  ['sp19', WORDS, 'quay', 'UNSEEN_COMBINATION'],
  ['spl8', WORDS, 'north street', 'UNPARSED_ENTRY'],
  ['qbt1', [1, 2.5, 7], 900, 'OUT_OF_RANGE'],
  ['pwrs', [0, 5, 50], 5000, 'UNSEEN_BIN'],
  ['pwor', [0, 5, 50], 5000, 'UNSEEN_BIN'],
];

for (const [category, trained, odd, code] of CASES) {
  test(`${category} counts what it leaves out in rows, alike in a batch, a stream and compile`, async () => {
    const dict = dictFor(cycle(trained, 12), { assigncat: { [category]: 'x' } });
    assert.is(countOf(dict.warnings, code), 0);
    for (const cells of [
      [...trained, odd, odd],
      [...trained.slice(1), null, odd, odd],
    ]) {
      const rows = cycle(cells, 100).map((x) => ({ x }));
      const { warnings } = postmunge(dict, rows).reports;
      assert.match(warnings.find((each) => each.code === code).message, `such as ${JSON.stringify(odd)}`);
      const heard = [];
      rows.forEach(compile(dict, { onWarning: (warning) => heard.push(warning) }).encode);
      const counts = [warnings, await streamed(dict, rows, 10), heard].map((each) => countOf(each, code));
      assert.equal(counts, [40, 40, 40]);
    }
    assert.throws(() => compile(dict, { strict: true }).encode({ x: odd }), /an error under strict/);
  });
}

test('a stream that encodes rows again as context counts each once', async () => {
  const table = { x: cycle(WORDS, 12), t: cycle([1, 4, 2, 8], 12) };
  const { postprocessDict } = automunge(table, { assigncat: { hash: 'x', d2dt: 't' }, mlInfill: false });
  const rows = cycle(['a b c', 'a b'], 20).map((x, t) => ({ x, t }));
  assert.is(countOf(await streamed(postprocessDict, rows, 2), 'WORDS_CUT'), 10);
});

test('one outsized cell does not widen a default hash, and is counted', () => {
  const notes = Array.from({ length: 60 }, (_, row) => `note${row} ${'word '.repeat(row % 20)}end`);
  const x = [...notes, 'word '.repeat(4000)];
  const widthOf = (dict) => dict.finalColumnsTrain.filter((name) => name.includes('hash')).length;
  assert.equal([widthOf(dictFor(notes)), countOf(dictFor(notes).warnings, 'WORDS_CUT')], [21, 0]);
  assert.equal([widthOf(dictFor(x)), countOf(dictFor(x).warnings, 'WORDS_CUT')], [21, 1]);
  assert.is(widthOf(dictFor(x, { assigncat: { hash: 'x' } })), 4000);
});

test.run();
