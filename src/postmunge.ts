import { reportDrift } from './drift/drift-report.ts';
import { replay } from './replay/replay.ts';
import type { Postmunge, PostmungeStream } from './replay/signature.ts';
import { replayStream } from './replay/stream.ts';
import { type OutputForms, present } from './table/output.ts';

export const postmunge = ((dict, table, options) =>
  replay(dict, table, options, present, { reportDrift })) as Postmunge<OutputForms>;

export const postmungeStream = ((dict, batches, options) =>
  replayStream(dict, batches, options, present)) as PostmungeStream<OutputForms>;
