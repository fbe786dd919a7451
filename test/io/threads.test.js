import { PassThrough } from 'node:stream';
import { readTable, writeBatches } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';
import { helpers } from '#src/io/threads/helpers.js';

const ROWS = 10_000;

function batch(number) {
  const random = seededRandom(number);
  const flags = Array.from({ length: 30 }, (_, at) => [`flag${at}`, new Int8Array(ROWS).map(() => random() < 0.5)]);
  return {
    name: Array.from({ length: ROWS }, (_, row) => (row % 7 ? `a "${row % 100}", b` : null)),
    score: new Float32Array(ROWS).map(() => (random() < 0.1 ? Number.NaN : random())),
    ...Object.fromEntries(flags),
  };
}

const BATCHES = [batch(0), batch(1), batch(2)];

/** Counts the pieces that workers answer with results, and holds the batches back until one is ready for them. */
function watchedBatches({ count = 8, onHelper = () => {}, fault } = {}) {
  const watch = { answered: 0 };
  watch.batches = (async function* () {
    let isWatching = false;
    for (let number = 0; number < count; number++) {
      const [helper] = helpers;
      if (helper && !isWatching) {
        isWatching = true;
        const send = helper.send.bind(helper);
        await send({ taskId: -1, piece: null }, 0);
        helper.send = async (order, size) => {
          const answer = send(order, size);
          onHelper(helper);
          if (await answer) watch.answered++;
          return answer;
        };
      }
      yield BATCHES[number % BATCHES.length];
    }
    if (fault) throw fault;
  })();
  return watch;
}

async function written(batches, options) {
  const chunks = [];
  const stream = new PassThrough().on('data', (chunk) => chunks.push(chunk));
  const error = await writeBatches(stream, batches, options).catch((thrown) => thrown);
  return { bytes: Buffer.concat(chunks), error };
}

for (const format of ['csv', 'jsonl', 'parquet']) {
  test(`${format} has the same bytes on one thread and on several`, async () => {
    const [alone, shared] = [watchedBatches(), watchedBatches()];
    const expected = await written(alone.batches, { format, threads: 1 });
    const { bytes, error } = await written(shared.batches, { format, threads: 3 });
    assert.equal([error, alone.answered, shared.answered > 0, helpers.length], [undefined, 0, true, 0]);
    assert.ok(bytes.equals(expected.bytes));
  });
}

test('a stream gets every row before a fault, and then the fault', async () => {
  const fault = new Error('a bad row');
  const expected = await written(watchedBatches().batches, { threads: 1 });
  const { bytes, error } = await written(watchedBatches({ fault }).batches, { threads: 2 });
  assert.is(error, fault);
  assert.ok(bytes.equals(expected.bytes));
});

test('a worker that dies costs no row', async () => {
  const expected = await written(watchedBatches().batches, { threads: 1 });
  const { batches } = watchedBatches({ onHelper: (helper) => helper.stop() });
  assert.ok((await written(batches, { threads: 2 })).bytes.equals(expected.bytes));
});

test('Parquet gives the same rows on one thread and on several', async () => {
  const random = seededRandom(1);
  const amounts = new Float64Array(2_000_000).map(() => (random() < 0.1 ? Number.NaN : Math.round(1e5 * random())));
  const { bytes } = await written([{ amounts }], { format: 'parquet' });
  for (const threads of [1, 2]) {
    const read = (await readTable(bytes, { threads })).column('amounts');
    assert.ok(read.length === amounts.length && read.every((value, row) => Object.is(value, amounts[row])));
  }
});

test.run();
