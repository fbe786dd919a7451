import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { LIMITS } from '#src/base/limits.js';
import { assertRejects, readCells, scratch } from '../support/files.js';

/** Each file is given as its text, or as a table to write. */
async function folderOf(files) {
  const root = scratch('out');
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    if (typeof content === 'string') writeFileSync(path, content);
    else await writeTable(path, content);
  }
  return root;
}

const read = async (files, options) => readCells(await folderOf(files), options);

test('parts are one table in the order of their numbers, without what lies beside them', async () => {
  const aside = { _SUCCESS: '', '.part-2.crc': 'crc', 'README.md': 'About', 'part-0.csv': '' };
  const files = { ...aside, 'part-10.csv': 'town,n\nPune,3\n', 'part-2.csv': 'n,town\n1,Oslo\n02,Lima\n' };
  const { names, columns, codes } = await read(files);
  assert.equal([names, columns.flat(), codes], [['n', 'town'], ['1', '02', '3', 'Oslo', 'Lima', 'Pune'], []]);
  for (const maxRows of [0, 2, 3]) assert.is((await read(files, { maxRows })).columns[0].length, maxRows);
});

test('the keys of subfolders are columns, with one type in every part', async () => {
  const { names, columns } = await read({
    'year=2024/zip=0042/town=S%C3%A3o%2FPaulo 5%/0.parquet': { n: [3, 4] },
    'year=999/zip=7/town=__HIVE_DEFAULT_PARTITION__/0.parquet': { n: [1] },
  });
  assert.equal(names, ['n', 'year', 'zip', 'town']);
  assert.equal(columns.slice(1), [
    [999, 2024, 2024],
    ['7', '0042', '0042'],
    [null, 'São/Paulo 5%', 'São/Paulo 5%'],
  ]);
  assert.equal((await read({ 'k=a/0.parquet': { k: ['a'], n: [1] } })).names, ['k', 'n']);
});

test('parts without a header, and parts of JSON, may leave out their gaps', async () => {
  const bare = await read({ 'a.csv': 'ash,1.5,3\noak,2.5,4\n', 'b.csv': 'elm,,\n' });
  assert.equal([bare.columns.flat(), bare.codes], [['ash', 'oak', 'elm', 1.5, 2.5, null, 3, 4, null], ['NO_HEADER']]);
  const sparse = await read({ 'a.csv': `${'ash,1.5,\n'.repeat(200)}oak,2.5,7\n` }, { headerRow: 0 });
  assert.equal(sparse.columns[2].slice(-2), [null, 7]);
  const json = await read({ 'a.json': '{"n":1,"m":2}\n', 'b.json': '{"n":3}\n{"k":4}\n' });
  assert.equal(json.columns.flat(), [1, 3, null, 2, null, null, null, null, 4]);
});

test('a folder that is not one whole table is refused, with the part at fault', async () => {
  const part = 'n\n1\n';
  const refusals = [
    [{ _SUCCESS: '' }, /no parts/],
    [{ 'a.csv': part, 'b.csv': 'm\n2\n' }, /a\.csv has the column "n", which .*b\.csv lacks/],
    [{ 'a.csv': part, 'b.parquet': { n: [2] } }, /b\.parquet is Parquet/],
    [{ 'a.parquet': { n: [1] }, 'b.parquet': 'PAR1\x15 and no more' }, /b\.parquet cannot be read as Parquet/],
    [{ 'a.csv': part, 'old/a.csv': part }, /subfolder "old"/],
    [{ 'a.csv': part, 'k=1/a.csv': part }, /other keys/],
    [{ 'a.csv': part, '_delta_log/0.json': '{}' }, /Delta Lake/],
    [{ 'a.csv': part, '_temporary/b.csv': part }, /not finished/],
  ];
  for (const [files, message] of refusals) await assertRejects(read(files), 'INVALID_FILE', message);
  const { folderParts } = LIMITS;
  LIMITS.folderParts = 1;
  await assertRejects(read({ 'a.csv': part, 'b.csv': part }), 'LIMIT_EXCEEDED', /number of parts/).finally(() => {
    LIMITS.folderParts = folderParts;
  });
});

test.run();
