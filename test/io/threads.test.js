import { createHash } from 'node:crypto';
import { PassThrough } from 'node:stream';
import { readBatches, readTable, writeBatches } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';
import { cellsOf } from '#src/data/columns/column.js';
import { helpers } from '#src/io/threads/helpers.js';
import { scratch } from '../support/files.js';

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

const LONG_NOTE = 'a note that makes the file large enough to be shared, '.repeat(4).replaceAll(',', ';');
const CSV_ROWS = 90_000;

/** Quotes, and the line breaks inside them, come only in the second half. */
function largeCsv(oddLines) {
  const random = seededRandom(2);
  const lines = Array.from({ length: CSV_ROWS }, (_, row) => {
    const name = row > CSV_ROWS / 2 && row % 3 ? `"two\nlines, ${row % 9}"` : `name ${row % 9}`;
    return oddLines[row] ?? `${(1000 * random()).toFixed(3)},${name},${LONG_NOTE}`;
  });
  return scratch('large.csv', `amount,name,note\n${lines.join('\n')}\n`);
}

/** All that a program can tell of a read, and how many blocks a worker answered. */
async function readOn(threads, path) {
  const seen = { batches: [], warnings: [] };
  let answered = 0;
  try {
    for await (const { columns } of readBatches(path, { threads, onWarning: (each) => seen.warnings.push(each) })) {
      const [helper] = helpers;
      if (helper && seen.batches.length === 0) {
        const send = helper.send.bind(helper);
        await send({ taskId: -1, piece: null }, 0);
        helper.send = async (order, size) => {
          const answer = await send(order, size);
          if (answer) answered++;
          return answer;
        };
      }
      const cells = JSON.stringify(columns.slice(0, 2).map(cellsOf));
      seen.batches.push(createHash('md5').update(cells).digest('hex'));
    }
  } catch (error) {
    seen.error = error.message;
  }
  return { seen, answered };
}

for (const [what, oddLines, message] of [
  ['skipped rows', { 30000: ',,', 40000: 'amount,name,note' }, /1 row in which.*from line 40002 on/],
  ['a ragged row', { 40000: '1,2' }, /Line 40002 has 2 cells.*to 40000\./],
  ['a quote that is never closed', { 44000: '1,"open,2' }, /cell on line 44002 is never closed/],
]) {
  test(`a large CSV with ${what} reads alike on one thread and on several`, async () => {
    const path = largeCsv(oddLines);
    const [alone, shared] = [await readOn(1, path), await readOn(2, path)];
    assert.equal(shared.seen, alone.seen);
    assert.equal([alone.answered, shared.answered > 0, helpers.length], [0, true, 0]);
    assert.match(alone.seen.error ?? alone.seen.warnings.map((each) => each.message).join(), message);
  });
}

test.run();
