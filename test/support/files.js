import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MungeError } from 'mungetree';
import { readFrame } from 'mungetree/io';
import * as assert from 'uvu/assert';
import { cellsOf } from '#src/data/columns/column.js';

const root = mkdtempSync(join(tmpdir(), 'mungetree-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));

/** A path in a new, empty folder, with the content written there if any is given. */
export function scratch(name, content) {
  const path = join(mkdtempSync(join(root, 'test-')), name);
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

export const fixture = (name) => new URL(`../io/fixtures/${name}`, import.meta.url).pathname;

/** A file's names, its cells by column, and its warnings. */
export async function readCells(source, options) {
  const warnings = [];
  const { names, columns } = await readFrame(source, { onWarning: (warning) => warnings.push(warning), ...options });
  return { names, columns: columns.map(cellsOf), warnings, codes: warnings.map(({ code }) => code) };
}

export const readText = (text, options) => readCells(Buffer.from(text), options);

export async function assertRejects(promise, code, message) {
  const error = await promise.then(
    () => assert.unreachable(`Expected a ${code} error.`),
    (thrown) => thrown,
  );
  if (!(error instanceof MungeError)) throw error;
  assert.is(error.code, code, error.message);
  if (message) assert.match(error.message, message);
}
