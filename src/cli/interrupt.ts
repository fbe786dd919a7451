import { removeUnfinishedFiles } from '../io/host/node-write.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function stop(signal: NodeJS.Signals): void {
  removeUnfinishedFiles();
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}

/**
 * Does work that writes files, leaving no temporary one behind if it is interrupted. Signals are caught only for
 * this long, since a handler would have to wait for a fit to finish.
 */
export async function cleaningUp<Result>(work: () => Promise<Result>): Promise<Result> {
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    return await work();
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}
