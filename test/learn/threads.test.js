import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

/** Trains a forest in a new process after `setUp`, which must then end by itself. */
function trainApart(threads, { setUp = '', rows = 4000, awaitsWorker = false } = {}) {
  const program = `
    import { createHash } from 'node:crypto';
    import threads from 'node:worker_threads';
    import { modelFor, signalTable } from '${import.meta.resolve('../support/learning.js')}';
    import { withWorkerResults } from '${import.meta.resolve('../support/workers.js')}';
    const { Worker } = threads;
    let workers = 0;
    let script;
    threads.Worker = class extends Worker {
      constructor(url, options) {
        super(script ?? url, { ...options, eval: script !== undefined });
        workers++;
      }
    };
    ${setUp}
    const mlCmnd = { mlInfillCmnd: { RandomForestRegressor: { nEstimators: 160, maxSamples: 0.05 } } };
    const train = () => modelFor(signalTable(${rows}), 'amount', mlCmnd, { threads: ${threads} }).model;
    const { value, results } = await withWorkerResults(train, { awaitsWorker: ${awaitsWorker} });
    const digest = createHash('sha256').update(JSON.stringify(value)).digest('hex');
    console.log(JSON.stringify({ workers, results, digest }));`;
  return JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', program], { timeout: 60_000, stdio: 'pipe' }),
  );
}

const alone = trainApart(1);

test('workers take a share of the jobs, and the model is the same to the bit', () => {
  const shared = trainApart(3, { awaitsWorker: true });
  assert.equal([alone.workers, shared.workers, shared.digest], [0, 2, alone.digest]);
  assert.ok(shared.results > 0);
});

test('a small job starts no worker', () => {
  assert.is(trainApart(2, { rows: 100 }).workers, 0);
});

test('a worker that crashes or stalls with a job in hand changes nothing, and keeps no process alive', () => {
  for (const ending of ['throw new Error("lost")', 'for (;;) Atomics.wait(next, 0, next[0])']) {
    const script = `require('node:worker_threads').parentPort.on('message', ({ next }) => { ${ending}; })`;
    // The job is claimed on the worker's behalf, since the test cannot know how soon it starts.
    const setUp = `script = ${JSON.stringify(script)};
      const { postMessage } = Worker.prototype;
      Worker.prototype.postMessage = function (batch, ports) {
        Atomics.add(batch.next, 0, 1);
        postMessage.call(this, batch, ports);
      };`;
    assert.equal(trainApart(2, { setUp }), { ...alone, workers: 1 });
  }
});

test('without shared memory, one thread does it all', () => {
  assert.equal(trainApart(2, { setUp: 'delete globalThis.SharedArrayBuffer;' }), alone);
});

test("a bundled app never runs the user's own worker.js, and reports the loss of its threads", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'mungetree-bundle-'));
  const contents = `import { modelFor, signalTable } from '../support/learning.js';
    const mlCmnd = { mlInfillCmnd: { RandomForestRegressor: { nEstimators: 160, maxSamples: 0.05 } } };
    modelFor(signalTable(4000), 'amount', mlCmnd, { threads: 2 });`;
  try {
    writeFileSync(join(folder, 'worker.js'), `process.getBuiltinModule('node:fs').writeSync(1, 'ran');`);
    const stdin = { contents, resolveDir: fileURLToPath(new URL('.', import.meta.url)) };
    const outfile = join(folder, 'app.mjs');
    await build({ stdin, outfile, bundle: true, platform: 'node', format: 'esm', mainFields: ['module', 'main'] });
    const { status, stdout, stderr } = spawnSync(process.execPath, [outfile], { encoding: 'utf8' });
    assert.equal([status, stdout], [0, '']);
    assert.match(stderr, /NO_THREADS.*bundled/);
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test.run();
