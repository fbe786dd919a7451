import { show } from '../../base/errors.ts';
import type { Warning } from '../../base/warnings.ts';

/** A warning that quotes no cell. It goes into the dict, which under `privacyEncode` holds nothing of the held-out rows. */
export function withoutCells(warning: Warning): Warning {
  const { code, column, count } = warning;
  const place = column === undefined ? '' : ` in column ${show(column)}`;
  const tally = count === undefined ? '' : `, with a count of ${count}`;
  return {
    ...warning,
    message: `${code}${place}${tally}. privacyEncode keeps the cells out of the dict; postmunge shows them.`,
  };
}
