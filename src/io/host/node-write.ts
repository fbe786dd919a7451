import { randomBytes } from 'node:crypto';
import { constants, rmSync } from 'node:fs';
import { access, type FileHandle, open, realpath, rename, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { inOrder, type Piece, type Written } from '../written.ts';

const unfinished = new Set<string>();

/** Removes the temporary files of writes in progress, for a process that is about to end on a signal. */
export function removeUnfinishedFiles(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

/** `writeFile` would take half a megabyte at a time, and wait for the busy event loop after each. */
async function writeAll(file: FileHandle, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length; ) at += (await file.write(bytes, at)).bytesWritten;
}

async function writeToHandle(file: FileHandle, written: Written): Promise<void> {
  let writing: Promise<unknown> = Promise.resolve();
  let isStarted = false;
  for await (const piece of written) {
    await writing;
    if (!('start' in piece)) writing = writeAll(file, piece);
    else writing = isStarted ? file.write(piece.start, 0, piece.start.length, 0) : writeAll(file, piece.start);
    isStarted = true;
    // The next piece is made while this one is written. A failure is thrown where it is awaited.
    writing.catch(() => {});
  }
  await writing;
}

const SYNC_BYTES = 2 ** 24;

/** Passes the pieces on, and has the disk take what is written meanwhile, so that little is left to wait for at the end. */
async function* syncing(file: FileHandle, written: Written): AsyncGenerator<Piece> {
  let synced: Promise<void> = Promise.resolve();
  let unsynced = 0;
  for await (const piece of written) {
    yield piece;
    unsynced += 'start' in piece ? 0 : piece.length;
    if (unsynced < SYNC_BYTES) continue;
    unsynced = 0;
    synced = synced.then(() => file.datasync());
    // The system reports a failure only once, so this one is thrown below.
    synced.catch(() => {});
  }
  await synced;
}

/** Writes beside the file and then renames, so that a kill or a full disk leaves the earlier file as it was. */
async function replaceFile(path: string, mode: number | undefined, written: Written): Promise<void> {
  const temporary = join(dirname(path), `.${basename(path).slice(0, 50)}.${randomBytes(6).toString('hex')}.tmp`);
  const file = await open(temporary, 'wx', mode);
  unfinished.add(temporary);
  try {
    try {
      if (mode !== undefined) await file.chmod(mode);
      await writeToHandle(file, syncing(file, written));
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

export async function writeToPath(path: string, written: Written): Promise<void> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats) return replaceFile(path, undefined, written);
  await access(path, constants.W_OK);
  if (stats.isFile()) return replaceFile(await realpath(path), stats.mode & 0o777, written);
  // A device or a named pipe must be written to, never replaced.
  const file = await open(path, 'w');
  await writeToHandle(file, inOrder(written)).finally(() => file.close());
}
