import { type OutputForms, present } from '../data/table/output.ts';
import { evaluateFeatures } from '../fit/importance/evaluate.ts';
import { type Autoinference, infer } from '../serve/final-model/autoinference.ts';
import { replay } from '../serve/replay/replay.ts';
import type { Postmunge, PostmungeStream } from '../serve/replay/signature.ts';
import { replayStream } from '../serve/replay/stream.ts';
import { reportDrift } from './drift/drift-report.ts';

/** Prepares new rows exactly as the training rows were prepared or, with `inversion`, recovers source columns. */
export const postmunge = ((dict, table, options) =>
  replay(dict, table, options, present, { reportDrift, evaluateFeatures })) as Postmunge<OutputForms>;

/** Prepares batches one at a time. The rows get the same numbers however they are cut into batches. */
export const postmungeStream = ((dict, batches, options) =>
  replayStream(dict, batches, options, present)) as PostmungeStream<OutputForms>;

/** Applies the model that `automodel` trained to rows that `postmunge` has prepared. */
export const autoinference = ((first: unknown, second: unknown, options: unknown) =>
  infer(first, second, options, present)) as Autoinference<OutputForms>;
