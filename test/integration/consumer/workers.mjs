// Run in a project that has installed mungetree. A fit survives the failure of its workers, so they are watched.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { automunge } from 'mungetree';

const column = (step) => Float64Array.from({ length: 10_000 }, (_, row) => Math.sin(row * step) + Math.sin(row));
const table = Object.fromEntries([2, 3, 5, 7, 11, 13, 17, 19].map((step) => [`wave${step}`, column(step)]));

const starting = once(process, 'worker');
const checksumOn = (threads) => automunge(table, { threads, randomseed: 1 }).postprocessDict.checksum;
const threaded = checksumOn(2);
// Workers do not keep a process alive, so without one this wait would end it, with a failing status.
const [worker] = await starting;
worker.ref();
await once(worker, 'exit');
assert.equal(threaded, checksumOn(1));
