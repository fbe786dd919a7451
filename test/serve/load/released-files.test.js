// record-release-files.js made the fixtures, and they are never made again.
import { readTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { succeeds } from '../../support/command.js';
import { fixture, scratch } from '../../support/files.js';
import { replay } from '../../support/tables.js';
import { agrees, readFixtures } from './fixtures.js';

const cases = readFixtures('files-').flat();

test('the first release left dicts of each kind', () => {
  assert.equal([...new Set(cases.map(({ about }) => about))], ['raw ticks', 'a percent cell', 'a saved index']);
});

for (const { about, file, dict, features } of cases) {
  test(`an old dict with ${about} gives ${file} the features that it gave`, async () => {
    const out = scratch('out.arrow');
    await succeeds('apply', scratch('model.json', JSON.stringify(dict)), fixture(file), '-o', out);
    const byCommand = await readTable(out);
    const { test: byLibrary } = replay(dict, await readTable(fixture(file), { onWarning() {} }));
    assert.equal([Object.keys(byLibrary), byCommand.columnNames()], [Object.keys(features), Object.keys(features)]);
    for (const [name, saved] of Object.entries(features)) {
      for (const cells of [byLibrary[name], byCommand.array(name)]) {
        assert.ok(
          cells.length === saved.length && saved.every((cell, row) => agrees(cells[row], cell)),
          `${name} is ${cells}, not ${saved}`,
        );
      }
    }
  });
}

test.run();
