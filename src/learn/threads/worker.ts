import { doJob } from '../trees/job.ts';
import { type Batch, CALLED_OFF, type JobResult } from './pool.ts';

function serve({ jobs, next, results }: Batch): void {
  for (let index = Atomics.add(next, 0, 1); index < jobs.length; index = Atomics.add(next, 0, 1)) {
    const work = doJob(jobs[index]);
    let step = work.next();
    while (!step.done && Atomics.load(next, 0) < CALLED_OFF) step = work.next();
    // Copied, not transferred: one detached buffer makes V8 check every typed array access from then on.
    if (step.done) results.postMessage([index, step.value] satisfies JobResult);
  }
}

process.getBuiltinModule('node:worker_threads').parentPort?.on('message', serve);
