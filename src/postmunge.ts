import { reportDrift } from './drift/drift-report.ts';
import { evaluateFeatures } from './importance/evaluate.ts';
import { type Autoinference, infer } from './model/autoinference.ts';
import { replay } from './replay/replay.ts';
import type { Postmunge, PostmungeStream } from './replay/signature.ts';
import { replayStream } from './replay/stream.ts';
import { type OutputForms, present } from './table/output.ts';

export const postmunge = ((dict, table, options) =>
  replay(dict, table, options, present, { reportDrift, evaluateFeatures })) as Postmunge<OutputForms>;

export const postmungeStream = ((dict, batches, options) =>
  replayStream(dict, batches, options, present)) as PostmungeStream<OutputForms>;

export const autoinference = ((first: unknown, second: unknown, options: unknown) =>
  infer(first, second, options, present)) as Autoinference<OutputForms>;
