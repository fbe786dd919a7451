import { checkSettings, defaultsOf } from '../../base/settings.ts';
import { checkMlCmnd, ML_CMND } from '../../learn/ml-cmnd.ts';
import type { FitSettings } from './fit-options.ts';

const DEFAULTS: Record<string, unknown> = defaultsOf(ML_CMND);

const isDefault = (name: string, value: unknown): boolean =>
  typeof value === 'object' && value !== null ? Object.keys(value).length === 0 : value === DEFAULTS[name];

/** An `mlCmnd` without the entries that only repeat a default, so that they cannot change the dict. */
export function withoutRestatedDefaults(mlCmnd: FitSettings['mlCmnd']): FitSettings['mlCmnd'] {
  const given = Object.entries(checkSettings(ML_CMND, mlCmnd, 'option', 'mlCmnd'));
  const own = Object.fromEntries(given.filter(([name, value]) => !isDefault(name, value)));
  // Without autoMlType, a learner's parameters would select that learner.
  return checkMlCmnd(own).autoMlType === checkMlCmnd(mlCmnd).autoMlType ? own : mlCmnd;
}
