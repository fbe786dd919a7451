import type { MessagePort, Worker } from 'node:worker_threads';
import { coreCount, startWorker, workerThreads } from '../../base/start-worker.ts';
import { costOf, doJob, type Grown, type Job } from '../trees/job.ts';
import type { Work } from '../work.ts';

/** What a worker is sent. Each thread takes the job that `next[0]` names, and adds one to it. */
export interface Batch {
  jobs: readonly Job[];
  next: Int32Array;
  results: MessagePort;
}

export type JobResult = [index: number, grown: Grown];

/** Below this cost for each thread, starting one takes longer than it saves. */
const COST_PER_THREAD = 1.5e7;
const MOST_THREADS = 16;
const IDLE_MS = 2000;

const workers = new Set<Worker>();
let retirement: NodeJS.Timeout | undefined;

/** Memory that workers can read without a copy, where there is such a thing. */
export const shareableBuffer = (bytes: number): ArrayBufferLike =>
  typeof SharedArrayBuffer === 'function' ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);

function retireWorkers(): void {
  for (const worker of workers) void worker.terminate();
  workers.clear();
}

/** Sends the jobs to as many as `count` workers, and returns the ports on which they will answer. */
function enlist(count: number, jobs: readonly Job[], next: Int32Array): MessagePort[] {
  const ports: MessagePort[] = [];
  const threads = count > 0 && typeof SharedArrayBuffer === 'function' && workerThreads();
  if (!threads) return ports;
  clearTimeout(retirement);
  while (workers.size < count) {
    const worker = startWorker(() => new URL('./worker.js', import.meta.url));
    if (!worker) break;
    const forget = () => workers.delete(worker);
    worker.on('error', forget).on('exit', forget).unref();
    workers.add(worker);
  }
  for (const worker of [...workers].slice(0, count)) {
    const { port1, port2 } = new threads.MessageChannel();
    ports.push(port1);
    worker.postMessage({ jobs, next, results: port2 } satisfies Batch, [port2]);
  }
  return ports;
}

/**
 * Does the jobs on up to `threads` threads (0 for one a core), with the same results on any number.
 *
 * The calling thread takes jobs like any worker. When none is left it does not wait: it starts on those that are still
 * out, and drops each as soon as its result arrives. A worker that dies or stalls therefore costs only time.
 */
export function* runJobs(jobs: readonly Job[], threads: number, onShare?: (share: number) => void): Work<Grown[]> {
  const cost = jobs.reduce((sum, job) => sum + costOf(job), 0);
  const worthwhile = Math.min(threads || coreCount(), MOST_THREADS, jobs.length, Math.floor(cost / COST_PER_THREAD));
  const next = new Int32Array(shareableBuffer(4));
  const ports = enlist(worthwhile - 1, jobs, next);
  const results = new Array<Grown>(jobs.length);
  let furthest = 0;

  function* finish(index: number): Work<void> {
    if (index > furthest) {
      furthest = index;
      onShare?.(index / jobs.length);
    }
    for (const work = doJob(jobs[index]); ; yield) {
      for (const port of ports) collect(port, results);
      if (results[index]) return;
      const step = work.next();
      if (step.done) results[index] = step.value;
    }
  }

  try {
    for (let index = Atomics.add(next, 0, 1); index < jobs.length; index = Atomics.add(next, 0, 1))
      yield* finish(index);
    for (let index = 0; index < jobs.length; index++) if (!results[index]) yield* finish(index);
    return results;
  } finally {
    Atomics.store(next, 0, CALLED_OFF);
    for (const port of ports) port.close();
    if (ports.length > 0) {
      clearTimeout(retirement);
      retirement = setTimeout(retireWorkers, IDLE_MS).unref();
    }
  }
}

/** A value of `next` that tells workers to drop the job in hand. */
export const CALLED_OFF = 2 ** 30;

function collect(port: MessagePort, results: Grown[]): void {
  for (;;) {
    const received = workerThreads().receiveMessageOnPort(port);
    if (!received) return;
    const [index, grown]: JobResult = received.message;
    results[index] = grown;
  }
}
