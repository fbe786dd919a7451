export interface Progress {
  stage: string;
  done: number;
  total: number;
}

/** Long work that pauses to report progress, so that one body serves the blocking and the async call. */
export type Task<Result> = Generator<Progress, Result, void>;

export interface TaskOptions {
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

/** The task's share of a call's settings, in which false means "not set". */
export const taskOptions = ({
  onProgress,
  signal,
}: { [Key in keyof TaskOptions]: TaskOptions[Key] | false }): TaskOptions => ({
  onProgress: onProgress || undefined,
  signal: signal || undefined,
});

export function runTask<Result>(task: Task<Result>, { onProgress, signal }: TaskOptions = {}): Result {
  try {
    for (;;) {
      signal?.throwIfAborted();
      const step = task.next();
      if (step.done) return step.value;
      onProgress?.(step.value);
    }
  } finally {
    task.return(undefined as never);
  }
}

const LONGEST_TURN_MS = 15;

export async function runTaskAsync<Result>(task: Task<Result>, options: TaskOptions = {}): Promise<Result> {
  let turnEnds = 0;
  try {
    for (;;) {
      if (performance.now() >= turnEnds) {
        await new Promise((resume) => setTimeout(resume));
        turnEnds = performance.now() + LONGEST_TURN_MS;
      }
      options.signal?.throwIfAborted();
      const step = task.next();
      if (step.done) return step.value;
      options.onProgress?.(step.value);
    }
  } finally {
    task.return(undefined as never);
  }
}
