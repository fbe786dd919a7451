// Fits a built release on the files whose reading has since changed, and saves each dict with its features:
//
//     node test/serve/load/record-release-files.js PATH_OF_BUILT_RELEASE
//
// It writes fixtures/files-VERSION.json.gz, which released-files.test.js holds every later build to.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { fixture } from '../../support/files.js';
import { plain } from '../../support/tables.js';

const FILES = {
  'raw ticks': [
    'writers/pandas.parquet',
    'writers/pandas.feather',
    'writers/polars.parquet',
    'writers/polars.arrows',
    'writers/openpyxl.xlsx',
    'kinds/clocks.parquet',
    'kinds/clocks.arrows',
  ],
  'a percent cell': ['kinds/percent.xlsx'],
  'a saved index': [
    'kinds/indexed.csv',
    'kinds/indexed.xlsx',
    'kinds/indexed.parquet',
    'kinds/indexed.feather',
    'kinds/indexed-table.json',
    'writers/pandas.csv',
  ],
};

const [root] = process.argv.slice(2);
if (!root) throw new Error('Give the path of a built release.');
const { exports, version } = JSON.parse(readFileSync(resolve(root, 'package.json'), 'utf8'));
const load = (entry) => import(pathToFileURL(resolve(root, exports[entry].default)));
const [{ automunge, postmunge }, { readTable }] = [await load('.'), await load('./io')];

const cases = [];
for (const [about, files] of Object.entries(FILES)) {
  for (const file of files) {
    const table = await readTable(fixture(file), { onWarning() {} });
    const dict = automunge(table, { randomseed: 1, mlInfill: false }).postprocessDict;
    cases.push({ about, file, dict, features: plain(postmunge(dict, table, { output: 'columns' }).test) });
  }
}
writeFileSync(
  new URL(`fixtures/files-${version}.json.gz`, import.meta.url),
  gzipSync(JSON.stringify(cases), { level: 9 }),
);
console.log(`Saved ${cases.length} dicts.`);
