import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertFails, fit, replay } from '../../support/tables.js';

test("a dict says which version made it, and keeps a copy of the user's metadata", () => {
  const metadata = { data: '2024-03', commit: { id: 'abc' } };
  const { dict } = fit({ n: [1, 2, 3] }, { metadata });
  metadata.commit.id = 'changed';
  assert.equal(dict.metadata, { data: '2024-03', commit: { id: 'abc' } });
  assert.is(dict.mungetreeVersion, JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url))).version);
  assert.is(replay(dict, { n: [2] }).test.n_nmbr[0], 0);
  const joined = fit({ m: [1, 2, 3] }, { ppdAppend: dict, metadata: { data: '2024-04' } }).dict;
  assert.equal(joined.metadata, { data: '2024-04', commit: { id: 'abc' } });
  const locked = fit({ n: [1, 2, 3] }, { metadata, encryptKey: 16 }).dict;
  assert.equal([locked.metadata, locked.mungetreeVersion], [undefined, dict.mungetreeVersion]);
  assertFails(() => fit({ n: [1, 2, 3] }, { metadata: { at: new Date(0) } }), 'INVALID_OPTION', /dates as text/);
});

test.run();
