import type { ColumnTable } from 'arquero';
import { toArquero } from '../table/output.ts';
import type { ReadOptions } from './options.ts';
import { readFrame } from './read.ts';
import type { Source } from './source.ts';

export type { Frame } from '../columns/frame.ts';
export type { ColumnType } from './column-types.ts';
export type { Destination } from './destination.ts';
export { readDict, writeDict } from './dict-file.ts';
export type { ReadFormat, ReadOptions, WriteFormat, WriteOptions } from './options.ts';
export { readBatches, readFrame } from './read.ts';
export type { Source } from './source.ts';
export { type WritableTable, writeBatches, writeTable } from './write.ts';

/** Reads a whole file as an arquero table. Text stays text unless it is exactly how a number prints. */
export const readTable = async (source: Source, options?: ReadOptions): Promise<ColumnTable> =>
  toArquero(await readFrame(source, options));
