import { createReadStream } from 'node:fs';
import { type FileHandle, mkdtemp, open, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Option } from 'commander';
import { plural } from '../base/errors.ts';
import { collectWarnings, ignoreWarning } from '../base/warnings.ts';
import { matchHeaders } from '../data/table/headers.ts';
import type { FitSettings } from '../fit/options/fit-options.ts';
import { ioFailure } from '../io/file-errors.ts';
import type { ReadOptions } from '../io/options.ts';
import { type CompletedSample, withRareLevels } from '../io/rare-levels.ts';
import { openTable } from '../io/read.ts';
import { sampleTable } from '../io/sample.ts';
import { type Source, sourceName } from '../io/source.ts';
import type { FitOptions } from './fit-flags.ts';
import { wholeNumber } from './input.ts';

const SAMPLE_ROWS = 1_000_000;
const SAMPLE_CELLS = 20_000_000;

export const sampleOption = (): Option =>
  new Option('--sample-rows <n>', `the most rows to fit on (default: ${SAMPLE_ROWS}, fewer if wide)`).argParser(
    wholeNumber(1),
  );

export function sampleNote({ frame, totalRows, chosenRows }: CompletedSample, seed: number): string {
  const chosen = chosenRows > 0 ? ` It has ${plural(chosenRows, 'row')} chosen for a rare class or level.` : '';
  return `Fitting on a random sample of ${frame.rowCount} of the ${totalRows} rows, with seed ${seed}.${chosen} --sample-rows sets its size.`;
}

/** The rows to fit on, with the means to read the whole file again if they are only a sample. */
export interface TrainingRows extends CompletedSample {
  name: string;
  options: ReadOptions;
  /** The options of the fit, with each column named as the file spells it. */
  fitOptions: FitOptions;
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

const COLUMN_OPTIONS = ['labelsColumn', 'trainIdColumn', 'ignore', 'groupColumn', 'timeColumn'] as const;

/** Finds the columns that the options name as `apply` finds a dict's, whatever their letter case. */
function withHeaders(options: FitOptions, headers: readonly string[]): FitOptions {
  const respelled = (given: unknown): unknown => {
    if (Array.isArray(given)) return given.map(respelled);
    return typeof given === 'string' ? matchHeaders([given], new Set(headers))[0] : given;
  };
  const named = COLUMN_OPTIONS.filter((name) => name in options).map((name) => [name, respelled(options[name])]);
  return { ...options, ...Object.fromEntries(named) };
}

export interface Sampling {
  sampleRows?: number;
  fitOptions: FitOptions;
  /** The command's own reading of its options, whose defaults decide which columns are encoded by their levels. */
  settingsOf(options: FitOptions): FitSettings;
}

/** Reads a whole file or, of one with more than `sampleRows` rows, a seeded sample that misses no class or level. */
export async function readTrainingRows(path: string, options: ReadOptions, sampling: Sampling): Promise<TrainingRows> {
  const isPipe = path === '-' || (await stat(path).catch(() => undefined))?.isFIFO();
  const copy = isPipe ? await spool(path) : undefined;
  const again = (): Source => (copy ? chunksOf(copy) : path);
  const close = async (): Promise<void> => copy?.close();
  const name = sourceName(path);
  const { sampleRows, settingsOf } = sampling;
  const seed = sampling.fitOptions.randomseed;
  try {
    const sizeFor = (width: number): number => sampleRows ?? Math.min(SAMPLE_ROWS, Math.ceil(SAMPLE_CELLS / width));
    const drawn = await sampleTable(await openTable(again(), options, name), sizeFor, seed);
    const fitOptions = withHeaders(sampling.fitOptions, drawn.frame.names);
    const rows = { ...drawn, chosenRows: 0, name, options, fitOptions, again, close };
    if (drawn.frame.rowCount === drawn.totalRows) return rows;
    // Imported here, so that the other commands start without the registry.
    const { levelledColumns } = await import('../fit/levelled-columns.ts');
    const columns = levelledColumns(drawn.frame, settingsOf(fitOptions), seed);
    if (columns.names.length === 0) return rows;
    // The file's own warnings were given when the sample was drawn.
    const file = await openTable(again(), { ...options, onWarning: ignoreWarning }, name);
    const warn = options.strict ? collectWarnings(true).warn : (options.onWarning ?? ignoreWarning);
    return { ...rows, ...(await withRareLevels(drawn, file, columns, { seed, warn })) };
  } catch (error) {
    await close();
    throw error;
  }
}
