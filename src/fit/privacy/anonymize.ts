import { MungeError, show } from '../../base/errors.ts';
import { permutation, type Random } from '../../base/random.ts';
import type { Warn } from '../../base/warnings.ts';
import type { PostprocessDict, SidePlan } from '../../contract/dict-format.ts';
import type { FitSettings } from '../options/fit-options.ts';

/** The settings that follow from `privacyEncode`. Features that join an earlier dict take its mode. */
export function withPrivacy(settings: FitSettings, warn: Warn): FitSettings {
  const { ppdAppend, privacyEncode: asked } = settings;
  const privacyEncode = ppdAppend ? (ppdAppend.privacyEncode ?? false) : asked;
  if (asked && asked !== privacyEncode) {
    throw new MungeError(
      'INVALID_OPTION',
      `privacyEncode is ${show(asked)}, but the dict in ppdAppend was fitted with ${show(privacyEncode)}. Use one mode for both.`,
    );
  }
  if (privacyEncode && settings.origHeaders) {
    warn({ code: 'UNUSED_OPTION', message: 'origHeaders has no effect, since privacyEncode hides the names.' });
  }
  return {
    ...settings,
    privacyEncode,
    origHeaders: settings.origHeaders && !privacyEncode,
    shuffletrain: privacyEncode === 'private' ? 'traintest' : settings.shuffletrain,
  };
}

/** Shuffles the returned columns of each plan, and names them 0, 1, 2 and so on, passing over the names `taken`. */
export function anonymize(plans: readonly SidePlan[], taken: readonly string[], random: Random): void {
  const isTaken = new Set(taken);
  let next = 0;
  for (const plan of plans) {
    plan.columns = Array.from(permutation(plan.columns.length, random), (position) => {
      while (isTaken.has(String(next))) next++;
      return { ...plan.columns[position], name: String(next++) };
    });
  }
}

/** Under `privacyEncode`, a dict does not list which source each returned column came from. */
export const withoutColumnMap = (dict: PostprocessDict): PostprocessDict =>
  dict.privacyEncode ? { ...dict, columnMap: {} } : dict;
