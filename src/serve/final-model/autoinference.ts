import { plural } from '../../base/errors.ts';
import { openJournal } from '../../base/journal.ts';
import { isRecord } from '../../base/json.ts';
import { readSettings, type ValuesOf } from '../../base/settings.ts';
import type { Spelled } from '../../base/spellings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { TableInput } from '../../data/table/input.ts';
import type { OutputForm } from '../../data/table/output.ts';
import type { Presenter } from '../../data/table/plain-output.ts';
import { loadDict } from '../load/load-dict.ts';
import { CALL_SETTINGS, CODE_SETTINGS } from '../options/shared.ts';
import { formOf, NOTHING_PREPARED, withCatType } from '../replay/prepared-rows.ts';
import { readEncoded } from './encoded-table.ts';
import { predictLabels } from './label-model.ts';

const { output, pandasoutput, printstatus, logger, randomseed } = CALL_SETTINGS;

const INFERENCE_SETTINGS = { ...CODE_SETTINGS, output, pandasoutput, printstatus, logger, randomseed };

export type InferenceOptions<Form extends OutputForm = OutputForm> = Spelled<
  Omit<ValuesOf<typeof INFERENCE_SETTINGS>, 'output'>
> & { output?: Form };

/** Predicts the encoded labels of rows that are already encoded. `invertLabels` gives the original labels. */
export interface Autoinference<In extends Record<OutputForm, unknown>> {
  <Form extends OutputForm = 'table'>(
    test: TableInput,
    dict: PostprocessDict,
    options?: InferenceOptions<Form>,
  ): In[Form];
  <Form extends OutputForm = 'table'>(
    dict: PostprocessDict,
    test: TableInput,
    options?: InferenceOptions<Form>,
  ): In[Form];
}

const isDict = (value: unknown): boolean => isRecord(value) && typeof value.formatVersion === 'number';

export function infer(first: unknown, second: unknown, options: unknown, presenter: Presenter): unknown {
  const [dict, table] = (isDict(first) ? [first, second] : [second, first]) as [PostprocessDict, TableInput];
  const settings = readSettings(INFERENCE_SETTINGS, options, 'option');
  const loaded = loadDict(dict, settings);
  const journal = openJournal(settings);
  if (settings.randomseed !== false) {
    journal.warn({
      code: 'UNUSED_OPTION',
      message: 'randomseed has no effect here: inference draws nothing at random.',
    });
  }
  const predicted = predictLabels(loaded, readEncoded(table, loaded.dict.finalColumnsTrain));
  journal.info(`Predicted the labels of ${plural(predicted.rowCount, 'row')}.`);
  const { labels } = withCatType({ ...NOTHING_PREPARED, labels: predicted }, loaded.dict);
  return presenter(labels, formOf(settings), loaded.dict.floatprecision, false);
}
