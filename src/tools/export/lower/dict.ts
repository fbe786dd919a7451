import type { Warn, Warning } from '../../../base/warnings.ts';
import { type TableInput, toFrame } from '../../../data/table/input.ts';
import type { LoadedDict } from '../../../serve/load/load-dict.ts';
import { neededColumns } from '../../../serve/replay/intake.ts';
import type { Program } from '../program.ts';
import { lowerFeatures, numbersIn } from './features.ts';
import { lowerLabel } from './label.ts';
import { notExportable, REASONS, type Refusal } from './refusals.ts';

interface Request {
  data?: TableInput;
  /** Whether the target can return a column of text or dates as it came. */
  passesColumns: boolean;
  warn: Warn;
}

function warnOfSettings({ dict }: LoadedDict, warn: Warn): void {
  if (dict.catType)
    warn({
      code: 'CHANGED_TYPE',
      message: 'The export gives categoric codes as numbers, where catType makes them text.',
    });
  if (dict.privacyEncode) {
    const order = dict.privacyEncode === 'private' ? ' It also leaves the rows in their order.' : '';
    const message = `The export shows the levels and how each feature is made, which privacyEncode hides. Guard it as you would the dict.${order}`;
    warn({ code: 'NOT_PRIVATE', message });
  }
}

/** Lowers a dict, or throws one error that lists all that stands in the way. */
export function lowerDict(loaded: LoadedDict, { data, passesColumns, warn }: Request): Program {
  const refusals = new Map<string, Refusal>();
  const warnings: Warning[] = [];
  const findings = {
    // A column's last reason is the one that no other remedy would leave standing.
    refuse: (refusal: Refusal) => void refusals.set(refusal.column ?? refusal.reason, refusal),
    warn: (warning: Warning) => void warnings.push(warning),
  };
  const frame = data && toFrame(data, { only: new Set(neededColumns(loaded.features)) });
  const program = lowerFeatures(loaded.features, frame, findings);
  if (program.features.length === 0) findings.refuse({ reason: REASONS.noFeatures });
  if (!passesColumns) for (const { value } of program.features) numbersIn(value, findings);
  const { finalModel } = loaded.dict;
  const label = finalModel && lowerLabel(loaded, finalModel, program.features, findings);
  if (refusals.size > 0) throw notExportable([...refusals.values()]);
  warnings.forEach(warn);
  warnOfSettings(loaded, warn);
  return {
    ...program,
    label,
    stages: [...program.stages, { name: 'predict', values: label ? [{ name: 'model', value: label.value }] : [] }],
  };
}
