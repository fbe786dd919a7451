import { automunge, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { FORMAT_VERSION } from '#src/contract/dict-format.js';
import { measuredColumn } from '#src/data/columns/column.js';
import { readColumn } from '#src/data/reader/reader.js';
import { openDict } from '#src/serve/load/load-dict.js';
import { readFixtures } from './fixtures.js';

const { cases } = readFixtures('release-').find(({ version }) => version === '0.1.0');
const plain = cases.find(({ dict, code }) => !dict.encrypted && !code && dict.rowIndependent);
const encrypted = cases.find(({ about }) => about === 'encrypted');
const versionsOf = ({ features }) => features.sources.map(({ readers }) => readers[0].version);

for (const { about, dict, rows, options } of [plain, encrypted]) {
  const key = options?.encryptKey;

  test(`a dict of version 1 opens in the present format, and is not changed: ${about}`, () => {
    const before = JSON.stringify(dict);
    const opened = openDict(dict, key);
    assert.is(opened.formatVersion, FORMAT_VERSION);
    assert.equal([...new Set(versionsOf(opened))], [1]);
    assert.is(openDict(dict, key), opened);
    assert.is(openDict(opened), opened);
    assert.is(JSON.stringify(dict), before);
  });

  test(`ppdAppend keeps its readers as they were, beside new ones: ${about}`, () => {
    const added = Object.values(rows)[0].map((_, row) => row * 1.5);
    const { postprocessDict } = automunge({ added }, { ...options, ppdAppend: dict, printstatus: false });
    const joined = JSON.parse(JSON.stringify(postprocessDict));
    assert.is(joined.formatVersion, FORMAT_VERSION);
    assert.equal(versionsOf(openDict(joined, key)), [...versionsOf(openDict(dict, key)), undefined]);
    const { test: features } = postmunge(joined, { ...rows, added }, { ...options, output: 'columns' });
    for (const [name, cells] of Object.entries(postmunge(dict, rows, { ...options, output: 'columns' }).test)) {
      assert.equal(features[name], cells, name);
    }
  });
}

test('a reader of version 1 gets the ticks of a typed duration, and a newer one its seconds', () => {
  const reader = { type: 'number', column: 'wait', storage: 'number', gapValues: [] };
  const read = (ticksPerSecond, version) =>
    readColumn(measuredColumn(Float64Array.of(21_600), { type: 'duration', ticksPerSecond }), { ...reader, version })
      .values[0];
  assert.equal([read(1e6, 1), read(1 / 86_400, 1), read(1e6)], [21_600e6, 0.25, 21_600]);
});

test.run();
