import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails, succeeds } from '../support/command.js';
import { scratch } from '../support/files.js';

const survey = scratch('survey.csv', 'id,note,age,smokes,pets\n1,x,30,Yes,"Cat, dog"\n2,y,41.5,no,dog\n');

test('convert writes numbers, without the columns to ignore', async () => {
  const out = scratch('out.csv');
  await succeeds('convert', survey, out, '-i', 'id', 'note');
  assert.is(readFileSync(out, 'utf8'), 'age,smokes,pets=cat,pets=dog\n30,1,1,1\n41.5,0,0,1\n');
  const { stdout, stderr } = await succeeds('convert', survey, '-', '--keep-case', '-v');
  assert.match(stdout, 'pets=Cat');
  assert.match(stderr, '"age": Float(),');
});

test('convert refuses a column that is not there, or that nothing suits', async () => {
  const names = scratch('names.csv', `n,name\n${Array.from({ length: 101 }, (_, at) => `${at},p${at}\n`).join('')}`);
  await fails(2, 'Did you mean "note"', 'convert', survey, '-', '-i', 'nots');
  await fails(1, 'No converter suits it', 'convert', names, '-');
  assert.match((await succeeds('convert', names, '-', '--ignore-uninferrable')).stderr, '"name" is dropped');
});

test.run();
