// What takes a real process: pipes, signals, a terminal and a full disk.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, watch } from 'node:fs';
import { dirname } from 'node:path';
import { PassThrough } from 'node:stream';
import { tableFromIPC } from '@uwdata/flechette';
import { readBatches, writeBatches } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { csv, ended, fitted, MAIN, spawned, start } from '../support/command.js';
import { scratch } from '../support/files.js';

const ROWS = ['1.5,a', '2,b', '7,c'];
const LONG = csv('x,k', ROWS, 200_000);

let base;
test.before(async () => {
  base = await fitted(csv('x,k', ROWS));
});

test('fit samples standard input, and still writes all of it', async () => {
  const { status, stdout, stderr } = await spawned(['fit', '-', '--sample-rows', '9'], { input: csv('x,k', ROWS, 10) });
  assert.equal([status, stdout.trimEnd().split('\n').length], [0, 31]);
  assert.match(stderr, /^Fitting on a random sample of 9 of the 30 rows.*\n$/);
});

test('an Arrow stream is answered batch by batch, before the next is sent', async () => {
  const child = start(['apply', base.model, '-', '--format', 'arrows', '--out-format', 'arrows']);
  const result = ended(child);
  const answers = readBatches(child.stdout.pipe(new PassThrough()));
  async function* batches() {
    for (const x of [[1], [2, 3]]) {
      yield { x, k: x.map(() => 'a') };
      assert.is((await answers.next()).value.rowCount, x.length);
    }
  }
  await writeBatches(child.stdin, batches(), { format: 'arrows' });
  child.stdin.end();
  const { status, bytes } = await result;
  assert.equal([status, tableFromIPC(new Uint8Array(bytes)).numRows], [0, 3]);
});

test('a closed pipe ends the run quietly, though the input goes on', async () => {
  const child = start(['apply', base.model, '-']);
  const result = ended(child);
  child.stdin.on('error', () => {}).write(LONG);
  await once(child.stdout, 'data');
  child.stdout.destroy();
  const { status, stderr } = await result;
  assert.equal([status, stderr], [0, '']);
});

for (const signal of ['SIGKILL', 'SIGINT']) {
  test(`${signal} during a write leaves the earlier file`, async () => {
    const out = scratch('out.csv', 'earlier');
    const watcher = watch(dirname(out));
    const child = start(['apply', base.model, '-', '--out', out]);
    const result = ended(child);
    child.stdin.on('error', () => {}).write(LONG);
    for (let event; event !== 'change'; ) [event] = await once(watcher, 'change');
    watcher.close();
    child.kill(signal);
    assert.equal([(await result).signal, readFileSync(out, 'utf8')], [signal, 'earlier']);
    if (signal === 'SIGINT') assert.equal(readdirSync(dirname(out)), ['out.csv']);
  });
}

test('running out of room is an error that leaves the earlier file', async () => {
  const out = scratch('out.csv', 'earlier');
  const args = [process.execPath, MAIN, 'apply', base.model, scratch('new.csv', csv('x,k', ROWS, 5000)), '--out', out];
  const { status, stderr } = await ended(spawn('sh', ['-c', 'ulimit -f 8; exec "$@"', 'sh', ...args]));
  assert.equal([status, readFileSync(out, 'utf8'), readdirSync(dirname(out))], [1, 'earlier', ['out.csv']]);
  assert.match(stderr, /^error: Cannot write .*IO_FAILED/);
});

test('a terminal gets a progress bar, and no raw control characters from the data', async () => {
  const terminal = `data:text/javascript,for (const stream of [process.stdout, process.stderr]) stream.isTTY = true;`;
  const train = scratch('train.csv', csv('id,x', ['\u001b[2J,1', 'b,2', 'c,4']));
  const { status, stdout, stderr } = await ended(
    spawn(process.execPath, ['--import', terminal, MAIN, 'fit', train, '--id', 'id']),
  );
  assert.is(status, 0, stderr);
  assert.match(stderr, /\d+% reading/);
  assert.match(stdout, '\n\\u001b[2J,');
});

test.run();
