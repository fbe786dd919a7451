import {
  asNumbers,
  countBelow,
  defineKernel,
  is,
  LIMITS,
  numberColumn,
  oncePer,
  partWay,
  saturate,
  setting,
  shareOfWay,
} from '../../src/contract/for-kernels.ts';
import { cutsBelow, type Lowering } from '../../src/contract/lowering.ts';
import { everyBin, strongest } from './binning.ts';
import { boundaries, statedCuts } from './buckets.ts';
import { type Cuts, cutTypes } from './cuts.ts';
import { quantileCuts } from './equal-population.ts';

const ELSEWHERE = -1;

/** For each bin, the values that become 0 and 1. The two tails run outward, from their cut to the training extreme. */
const spansOf = oncePer(({ cuts, min, max }: Cuts) =>
  everyBin(cuts.length + 1).map((bin) => {
    const [from, to] = bin === 0 ? [cuts[0] ?? max, min] : [cuts[bin - 1], cuts[bin] ?? max];
    const unit = Math.max(1, Math.abs(from));
    const isFlat = from === to || cuts.length === 0;
    return { from, to: isFlat ? saturate(from + (bin === 0 ? -unit : unit)) : to };
  }),
);

/** A column for each bin, with a value's place within its own bin and -1 in all the others. */
export const tailBins = defineKernel({
  input: 'number',
  params: {
    bincount: setting(is.integer(2, LIMITS.transformWidth), 9),
    buckets: setting(is.falseOr(boundaries), false),
  },
  state: is.shape(cutTypes),
  fit: ({ values }, { bincount, buckets }) => (buckets ? statedCuts(values, buckets) : quantileCuts(values, bincount)),
  names: (bins, { stem }) => spansOf(bins).map((_, bin) => `${stem}_${bin}`),
  apply({ values }, bins) {
    const spans = spansOf(bins);
    const outputs = spans.map(() => new Float64Array(values.length).fill(ELSEWHERE));
    for (let row = 0; row < values.length; row++) {
      if (Number.isNaN(values[row])) continue;
      const bin = countBelow(bins.cuts, values[row]);
      outputs[bin][row] = shareOfWay(values[row], spans[bin].from, spans[bin].to) + 0;
    }
    return outputs.map(numberColumn);
  },
  invert(columns, bins) {
    const spans = spansOf(bins);
    const shares = columns.map((column) => asNumbers(column).values);
    const distances = shares.map((values) => values.map((share) => Math.abs(share - ELSEWHERE)));
    return numberColumn(
      strongest(distances, 0).values.map((bin, row) =>
        Number.isNaN(bin) ? bin : partWay(shares[bin][row], spans[bin].from, spans[bin].to),
      ),
    );
  },
  // In a tail that training never reached, places are negative, and one of them is -1.
  lossless: ({ cuts, min, max }) => cuts.every((cut) => cut >= min && cut <= max),
});

export const tailBinsLowering: Lowering<Cuts> = {
  apply(x, bins) {
    const bin = cutsBelow(bins.cuts, x);
    return spansOf(bins).map(({ from, to }, each) =>
      bin.equals(each).choose(
        x
          .over(2)
          .minus(from / 2)
          .over(to / 2 - from / 2),
        ELSEWHERE,
      ),
    );
  },
};
