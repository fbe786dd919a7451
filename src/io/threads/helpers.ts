// The workers that all open files share, so that reading one and writing another take no more threads than cores.
import type { Worker } from 'node:worker_threads';
import { startWorker } from '../../base/start-worker.ts';
import type { TaskRequest } from './tasks.ts';

/** A worker answers each in turn: with a piece's results, or with nothing. */
export type Order = { taskId: number } & ({ request: TaskRequest } | { piece: unknown });

/** Enough to keep a worker busy while the calling thread is at other work. */
const QUEUED_BYTES = 2 ** 24;

/** A worker's garbage is mostly typed arrays, which a small nursery lets go of sooner. */
const resourceLimits = { maxYoungGenerationSizeMb: 12 };

export class Helper {
  readonly #worker: Worker;
  readonly #waiting: ((results?: unknown[]) => void)[] = [];
  readonly #tasks = new Map<number, 'opening' | 'open'>();
  #queuedBytes = 0;

  constructor(worker: Worker) {
    this.#worker = worker;
    worker.on('message', (results?: unknown[]) => this.#waiting.shift()?.(results));
    worker.on('exit', () => {
      this.#queuedBytes = Infinity;
      for (const answer of this.#waiting.splice(0)) answer();
    });
    worker.unref();
  }

  /** Whether it has opened the task. It is asked to, the first time. */
  knows(taskId: number, request: TaskRequest): boolean {
    if (!this.#tasks.has(taskId) && this.#queuedBytes < Infinity) {
      this.#tasks.set(taskId, 'opening');
      void this.send({ taskId, request }, 0).then(() => this.#tasks.set(taskId, 'open'));
    }
    return this.#tasks.get(taskId) === 'open';
  }

  get hasRoom(): boolean {
    return this.#queuedBytes < QUEUED_BYTES;
  }

  async send(order: Order, size: number): Promise<unknown[] | undefined> {
    if (this.#queuedBytes === Infinity) return undefined;
    this.#queuedBytes += size;
    this.#worker.ref();
    this.#worker.postMessage(order);
    const results = await new Promise<unknown[] | undefined>((answer) => this.#waiting.push(answer));
    this.#queuedBytes -= size;
    if (this.#waiting.length === 0) this.#worker.unref();
    return results;
  }

  stop(): void {
    void this.#worker.terminate();
  }
}

export const helpers: Helper[] = [];
let userCount = 0;

export function addHelper(): void {
  const worker = startWorker(() => new URL('./worker.js', import.meta.url), { resourceLimits });
  if (worker) helpers.push(new Helper(worker));
}

/** Keeps the helpers alive until the function that it returns is called. */
export function holdHelpers(): () => void {
  userCount++;
  return () => {
    if (--userCount === 0) for (const helper of helpers.splice(0)) helper.stop();
  };
}
