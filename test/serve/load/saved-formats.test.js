// A dict saved by any release must give the same results in this one. The fixtures are never regenerated:
// a new format version adds its own.
import { invertLabels, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { FORMAT_VERSION } from '#src/contract/dict-format.js';
import { agrees, readFixtures } from './fixtures.js';

const fixtures = readFixtures('format-');

for (const { about, dict, options, rows, features, labels } of fixtures.flat()) {
  test(`format ${dict.formatVersion}: ${about}`, () => {
    const replayed = postmunge(dict, rows, { ...options, output: 'columns' });
    assert.equal(Object.keys(replayed.test), Object.keys(features));
    for (const [name, cells] of Object.entries(features)) {
      assert.ok(
        cells.every((cell, row) => agrees(replayed.test[name][row], cell)),
        name,
      );
    }
    const recovered = invertLabels(dict, replayed.testLabels, options);
    assert.ok(labels.every((label, row) => agrees(recovered[row], label)));
  });
}

test('there is a fixture for every format version', () => {
  const versions = new Set(fixtures.flat().map(({ dict }) => dict.formatVersion));
  assert.equal(
    [...versions].sort(),
    Array.from({ length: FORMAT_VERSION }, (_, index) => index + 1),
  );
});

test.run();
