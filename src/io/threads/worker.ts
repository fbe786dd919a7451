import { workerThreads } from '../../base/start-worker.ts';
import type { Order } from './helpers.ts';
import { openTask, type Task } from './tasks.ts';

const tasks = new Map<number, Task<never, unknown>>();

/** The buffers in a result, which are handed over without a copy. */
function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) return found.add(value.buffer as ArrayBuffer);
  if (typeof value === 'object' && value !== null) for (const inner of Object.values(value)) buffersIn(inner, found);
  return found;
}

async function serve(order: Order): Promise<unknown[] | undefined> {
  if ('request' in order) {
    tasks.set(order.taskId, await openTask(order.request));
    return undefined;
  }
  try {
    return [...(tasks.get(order.taskId)?.(order.piece as never) ?? [])];
  } catch {
    // The calling thread does the piece again, and so meets the error itself.
    return undefined;
  }
}

const { parentPort } = workerThreads();
let served = Promise.resolve();
parentPort?.on('message', (order: Order) => {
  served = served.then(async () => {
    const results = await serve(order);
    parentPort.postMessage(results, [...buffersIn(results)]);
  });
});
