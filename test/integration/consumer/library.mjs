// Run in a project that has installed mungetree: every entry point loads, and every file format's library is there.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { automunge } from 'mungetree';
import { readTable, writeTable } from 'mungetree/io';
import { report } from 'mungetree/report';
import { compile, invertLabels } from 'mungetree/runtime';

const require = createRequire(import.meta.url);
const entries = Object.keys(require('mungetree/package.json').exports).filter((path) => !path.endsWith('.json'));
for (const path of entries) assert.notDeepEqual(Object.keys(await import(`mungetree${path.slice(1)}`)), []);

const rows = (await readTable('penguins.json')).objects();
const { train, labels, postprocessDict } = automunge(rows, {
  labelsColumn: 'Species',
  shuffletrain: false,
  mlCmnd: { autoMLType: 'ml-random-forest' },
  assigninfill: { stdrdinfill: Object.keys(rows[0]).slice(1, -1) },
  output: 'matrix',
});
assert.deepEqual(compile(postprocessDict).encode(rows[0]), train.data.slice(0, train.shape[1]));
assert.equal(invertLabels(postprocessDict, labels)[0], rows[0].Species);
assert.match(report(postprocessDict, rows), /<svg/);

for (const extension of ['csv.gz', 'xlsx', 'parquet', 'arrow']) {
  await writeTable(`copy.${extension}`, rows);
  assert.deepEqual((await readTable(`copy.${extension}`)).object(0), rows[0]);
}
