import type { Spelled } from '../../base/spellings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { TableInput } from '../../data/table/input.ts';
import type { OutputForm } from '../../data/table/output.ts';
import type { AtPrecision, KnownPrecision, Precision } from '../../data/table/precision.ts';
import type { Inversion, ReplaySettings, StreamSettings } from '../options/replay-options.ts';
import type { Inverted, Replayed } from './replay.ts';

/** What each value of `output` gives in an entry point. */
type Forms = Record<OutputForm, unknown>;

/** IDs and recovered columns may hold text, so where a matrix was asked for they come as a table. */
type Mixed<In extends Forms, Form extends OutputForm> = In[Form extends 'matrix' ? 'table' : Form];

export type PostmungeOptions<Form extends OutputForm = OutputForm> = Spelled<Omit<ReplaySettings, 'output'>> & {
  output?: Form;
};

export type StreamOptions<Form extends OutputForm = OutputForm> = Spelled<Omit<StreamSettings, 'output'>> & {
  output?: Form;
};

export interface Postmunge<In extends Forms> {
  /** Recovers source columns from encoded ones. */
  <Form extends OutputForm = 'table', Bits extends Precision = Precision>(
    postprocessDict: PostprocessDict & KnownPrecision<Bits>,
    encoded: TableInput,
    options: PostmungeOptions<Form> & { inversion: Inversion },
  ): Inverted<Mixed<In, Form>>;
  /** Prepares new rows, as one table. */
  <Form extends OutputForm = 'table', Bits extends Precision = Precision>(
    postprocessDict: PostprocessDict & KnownPrecision<Bits>,
    dfTest: TableInput,
    options: PostmungeOptions<Form> & { returnedsets: Exclude<ReplaySettings['returnedsets'], true> },
  ): AtPrecision<In[Form], Bits>;
  /** Prepares new rows exactly as the training rows were prepared. */
  <Form extends OutputForm = 'table', Bits extends Precision = Precision>(
    postprocessDict: PostprocessDict & KnownPrecision<Bits>,
    dfTest: TableInput,
    options?: PostmungeOptions<Form>,
  ): Replayed<AtPrecision<In[Form], Bits>, Mixed<In, Form>>;
}

/** Prepares batches one at a time. The rows get the same numbers however they are cut into batches. */
export type PostmungeStream<In extends Forms> = <Form extends OutputForm = 'table', Bits extends Precision = Precision>(
  postprocessDict: PostprocessDict & KnownPrecision<Bits>,
  batches: AsyncIterable<TableInput> | Iterable<TableInput>,
  options?: StreamOptions<Form>,
) => AsyncGenerator<Replayed<AtPrecision<In[Form], Bits>, Mixed<In, Form>>, void, void>;
