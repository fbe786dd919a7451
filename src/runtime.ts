// Replay and inversion on plain arrays, for browsers and edge runtimes: no arquero, no Node built-ins, no eval.
import { type Autoinference, infer } from './model/autoinference.ts';
import { replay } from './replay/replay.ts';
import type { Postmunge, PostmungeStream } from './replay/signature.ts';
import { replayStream } from './replay/stream.ts';
import type { OutputForms } from './table/output.ts';
import { presentPlain } from './table/plain-output.ts';

export type { Cell } from './columns/column.ts';
export type { PostprocessDict } from './dict/format.ts';
export { type ErrorCode, MungeError } from './errors.ts';
export type { ColumnImportance, ImportanceBase } from './importance/format.ts';
export { invertLabels, type Labels, type Predictions } from './invert/invert-labels.ts';
export type { InferenceOptions } from './model/autoinference.ts';
export { type CompileOptions, compile, type Encoder } from './replay/compile.ts';
export type { InversionReports, Inverted, Replayed, Reports } from './replay/replay.ts';
export type { PostmungeOptions, StreamOptions } from './replay/signature.ts';
export type { Matrix, TableInput } from './table/input.ts';
export type { Columns, Row } from './table/plain-output.ts';
export type { Warning } from './warnings.ts';

/** Here a table is an object of columns. */
type PlainForms = Omit<OutputForms, 'table'> & { table: OutputForms['columns'] };

export const postmunge = ((dict, table, options) =>
  replay(dict, table, options, presentPlain)) as Postmunge<PlainForms>;

export const postmungeStream = ((dict, batches, options) =>
  replayStream(dict, batches, options, presentPlain)) as PostmungeStream<PlainForms>;

export const autoinference = ((first: unknown, second: unknown, options: unknown) =>
  infer(first, second, options, presentPlain)) as Autoinference<PlainForms>;
