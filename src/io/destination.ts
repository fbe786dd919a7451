import type { Writable } from 'node:stream';
import { MungeError, show } from '../base/errors.ts';
import type { Chunks } from './byte-window.ts';
import { ioFailure, isSystemError, systemCode } from './file-errors.ts';
import { isGzipPath } from './formats.ts';
import { Buffer, gzip, standardOutput, writeToPath } from './host.ts';
import { pathOf } from './source.ts';
import { inOrder, type Written } from './written.ts';

/** A path, `-` for standard output, or a stream, which is left open. */
export type Destination = string | URL | Writable | WritableStream<Uint8Array>;

async function writeToNodeStream(stream: Writable, chunks: Chunks): Promise<void> {
  // Failures come through the callback, but without a listener they would also end the process.
  const ignore = () => {};
  stream.on('error', ignore);
  for await (const chunk of chunks) {
    await new Promise<void>((resolve, reject) => stream.write(chunk, (error) => (error ? reject(error) : resolve())));
  }
  stream.off('error', ignore);
}

async function writeToWebStream(stream: WritableStream<Uint8Array>, chunks: Chunks): Promise<void> {
  const writer = stream.getWriter();
  try {
    for await (const chunk of chunks) await writer.write(chunk);
  } finally {
    writer.releaseLock();
  }
}

/** What comes from a worker is no longer a `Buffer`. */
async function* asBuffers(chunks: Chunks): Chunks {
  for await (const { buffer, byteOffset, length } of chunks) yield Buffer.from(buffer, byteOffset, length);
}

function writeToStream(stream: Destination, chunks: Chunks): Promise<void> {
  if (stream instanceof WritableStream) return writeToWebStream(stream, chunks);
  if (typeof (stream as Writable)?.write === 'function') return writeToNodeStream(stream as Writable, chunks);
  throw new MungeError('INVALID_OPTION', `The destination is ${show(stream)}. Pass a path or a writable stream.`);
}

/** Writes a file whole or not at all. If the reader of a pipe has gone, it stops quietly. */
export async function writeBytes(destination: Destination, written: Written): Promise<void> {
  const path = pathOf(destination);
  try {
    if (path !== undefined) await writeToPath(path, isGzipPath(path) ? gzip(inOrder(written)) : written);
    else await writeToStream(destination === '-' ? standardOutput() : destination, asBuffers(inOrder(written)));
  } catch (error) {
    if (systemCode(error) === 'EPIPE') return;
    throw isSystemError(error) ? ioFailure('write', path ?? 'the output', error) : error;
  }
}
