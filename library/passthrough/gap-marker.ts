import { defineKernel, flagColumn, is } from '../../src/contract/for-kernels.ts';
import type { Lowering } from '../../src/contract/lowering.ts';

/** Marks the rows in which the source column had a gap, whatever has filled them since. */
export const gapMarker = defineKernel({
  input: 'set',
  params: {},
  state: is.shape({}),
  fit: () => ({}),
  apply: (_columns, _state, { gaps }) => [flagColumn(gaps)],
});

export const gapMarkerLowering: Lowering<unknown, unknown> = {
  apply: (_inputs, _state, gaps) => [gaps.asNumber()],
  readsGaps: true,
};
