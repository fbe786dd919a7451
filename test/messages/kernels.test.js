import { pinMessages } from '../support/messages.js';
import { fitSmall } from './small-table.js';

const assign = (category, column, params = {}, options = {}) =>
  fitSmall({ assigncat: { [category]: column }, assignparam: { [category]: { [column]: params } }, ...options });

pinMessages(import.meta.url, {
  'a floor above the cap': () => assign('mnmx', 'size', { floor: 5, cap: 2 }),
  'boundaries that do not rise': () => assign('bkt1', 'size', { buckets: [3, 1] }),
  'too many bins': () => assign('bnwd', 'size', { width: 1e-9 }),
  'three levels in a two-level encoding': () => assign('bnry', 'city'),
  'a level without a number': () => assign('lkup', 'city', { mapping: { Oslo: 1 } }),
  'a parameter without effect': () => assign('text', 'city', { nullActivation: true }),
  'a target encoding without a label': () => assign('trgt', 'city', {}, { labelsColumn: false }),
});
