import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { csv, fails, fitted, succeeds } from '../support/command.js';
import { scratch } from '../support/files.js';

const TRAIN = csv('body mass,note,y', ['1.5,a,0', '2.5,b,1', '4,c,1']);

test('fit takes --ignore, --safe-names, --task and --positive-label', async () => {
  const flags = ['-l', 'y', '--ignore', 'note', '--safe-names', '--task', 'classification', '--positive-label', '0'];
  const { stdout, model } = await fitted(TRAIN, { flags });
  assert.match(stdout, /^body_mass_nmbr,body_mass_NArw,y_lbbn\n.*,1\n.*,0\n/);
  await succeeds('apply', model, scratch('new.csv', 'body mass\n3\n'), '--strict');
});

test('invert takes --from and --threshold', async () => {
  const { model } = await fitted(TRAIN, { flags: ['-l', 'y'] });
  const invert = (header, ...flags) =>
    succeeds('invert', model, scratch('p.csv', `${header}\n-2.3\n0.4\n3.1\n`), ...flags);
  assert.is((await invert('score', '--from', 'logits')).stdout, 'y\n0\n1\n1\n');
  assert.is((await invert('y_lbbn', '--from', 'logits', '--threshold', '0.9')).stdout, 'y\n0\n0\n1\n');
  assert.match((await invert('score', '--batch-rows', '1')).stderr, /2 numbers such as -2.3.*--from/);
  assert.match((await invert('y_lbbn')).stderr, '--from');
  await fails(2, /threshold/, 'invert', model, scratch('p.csv', 'p\n0.4\n'), '--threshold', 'high');
});

test('--ignore takes a nested column by its own name', async () => {
  const rows = [1.5, 2.5, 4].map((x) => ({ x, meta: { by: 'me', tags: [{ x }] } }));
  const { stdout, model } = await fitted(JSON.stringify(rows), { name: 'train.json', flags: ['--ignore', 'meta'] });
  assert.match(stdout, /^x_nmbr,x_NArw\n/);
  assert.match((await succeeds('explain', model)).stdout, 'Ignored columns: meta.by, meta.tags');
});

test('a misspelt or wrapped row among JSON rows is a warning, and an error under --strict', async () => {
  const { model } = await fitted(TRAIN, { flags: ['-l', 'y'] });
  const after = (row) => scratch('new.jsonl', `{"body mass":2,"note":"a"}\n${JSON.stringify(row)}\n`);
  assert.match((await succeeds('apply', model, after({ 'body mass': 2, nte: 'b' }))).stderr, 'Did you mean "note"');
  assert.match((await succeeds('apply', model, after({ row: { id: 1 } }))).stderr, "none of the dict's keys");
  await fails(1, /Did you mean "body mass"/, 'apply', model, after({ _Body__Mass_: 2, note: 'b' }), '--strict');
  await succeeds('apply', model, after({ note: 'b', extra: 1 }), '--strict');
});

test.run();
