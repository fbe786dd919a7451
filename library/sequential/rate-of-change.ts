import {
  defineKernel,
  is,
  type NumberColumn,
  numberColumn,
  saturate,
  setting,
} from '../../src/contract/for-kernels.ts';

interface Change {
  /** How many rows apart the two values of a difference are. */
  periods: number;
  /** How many of the latest differences are averaged. */
  window: number;
}

const changeState = is.shape({ periods: is.integer(1), window: is.integer(1) });

const LONGEST_WINDOW = 10_000;

const lookback = ({ periods, window }: Change): number => periods + window - 1;

/** The first rows, which lack a history, repeat the first result. If no row has one, all are 0. */
function apply({ values }: NumberColumn, change: Change): NumberColumn[] {
  const { periods, window } = change;
  const first = lookback(change);
  const changes = new Float64Array(values.length);
  for (let row = first; row < values.length; row++) {
    // A running sum would round differently according to the row at which a batch began.
    let half = 0;
    for (let at = row - window + 1; at <= row; at++) half += (values[at] / 2 - values[at - periods] / 2) / window;
    changes[row] = saturate(2 * half);
  }
  if (first < changes.length) changes.fill(changes[first], 0, first);
  return [numberColumn(changes)];
}

/** Each value less an earlier one. */
export const rateOfChange = defineKernel({
  input: 'number',
  params: { periods: setting(is.integer(1), 1) },
  state: changeState,
  fit: (_column, { periods }): Change => ({ periods, window: 1 }),
  apply,
  lookback,
});

/** The mean of the latest rows less the mean of as many before them. */
export const smoothedRateOfChange = defineKernel({
  input: 'number',
  params: { periods: setting(is.integer(1, LONGEST_WINDOW), 2) },
  state: changeState,
  fit: (_column, { periods }): Change => ({ periods, window: periods }),
  apply,
  lookback,
});
