import { type OutputForms, present } from '../data/table/output.ts';
import { evaluateFeatures } from '../fit/importance/evaluate.ts';
import { type Autoinference, infer } from '../serve/final-model/autoinference.ts';
import { replay } from '../serve/replay/replay.ts';
import type { Postmunge, PostmungeStream } from '../serve/replay/signature.ts';
import { replayStream } from '../serve/replay/stream.ts';
import { reportDrift } from './drift/drift-report.ts';

export const postmunge = ((dict, table, options) =>
  replay(dict, table, options, present, { reportDrift, evaluateFeatures })) as Postmunge<OutputForms>;

export const postmungeStream = ((dict, batches, options) =>
  replayStream(dict, batches, options, present)) as PostmungeStream<OutputForms>;

export const autoinference = ((first: unknown, second: unknown, options: unknown) =>
  infer(first, second, options, present)) as Autoinference<OutputForms>;
