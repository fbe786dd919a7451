import { createReadStream } from 'node:fs';
import { type FileHandle, mkdtemp, open, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Option } from 'commander';
import { ioFailure } from '../io/file-errors.ts';
import type { ReadOptions } from '../io/options.ts';
import { openTable } from '../io/read.ts';
import { type Sample, sampleTable } from '../io/sample.ts';
import { type Source, sourceName } from '../io/source.ts';
import { wholeNumber } from './input.ts';

const SAMPLE_ROWS = 1_000_000;
const SAMPLE_CELLS = 20_000_000;

export const sampleOption = (): Option =>
  new Option('--sample-rows <n>', `the most rows to fit on (default: ${SAMPLE_ROWS}, fewer if wide)`).argParser(
    wholeNumber(1),
  );

export const sampleNote = ({ frame, totalRows }: Sample, seed: number): string =>
  `Fitting on a random sample of ${frame.rowCount} of the ${totalRows} rows, with seed ${seed}. --sample-rows sets its size.`;

/** The rows to fit on, with the means to read the whole file again if they are only a sample. */
export interface TrainingRows extends Sample {
  name: string;
  options: ReadOptions;
  again(): Source;
  close(): Promise<void>;
}

/** Copies what can be read only once into a file that has no name, so that nothing outlives the process. */
async function spool(path: string): Promise<FileHandle> {
  try {
    const folder = await mkdtemp(join(tmpdir(), 'mungetree-'));
    const file = await open(join(folder, 'input'), 'w+');
    await rm(folder, { recursive: true });
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) await file.writeFile(chunk);
    return file;
  } catch (error) {
    throw ioFailure('write', `a copy of the input in ${tmpdir()}`, error);
  }
}

async function* chunksOf(file: FileHandle): AsyncGenerator<Uint8Array> {
  for (let position = 0; ; ) {
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(2 ** 20), position });
    if (bytesRead === 0) return;
    position += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

/** Reads a whole file, or a seeded sample of one with more than `sampleRows` rows. */
export async function readTrainingRows(
  path: string,
  options: ReadOptions,
  { sampleRows, seed }: { sampleRows?: number; seed: number },
): Promise<TrainingRows> {
  const isPipe = path === '-' || (await stat(path).catch(() => undefined))?.isFIFO();
  const copy = isPipe ? await spool(path) : undefined;
  const again = (): Source => (copy ? chunksOf(copy) : path);
  const close = async (): Promise<void> => copy?.close();
  const name = sourceName(path);
  try {
    const file = await openTable(again(), options, name);
    const sizeFor = (width: number): number => sampleRows ?? Math.min(SAMPLE_ROWS, Math.ceil(SAMPLE_CELLS / width));
    return { ...(await sampleTable(file, sizeFor, seed)), name, options, again, close };
  } catch (error) {
    await close();
    throw error;
  }
}
