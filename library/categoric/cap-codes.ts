import { asNumbers, defineKernel, is, mapNumbers, setting, summarize } from '../../src/contract/for-kernels.ts';
import type { Lowering } from '../../src/contract/lowering.ts';

/** Pools the rare end of an ordinal encoding that is sorted by frequency, and has 0 for gaps. */
export const capCodes = defineKernel({
  input: 'number',
  params: {
    maxbincount: setting(is.falseOr(is.integer(1)), false),
    minentrycount: setting(is.falseOr(is.integer(0)), false),
    minentryratio: setting(is.falseOr(is.number(0, 1)), false),
  },
  state: is.shape({ cap: is.number(), isComplete: is.boolean }),
  fit({ values }, { maxbincount, minentrycount, minentryratio }) {
    const counts = new Map<number, number>();
    for (let i = 0; i < values.length; i++) if (values[i] > 0) counts.set(values[i], (counts.get(values[i]) ?? 0) + 1);
    const { max } = summarize(values);
    let cap = Math.min(max, maxbincount || max);
    for (const [code, count] of counts) {
      if (count < (minentrycount || 0) || count / values.length < (minentryratio || 0)) cap = Math.min(cap, code);
    }
    return { cap, isComplete: cap === max };
  },
  apply: (column, { cap }) => [mapNumbers(column, (code) => Math.min(code, cap))],
  invert: ([column], { cap }) =>
    mapNumbers(asNumbers(column), (score) => (score >= -0.5 && score < cap + 0.5 ? Math.round(score) + 0 : Number.NaN)),
  lossless: ({ isComplete }) => isComplete,
  codeCount: ({ cap }) => Math.max(0, Math.ceil(cap)) + 1,
});

export const capCodesLowering: Lowering<{ cap: number }> = { apply: (code, { cap }) => [code.clamp(-Infinity, cap)] };
