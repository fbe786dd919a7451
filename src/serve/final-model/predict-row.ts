import { readSettings } from '../../base/settings.ts';
import type { Warn } from '../../base/warnings.ts';
import type { Frame } from '../../data/columns/frame.ts';
import type { LoadedDict } from '../load/load-dict.ts';
import { INTERVAL_SETTING } from './intervals.ts';
import { answer, type Label } from './predict.ts';

export interface RowPrediction {
  label: Label;
  /** For a label of classes, in the order of the encoder's `classes`. */
  probabilities?: number[];
  /** For a numeric label, if `interval` was given. */
  lower?: number;
  upper?: number;
}

const ROW_SETTINGS = { interval: INTERVAL_SETTING };

/** What the dict's model says of one row that is already encoded. */
export function answerRow(loaded: LoadedDict, encoded: Frame, options: unknown, warn: Warn): RowPrediction {
  const { interval } = readSettings(ROW_SETTINGS, options, 'option');
  const { labels, probabilities, lower, upper } = answer(loaded, encoded, interval, warn);
  return {
    label: labels[0],
    ...(probabilities && { probabilities: probabilities[0] }),
    ...(lower && upper && { lower: lower[0], upper: upper[0] }),
  };
}
