import type { ColumnTable } from 'arquero';
import { toArquero } from '../data/table/output.ts';
import type { ReadOptions } from './options.ts';
import { readFrame } from './read.ts';
import type { Source } from './source.ts';

/** Reads a whole file as an arquero table. Text stays text unless it is exactly how a number prints. */
export const readTable = async (source: Source, options?: ReadOptions): Promise<ColumnTable> =>
  toArquero(await readFrame(source, options));
