import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { codesOf, fit } from '../../support/tables.js';

test("powertransform 'infill' drops a text column, and says how to keep it", () => {
  const rows = { n: [1.5, 2, 3, 4], town: [...'abca'], kind: [...'xyzx'] };
  const { train, labels, dict } = fit(rows, { powertransform: 'infill', labelsColumn: 'kind' });
  assert.equal([Object.keys(train), Object.keys(labels)], [['n_exc2', 'n_NArw'], ['kind_lbor']]);
  assert.equal(codesOf(dict), ['DROPPED_COLUMN']);
  assert.match(dict.warnings[0].message, /"town".*'infill2'/);
});

test.run();
