import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails, succeeds } from '../support/command.js';
import { scratch } from '../support/files.js';

const raw = scratch(
  'raw.csv',
  'n,kind,at\n1,a,03/05/2022\n2,b,04/05/2022\n2,b,04/05/2022\n,a,05/05/2022\n3,,06/05/2022\n90,a,07/05/2022\n',
);

const withoutDates = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.split(',').toSpliced(2, 1).join());

test('clean runs the steps named, and apply repeats them', async () => {
  const [out, model, log] = ['out.csv', 'model.json', 'log.txt'].map((name) => scratch(name));
  const flags = [
    '--mode manual --duplicates auto --missing-num mean --missing-categ most_frequent --outliers winz',
    '--outlier-param 0 --extract-datetime M --day-first --encode-categ label --encode-column kind',
  ].flatMap((line) => line.split(' '));
  const { stderr } = await succeeds('clean', raw, out, ...flags, '-m', model, '--logfile', log);
  assert.equal(withoutDates(readFileSync(out, 'utf8')), [
    'n,kind,kind_lab,at_Day,at_Month',
    '2,a,0,3,5',
    '2,b,1,4,5',
    '24,a,0,5,5',
    '3,a,0,6,5',
    '24,a,0,7,5',
  ]);
  assert.match(stderr, 'warning: Deleted 1 row identical');
  assert.match(readFileSync(log, 'utf8'), 'filled 1 gap with the mean');
  const { stdout } = await succeeds('apply', model, scratch('new.csv', 'n,kind,at\n500,,08/06/2023\n'));
  assert.is(withoutDates(stdout)[1], '24,a,0,8,6');
});

test('clean runs every step that is not off, and refuses bad flags', async () => {
  const { stdout, stderr } = await succeeds('clean', raw, '-', '--extract-datetime', 'off', '-v');
  assert.is(stdout.split('\n')[0], 'n,kind,at,kind_a,kind_b');
  assert.match(stderr, 'The result has 5 rows');
  await fails(2, 'winz', 'clean', raw, '-', '--outliers', 'trim');
  await fails(2, 'outlierParam', 'clean', raw, '-', '--outlier-param', 'wide');
  await fails(2, 'overwritten', 'clean', raw, raw);
});

test.run();
