import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** In milliseconds. Types that recurse too deeply make the compiler run without end, where they should fail. */
const LONGEST_RUN = 300_000;

/** Runs a program as a user would: in a folder of its own that holds `files`, with mungetree installed. */
export async function runInProject(files, ...args) {
  const folder = mkdtempSync(join(tmpdir(), 'mungetree-'));
  try {
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(ROOT, join(folder, 'node_modules/mungetree'), 'junction');
    for (const name of ['vega-datasets', 'arquero', '@types'])
      symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    await promisify(execFile)(process.execPath, args, { cwd: folder, timeout: LONGEST_RUN });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** What the compiler prints about these files under `strict`, which is nothing if they are sound. */
export function typeErrors(files, ...flags) {
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const strictly = ['--noEmit', '--strict', '--module', 'nodenext', '--pretty', 'false'];
  return runInProject(files, tsc, ...strictly, ...flags, ...Object.keys(files)).then(
    () => '',
    (error) => error.stdout || error.message,
  );
}
