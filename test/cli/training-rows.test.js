import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { LIMITS } from '#src/base/limits.js';
import { csv, fails, fitted, succeeds } from '../support/command.js';
import { fixture, scratch } from '../support/files.js';

/** 3,000 rows, of which a few are given other cells. */
function tableWith(odd) {
  const usual = (row) => ({ x: row / 8, town: ['Oslo', 'Lima', 'Pune'][row % 3], flag: 0, note: '', y: 'ab'[row % 2] });
  const rows = Array.from({ length: 3000 }, (_, row) => Object.values({ ...usual(row), ...odd(row) }).join());
  return csv('x,town,flag,note,y', rows, 1);
}

const levelsOf = ({ features, labels }) =>
  Object.fromEntries([...features.sources, ...labels.sources].map(({ name, levels }) => [name, levels?.toSorted()]));

const RARE = {
  5: { town: 'Nuuk', y: '' },
  700: { y: 'c' },
  1500: { flag: 1 },
  2000: { note: 'late' },
  2999: { town: 'Nuuk' },
};

test('a sample misses no class and no level, keeps its size, and says how it was made', async () => {
  const flags = ['-l', 'y', '--sample-rows', '60'];
  const { dict, stderr } = await fitted(
    tableWith((row) => RARE[row]),
    { flags },
  );
  const { town, flag, note, y } = levelsOf(dict);
  assert.equal([town, flag, note, y], [['Lima', 'Nuuk', 'Oslo', 'Pune'], ['0', '1'], ['late'], ['a', 'b', 'c']]);
  assert.is(dict.trainRowCount, 60);
  assert.match(stderr, /random sample of 60 of the 3000 rows, with seed 1\. It has 4 rows chosen for a rare class/);
  assert.not.match(stderr, 'training lacked');
  const again = await fitted(
    tableWith((row) => RARE[row]),
    { flags: [...flags, '--batch-rows', '77'] },
  );
  assert.is(again.dict.checksum, dict.checksum);
});

test('a label that is the same throughout the sample keeps its rare class, in train too', async () => {
  const [train, model] = [
    scratch(
      't.csv',
      tableWith((row) => ({ y: Number(row === 1234 || row === 77) })),
    ),
    scratch('m.json'),
  ];
  await succeeds('train', train, '-l', 'y', '--sample-rows', '40', '--seed', '1', '-m', model);
  assert.equal(levelsOf(JSON.parse(readFileSync(model))).y, ['0', '1']);
});

test('more levels than rows enlarge the sample, as far as a limit', async () => {
  const content = tableWith((row) => ({ town: `t${row % 500}` }));
  const options = {
    config: 'assigncat: { ord3: town }\nmlInfill: false',
    flags: ['--sample-rows', '50', '--batch-rows', '100'],
  };
  assert.is(levelsOf((await fitted(content, options)).dict).town.length, 500);
  const { sampledLevels } = LIMITS;
  LIMITS.sampledLevels = 100;
  const { stderr } = await fitted(content, options).finally(() => Object.assign(LIMITS, { sampledLevels }));
  assert.match(stderr, '"town" has more than 100 levels, and the sample misses some');
});

test('a column that a flag names is found in another letter case, if only one fits', async () => {
  const rows = ['1,a,1.5,x', '2,b,2.5,y', '3,a,4,z'];
  const flags = ['-l', 'price', '--id', 'KEY', '--ignore', 'note'];
  assert.match(
    (await fitted(csv('Key,Kind,Price,Note', rows), { flags })).stdout,
    /^Key,Kind_bnry,Kind_NArw,Price_lbnb\n/,
  );
  await fails(
    2,
    /"price", which is not there/,
    'fit',
    scratch('t.csv', csv('Key,Kind,Price,PRICE', rows)),
    '-l',
    'price',
  );
});

test('a column that cannot be read stops no command that leaves it out', async () => {
  const [path, model] = [fixture('kinds/unsupported-months.parquet'), scratch('model.json')];
  await fails(1, /"term" holds an interval with months.*--ignore/, 'fit', path);
  const { stdout } = await succeeds('fit', path, '--ignore', 'term', '-m', model);
  assert.is((await succeeds('apply', model, fixture('kinds/unsupported-months.arrows'))).stdout, stdout);
  await succeeds('convert', path, '-', '-i', 'term');
});

test('a folder of parts is fitted and applied as one table', async () => {
  const model = scratch('model.json');
  const { stdout } = await succeeds(
    'fit',
    fixture('writers/spark.parquet'),
    '-l',
    'size',
    '-m',
    model,
    '--sample-rows',
    '20',
  );
  assert.is((await succeeds('apply', model, fixture('writers/spark.json'))).stdout, stdout);
});

test.run();
