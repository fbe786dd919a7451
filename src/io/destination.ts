import { randomBytes } from 'node:crypto';
import { constants, rmSync } from 'node:fs';
import { access, type FileHandle, open, realpath, rename, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { pipeline, type Writable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { MungeError, show } from '../base/errors.ts';
import type { Chunks } from './byte-window.ts';
import { ioFailure, isSystemError, systemCode } from './file-errors.ts';
import { isGzipPath, type Written } from './formats.ts';
import { pathOf } from './source.ts';

/** A path, `-` for standard output, or a stream, which is left open. */
export type Destination = string | URL | Writable;

const unfinished = new Set<string>();

/** Removes the temporary files of writes in progress, for a process that is about to end on a signal. */
export function removeUnfinishedFiles(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

/** The bytes in their final order. Those whose start is rewritten are held until the end. */
async function* inOrder(written: Written): AsyncGenerator<Uint8Array> {
  let held: Uint8Array[] | undefined;
  for await (const piece of written) {
    if ('start' in piece) held = [piece.start, ...(held?.slice(1) ?? [])];
    else if (held) held.push(piece);
    else yield piece;
  }
  if (held) yield* held;
}

// A failure on either side destroys the deflater, and so surfaces where it is read.
const gzipped = (written: Written): Chunks => pipeline(inOrder(written), createGzip({ chunkSize: 2 ** 18 }), () => {});

async function writeToStream(stream: Writable, chunks: Chunks): Promise<void> {
  // Failures come through the callback, but without a listener they would also end the process.
  const ignore = () => {};
  stream.on('error', ignore);
  for await (const chunk of chunks) {
    await new Promise<void>((resolve, reject) => stream.write(chunk, (error) => (error ? reject(error) : resolve())));
  }
  stream.off('error', ignore);
}

async function writeToHandle(file: FileHandle, written: Written): Promise<void> {
  let writing: Promise<unknown> = Promise.resolve();
  let isStarted = false;
  for await (const piece of written) {
    await writing;
    if (!('start' in piece)) writing = file.writeFile(piece);
    else writing = isStarted ? file.write(piece.start, 0, piece.start.length, 0) : file.writeFile(piece.start);
    isStarted = true;
    // The next piece is made while this one is written. A failure is thrown where it is awaited.
    writing.catch(() => {});
  }
  await writing;
}

/** Writes beside the file and then renames, so that a kill or a full disk leaves the earlier file as it was. */
async function replaceFile(path: string, mode: number | undefined, written: Written): Promise<void> {
  const temporary = join(dirname(path), `.${basename(path).slice(0, 50)}.${randomBytes(6).toString('hex')}.tmp`);
  const file = await open(temporary, 'wx', mode);
  unfinished.add(temporary);
  try {
    try {
      if (mode !== undefined) await file.chmod(mode);
      await writeToHandle(file, written);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
    unfinished.delete(temporary);
  }
}

async function writeToPath(path: string, written: Written): Promise<void> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats) return replaceFile(path, undefined, written);
  await access(path, constants.W_OK);
  if (stats.isFile()) return replaceFile(await realpath(path), stats.mode & 0o777, written);
  // A device or a named pipe must be written to, never replaced.
  const file = await open(path, 'w');
  await writeToHandle(file, inOrder(written)).finally(() => file.close());
}

/** Writes a file whole or not at all. If the reader of a pipe has gone, it stops quietly. */
export async function writeBytes(destination: Destination, written: Written): Promise<void> {
  const path = pathOf(destination);
  const stream = destination === '-' ? process.stdout : (destination as Writable);
  if (path === undefined && typeof stream?.write !== 'function') {
    throw new MungeError(
      'INVALID_OPTION',
      `The destination is ${show(destination)}. Pass a path or a writable stream.`,
    );
  }
  try {
    if (path === undefined) await writeToStream(stream, inOrder(written));
    else await writeToPath(path, isGzipPath(path) ? gzipped(written) : written);
  } catch (error) {
    if (systemCode(error) === 'EPIPE') return;
    throw isSystemError(error) ? ioFailure('write', path ?? 'the output', error) : error;
  }
}
