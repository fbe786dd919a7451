import type { Worker, WorkerOptions } from 'node:worker_threads';

// Asking the process for its modules, rather than importing them, keeps them out of browser bundles.
export const workerThreads = () => globalThis.process?.getBuiltinModule?.('node:worker_threads');

export const coreCount = (): number => globalThis.process?.getBuiltinModule?.('node:os').availableParallelism() ?? 1;

/** In a bundle this code lives in the application's file, and the files beside that one are the application's own. */
const isBundled = (): boolean => !/\/src\/base\/start-worker\.[jt]s(\?|$)/.test(import.meta.url ?? '');

let hasReported = false;

/** This goes to the process and not into a dict, which must be the same on any number of threads. */
function reportLoss(cause: string): void {
  if (hasReported) return;
  hasReported = true;
  const message = `mungetree could not use a worker thread: ${cause}. The results are the same, but come more slowly. Set threads to 1 to do without.`;
  process.emitWarning(message, { type: 'MungeWarning', code: 'NO_THREADS' });
}

/**
 * Starts one of this package's own files on a thread, or gives nothing where that cannot be done.
 * `locate` is a function because a bundle may have no `import.meta.url` to resolve a path against.
 */
export function startWorker(locate: () => URL, options: WorkerOptions = {}): Worker | undefined {
  const threads = workerThreads();
  if (!threads) return undefined;
  try {
    if (isBundled()) throw new Error('it is bundled, so mark the package as external');
    const worker = new threads.Worker(locate(), { execArgv: [], ...options });
    return worker.on('error', (error: Error) => reportLoss(error.message));
  } catch (error) {
    reportLoss((error as Error).message);
    return undefined;
  }
}
