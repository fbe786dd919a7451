import { readFileSync } from 'node:fs';
import { readTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { succeeds } from '../support/command.js';
import { fixture, scratch } from '../support/files.js';
import { codesOf, fit, replay } from '../support/tables.js';

const area = [1.5, 4, 2.5, 8];
const featuresOf = ({ dict }) => dict.features.sources.map(({ name }) => name);

test("pandas' index is an ID in every format, and new rows need not have it", async () => {
  const files = ['.csv', '.xlsx', '.parquet', '.feather', '-split.json', '-index.json', '-columns.json', '-table.json'];
  const plain = await readTable(fixture('kinds/indexed-records.json'));
  for (const file of files) {
    const { dict, train, trainId } = fit(await readTable(fixture(`kinds/indexed${file}`), { onWarning() {} }), {
      strict: true,
    });
    assert.equal([codesOf(dict), trainId[dict.idColumns[0]].slice(0, 3)], [['SAVED_INDEX'], [3, 4, 7]], file);
    assert.equal([train, replay(dict, plain).test], [fit(plain).train, train], file);
  }
});

test('an index is known by the name that each tool gives it', () => {
  for (const name of ['', 'Unnamed: 0', 'Unnamed: 0.1', '...1', 'rownames', '_c0', 'column0', 'index']) {
    assert.equal(fit({ [name]: ['Fiat', 'Volvo', 'Saab', 'Opel'], area }).dict.idColumns, [name]);
  }
  const twoLevels = { column_1: [...'ppqq'], column_2: [0, 1, 0, 1], a: area, b: area, c: area };
  assert.equal(fit(twoLevels).dict.idColumns, ['column_1', 'column_2']);
});

test('a column that only resembles an index, or that is asked for, stays a feature', () => {
  const counts = [0, 1, 2, 3];
  const tables = [
    { column_1: counts, column_2: area },
    { column_1: counts, column_2: area, y: area },
    { index: area, n: counts },
    { index: [7, 9, 7, 3], area },
    { area, index: counts },
  ];
  for (const table of tables) assert.equal(featuresOf(fit(table)), Object.keys(table));
  for (const options of [{ assigncat: { nmbr: 'column_1' } }, { trainIdColumn: [[], ['column_1']] }]) {
    assert.equal(featuresOf(fit({ column_1: counts, area }, options)), ['column_1', 'area']);
  }
  assert.equal(codesOf(fit({ column_1: counts, area }, { trainIdColumn: 'column_1' }).dict), []);
});

test('the command carries it, but not into a matrix, and does not take bare predictions for it', async () => {
  const [model, matrix, train] = [scratch('model.json'), scratch('x.npy'), fixture('kinds/indexed.csv')];
  const { stdout, stderr } = await succeeds('fit', train, '-l', 'town', '-m', model);
  assert.match(stdout, /^column_1,area_nmbr,area_NArw,town_lbor\n3,/);
  assert.match(stderr, '"column_1" is taken for a saved index');
  await succeeds('apply', model, train, '-o', matrix);
  assert.match(readFileSync(matrix, 'latin1'), "'shape': (12, 3)");
  const recovered = await succeeds('invert', model, scratch('p.csv', '0.1,0.2,0.7\n0.8,0.1,0.1\n'), '--scores');
  assert.match(recovered.stdout, /^town\n\w+\n\w+\n$/);
});

test.run();
