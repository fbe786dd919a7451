import type { Progress, Task } from '../base/task.ts';

/** Long work that pauses often, with nothing to report. */
export type Work<Result> = Generator<void, Result, void>;

const PAUSE_EVERY_MS = 10;

/** Runs work as a task, which reports `progress` as it then stands every few milliseconds. */
export function* reporting<Result>(work: Work<Result>, progress: Progress): Task<Result> {
  let due = 0;
  try {
    for (;;) {
      if (performance.now() >= due) {
        yield { ...progress };
        due = performance.now() + PAUSE_EVERY_MS;
      }
      const step = work.next();
      if (step.done) return step.value;
    }
  } finally {
    work.return(undefined as never);
  }
}
