import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as assert from 'uvu/assert';
import { run } from '#src/cli/program.js';
import { scratch } from './files.js';

export const MAIN = fileURLToPath(import.meta.resolve('#src/cli/main.js'));

export const start = (args, options) => spawn(process.execPath, [MAIN, ...args], options);

/** What a process printed, once it has ended. */
export function ended(child) {
  const printed = { stdout: [], stderr: [] };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => printed[name].push(chunk));
  return new Promise((resolve) => {
    child.on('close', (status, signal) => {
      const [bytes, stderr] = [Buffer.concat(printed.stdout), Buffer.concat(printed.stderr).toString()];
      resolve({ status, signal, bytes, stdout: bytes.toString(), stderr });
    });
  });
}

/** Runs the command in a process of its own. */
export function spawned(args, { input, env } = {}) {
  const child = start(args, { env: { ...process.env, ...env } });
  child.stdin.end(input);
  return ended(child);
}

/** Runs the command in this process, which is far quicker. */
export async function command(...args) {
  const printed = { stdout: '', stderr: '' };
  const restorers = Object.keys(printed).map((name) => {
    const stream = process[name];
    const { write, isTTY } = stream;
    stream.isTTY = false;
    stream.write = (chunk, done) => {
      printed[name] += chunk;
      done?.();
    };
    return () => Object.assign(stream, { write, isTTY });
  });
  try {
    const status = await run(args);
    return { status, ...printed };
  } finally {
    for (const restore of restorers) restore();
  }
}

export async function succeeds(...args) {
  const result = await command(...args);
  assert.is(result.status, 0, result.stderr);
  return result;
}

export async function fails(status, message, ...args) {
  const result = await command(...args);
  assert.is(result.status, status, result.stderr);
  assert.match(result.stderr, message);
}

/** Fits on a file's content, and returns the model's path, its dict, and what was printed. */
export async function fitted(content, { name = 'train.csv', config = '', flags = [] } = {}) {
  const [train, model] = [scratch(name, content), scratch('model.json')];
  const result = await succeeds('fit', train, '-m', model, '--seed', '1', '-c', scratch('c.yaml', config), ...flags);
  return { ...result, train, model, dict: JSON.parse(readFileSync(model, 'utf8')) };
}

/** CSV text with the rows repeated, so that a short column is not taken for free text. */
export const csv = (header, rows, times = 4) => `${[header, ...Array(times).fill(rows).flat()].join('\n')}\n`;
