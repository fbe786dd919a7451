import { is, setting, type ValuesOf } from '../../base/settings.ts';
import type { Spelled } from '../../base/spellings.ts';
import { CALL_SETTINGS, CODE_SETTINGS, CONVENTION_SETTINGS, objectOf } from './shared.ts';

const inversion = is.either(
  is.oneOf(false, 'test', 'labels', 'denselabels'),
  is.listOf(is.text),
  objectOf<{ via: string } | ReadonlySet<string>>(),
);

/** The options that hold for a stream as for one batch. */
export const STREAM_SETTINGS = {
  ...CODE_SETTINGS,
  ...CONVENTION_SETTINGS,
  output: CALL_SETTINGS.output,
  pandasoutput: CALL_SETTINGS.pandasoutput,
  printstatus: CALL_SETTINGS.printstatus,
  logger: CALL_SETTINGS.logger,
  randomseed: CALL_SETTINGS.randomseed,
  testIdColumn: CALL_SETTINGS.testIdColumn,
  traindata: setting(
    is.oneOf(false, true, 'train_no_noise', 'test_no_noise'),
    false,
    'Whether the rows get the noise and smoothing of training rows.',
  ),
};

export const REPLAY_SETTINGS = {
  ...CALL_SETTINGS,
  ...STREAM_SETTINGS,
  inversion: setting(inversion, false, 'Recovers source columns from encoded ones, in place of encoding.'),
  shuffletrain: setting(is.boolean, false, 'Shuffles the rows.'),
  duplRows: setting(is.boolean, false, 'Keeps only the first of rows with equal features.'),
  trainLabelFreqLevel: setting(is.boolean, false, 'Oversamples the rarer classes.'),
  featureeval: setting(is.boolean, false, 'Measures the importance of each feature on these rows.'),
  driftreport: setting(
    is.oneOf(false, true, 'efficient', 'report_effic', 'report_full'),
    false,
    'Compares the rows with the training rows.',
  ),
  returnedsets: setting(
    is.oneOf(true, false, 'test_ID', 'test_labels', 'test_ID_labels'),
    true,
    'Returns one table: the features, with the IDs or labels named.',
  ),
};

export type StreamSettings = ValuesOf<typeof STREAM_SETTINGS>;
export type ReplaySettings = ValuesOf<typeof REPLAY_SETTINGS>;
export type Inversion = Exclude<ReplaySettings['inversion'], false>;
export type CodeOptions = Spelled<ValuesOf<typeof CODE_SETTINGS>>;
