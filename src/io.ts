/// <reference types="node" preserve="true" />
export type { Frame } from './data/columns/frame.ts';
export type { ColumnType } from './io/column-types.ts';
export type { Destination } from './io/destination.ts';
export { readDict, writeDict } from './io/dict-file.ts';
export type { ReadFormat, ReadOptions, WriteFormat, WriteOptions } from './io/options.ts';
export { readBatches, readFrame } from './io/read.ts';
export { readTable } from './io/read-table.ts';
export type { Source } from './io/source.ts';
export { type WritableTable, writeBatches, writeTable } from './io/write.ts';
