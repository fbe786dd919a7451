import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median time of a call in milliseconds, after warming up. */
export function medianMs(action, { runs = 7, warmups = 2 } = {}) {
  const times = Array.from({ length: warmups + runs }, () => {
    const start = performance.now();
    action();
    return performance.now() - start;
  });
  return median(times.slice(warmups));
}

export const benchPath = (file) => fileURLToPath(new URL(file, import.meta.url));

/** Runs a script that takes JSON on standard input and prints JSON as its last line. */
export function ask(command, args, input = {}) {
  // These two pin an old, slow OpenBLAS kernel on some machines, which would be unfair to the peers.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...env } = process.env;
  const options = {
    input: JSON.stringify(input),
    encoding: 'utf8',
    env,
    maxBuffer: 1e9,
    stdio: ['pipe', 'pipe', 'inherit'],
  };
  return JSON.parse(execFileSync(command, args, options).trim().split('\n').at(-1));
}

/** A row that gives our time over a peer's. */
export const against = (work, ours, theirs, peerName, atMost) => ({
  work,
  unit: 'times',
  value: ours / theirs,
  atMost,
  note: `${ours.toFixed(0)} ms against ${theirs.toFixed(0)} ms for ${peerName}`,
});

const MAIN = fileURLToPath(import.meta.resolve('#src/cli/main.js'));
const REPORT_MEMORY = `data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))`;

/** Runs the command, and returns its time from start to exit and its peak memory. */
export function runCommand(...args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT_MEMORY, MAIN, ...args]);
  if (status !== 0) throw new Error(`mungetree ${args[0]} failed: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, megabytes: (Number(stdout) * 1024) / 1e6 };
}
