// The runtime's forms of replay, which return objects of columns where the main entry point returns arquero tables.

import type { OutputForms } from '../data/table/output.ts';
import { presentPlain } from '../data/table/plain-output.ts';
import { type Autoinference, infer } from './final-model/autoinference.ts';
import { replay } from './replay/replay.ts';
import type { Postmunge, PostmungeStream } from './replay/signature.ts';
import { replayStream } from './replay/stream.ts';

/** Here a table is an object of columns. */
type PlainForms = Omit<OutputForms, 'table'> & { table: OutputForms['columns'] };

/** As in `mungetree`, but a table is an object of columns, and there is no drift or importance report. */
export const postmunge = ((dict, table, options) =>
  replay(dict, table, options, presentPlain)) as Postmunge<PlainForms>;

/** As in `mungetree`, but a table is an object of columns. */
export const postmungeStream = ((dict, batches, options) =>
  replayStream(dict, batches, options, presentPlain)) as PostmungeStream<PlainForms>;

/** As in `mungetree`, but a table is an object of columns. */
export const autoinference = ((first: unknown, second: unknown, options: unknown) =>
  infer(first, second, options, presentPlain)) as Autoinference<PlainForms>;
