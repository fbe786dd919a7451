import { asNumbers, defineKernel, GAP, is, numberColumn, setting } from '../../src/contract/for-kernels.ts';
import { layOutCodes, readCodes } from './code-layout.ts';

interface Smoothing {
  activation: number;
  testsmooth: boolean;
  /** How often each column was active in training, or `null` to share the remainder evenly. */
  counts: number[] | null;
}

/** Float32 keeps about seven digits of what a row without a level was given. */
const TOLERANCE = 1e-6;

const evenShare = (activation: number, width: number): number => (1 - activation) / (width - 1);

/** Label smoothing: lowers the 1 of a one-hot set, and shares what it lost among the other columns. */
export const smoothLabels = defineKernel({
  input: 'set',
  params: {
    activation: setting(is.number(0.5, 1), 0.9),
    lsFit: setting(is.boolean, false),
    testsmooth: setting(is.boolean, false),
  },
  state: is.shape({ activation: is.number(), testsmooth: is.boolean, counts: is.nullOr(is.numbers) }),
  fit(columns, { activation, lsFit, testsmooth }): Smoothing {
    if (!lsFit) return { activation, testsmooth, counts: null };
    const counts = columns.map(() => 0);
    for (const code of readCodes(columns, 'oneHot', columns.length)) if (code !== GAP) counts[code]++;
    return { activation, testsmooth, counts };
  },
  inputCount: ({ counts }) => counts?.length,
  names: (_state, { inputs, suffix }) => inputs.map((input) => `${input}_${suffix}`),
  apply(columns, { activation, testsmooth, counts }, { role }) {
    if (columns.length < 2 || (role === 'test' && !testsmooth)) return columns.map(asNumbers);
    const active = readCodes(columns, 'oneHot', columns.length);
    const even = evenShare(activation, columns.length);
    const total = counts?.reduce((sum, count) => sum + count, 0) ?? 0;
    return columns.map((_, position) => {
      const values = new Float64Array(active.length);
      for (let i = 0; i < values.length; i++) {
        const code = active[i];
        if (code === position) values[i] = activation;
        else if (counts === null || counts[code] === total) values[i] = even;
        else if (code !== GAP) values[i] = ((1 - activation) * counts[position]) / (total - counts[code]);
      }
      return numberColumn(values);
    });
  },
  invert(columns, { activation }) {
    const codes = readCodes(columns, 'oneHot', columns.length);
    const scores = columns.map((column) => asNumbers(column).values);
    const even = evenShare(activation, columns.length);
    // A gap was given the even share in every column, so its largest score names no level.
    for (let i = 0; i < codes.length; i++) {
      if (codes[i] !== GAP && activation > even && Math.abs(scores[codes[i]][i] - even) <= TOLERANCE * even) {
        codes[i] = GAP;
      }
    }
    return layOutCodes(codes, 'oneHot', columns.length);
  },
  lossless: true,
});
