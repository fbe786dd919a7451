// `fit --train-model`

import { MungeError } from '../base/errors.ts';
import type { PostprocessDict } from '../contract/dict-format.ts';
import { frameOf } from '../data/table/output-table.ts';
import type { AutomungeResult } from '../fit/automunge.ts';
import type { FitSettings } from '../fit/options/fit-options.ts';
import type { Reporter } from './reporter.ts';

/** Refuses, before any work is done, a model that could not be trained or would not be kept. */
export function checkTrainable(
  path: string | undefined,
  { labelsColumn, featureselection }: Partial<FitSettings>,
): void {
  const refusal = (need: string): MungeError => new MungeError('INVALID_OPTION', `--train-model needs ${need}.`);
  if (path === undefined) throw refusal('a file to save the model in. Pass --model');
  if (labelsColumn === undefined || labelsColumn === false) throw refusal('a label to predict. Pass --label');
  if (featureselection === 'report') throw refusal('rows, and featureselection: report prepares none. Set it to true');
}

/** The fit's dict with a model of its labels, from the learner that the configuration names. */
export async function withFinalModel(
  { train, labels, postprocessDict }: AutomungeResult<'sheet'>,
  { mlCmnd, threads, encryptKey, strict, printstatus }: Partial<FitSettings>,
  reporter: Reporter,
): Promise<PostprocessDict> {
  const { automodel } = await import('../fit/final-model/automodel.ts');
  return automodel(frameOf(train), frameOf(labels), postprocessDict, {
    mlCmnd,
    threads,
    encryptKey: encryptKey as string | undefined,
    strict,
    printstatus,
    onProgress: reporter.onProgress,
  });
}
