// Compares the copies of one table that test/integration/writers.py saved.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readTable } from 'mungetree/io';
import * as assert from 'uvu/assert';
import { codesOf, fit, replay } from './tables.js';

const FEATURES = ['amount', 'visits', 'town', 'member', 'day', 'seen', 'opens', 'wait', 'price'];
const CATEGORIES = ['nmbr', 'nmbr', '1010', 'bnry', 'dat6', 'dat6', 'nmbr', 'nmbr', 'nmbr'];

/** Where a writer itself loses a type. `asTraining` is set where only a dict fitted on that file suffers. */
export const LOSSES = [
  { file: 'pandas.json', column: 'wait', why: 'A duration is written as bare milliseconds.' },
  { file: 'pandas.xlsx', column: 'wait', why: 'A duration is written as bare days, with the format of a number.' },
  { file: 'polars.xlsx', column: 'wait', why: 'A duration is written as bare days, with no format.' },
  { file: 'pandas.json', column: 'day', asTraining: true, why: 'A date is written as bare milliseconds.' },
  { file: 'pandas.json', column: 'seen', asTraining: true, why: 'A timestamp is written as bare milliseconds.' },
];

const lossOf = (file, column) => LOSSES.find((loss) => loss.file === file && loss.column === column);

/** Whether a column may differ between two files. Both sheets count in days, and so agree. */
function isLost(trained, replayed, column) {
  const [own, other] = [lossOf(trained, column), lossOf(replayed, column)];
  if (trained === replayed || (own && other && trained.endsWith('.xlsx') && replayed.endsWith('.xlsx'))) return false;
  return Boolean(own || (other && !other.asTraining));
}

async function read(folder, file) {
  const table = await readTable(join(folder, file), { onWarning() {} });
  // Spark writes no header unless it is asked to.
  const names = Object.fromEntries([...FEATURES, 'size'].map((name, at) => [`column_${at + 1}`, name]));
  return file === 'spark.csv' ? table.rename(names) : table;
}

/** A dict fitted on any file gives the same numbers on all, but for the losses, each of which is warned of. */
export async function assertSameFeatures(folder) {
  const files = readdirSync(folder);
  assert.is(files.length, 20);
  const tables = new Map();
  for (const file of files) tables.set(file, await read(folder, file));
  for (const [trained, table] of tables) {
    const { dict, train, labels } = fit(table, { labelsColumn: 'size' });
    const expected = CATEGORIES.map((category, at) => (lossOf(trained, FEATURES[at]) ? 'nmbr' : category));
    assert.equal(
      dict.features.sources.map(({ category }) => category),
      expected,
      trained,
    );
    assert.equal(codesOf(dict), /^pandas\.(csv|xlsx)/.test(trained) ? ['SAVED_INDEX'] : [], trained);
    for (const [replayed, rows] of tables) {
      const { test, testLabels, warnings } = replay(dict, rows);
      const pair = `${replayed} by the dict of ${trained}`;
      const differs = (name) => String(test[name]) !== String(train[name]);
      const changed = new Set(
        Object.keys(train)
          .filter(differs)
          .map((name) => name.split('_')[0]),
      );
      const lost = FEATURES.filter((column) => isLost(trained, replayed, column));
      assert.equal([[...changed], testLabels], [lost, labels], pair);
      // Nothing tells bare days from bare milliseconds.
      const noticed = lost.filter((column) => !(lossOf(trained, column) && lossOf(replayed, column)));
      assert.equal(warnings.map(({ column }) => column).sort(), noticed.sort(), pair);
    }
  }
}
