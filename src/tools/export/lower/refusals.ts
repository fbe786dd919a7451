import { MungeError, show } from '../../../base/errors.ts';

/** Why a part of a dict cannot be exported, and the way round. */
export interface Refusal {
  column?: string;
  category?: string;
  reason: string;
}

export const REASONS = {
  sequential: 'It reads earlier rows. Compute that with a window function first, and fit on the result.',
  neighbours:
    'Its gaps are filled from neighbouring rows. Fit with ML infill, or give it a constant such as modeinfill in assigninfill.',
  random:
    'It draws random numbers for new rows, or reads other rows. Set testnoise to false, or assign another category.',
  injected: 'assignnan injects gaps into it at random. Fit without injections.',
  code: 'Its function over numbers is JavaScript. Compute it first and fit on the result, or assign a built-in category.',
  unlisted: 'Its values cannot all be listed. Assign a numeric category, or bin it first.',
  needsData: 'The dict encodes its levels without listing them. Pass a table that holds them, as data (--data).',
  noFeatures: 'It returns no features.',
  notNumbers: 'It gives text or dates, and not numbers. Assign a category that encodes it, or make it an ID column.',
};

/** One error for all of them, so that a user need not meet them one by one. */
export function notExportable(refusals: readonly Refusal[]): MungeError {
  if (refusals.length === 1) {
    const [{ column, category, reason }] = refusals;
    return new MungeError('NOT_EXPORTABLE', `The dict cannot be exported. ${reason}`, { column, category });
  }
  const places = new Map<string, string[]>();
  for (const { column, category, reason } of refusals) {
    const place = column === undefined ? [] : [category ? `${show(column)} (${category})` : show(column)];
    places.set(reason, [...(places.get(reason) ?? []), ...place]);
  }
  const sentences = [...places].map(([reason, all]) =>
    all.length > 0 ? `In column ${all.join(', ')}: ${reason}` : reason,
  );
  return new MungeError('NOT_EXPORTABLE', `The dict cannot be exported. ${sentences.join(' ')}`);
}
