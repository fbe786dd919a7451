import { invertLabels, postmunge } from 'mungetree';
import { pinMessages } from '../support/messages.js';
import { fitSmall, smallDict, TABLE } from './small-table.js';

pinMessages(import.meta.url, {
  'a row without a label': () => fitSmall({}, { ...TABLE, sold: TABLE.sold.with(0, null) }),
  'no row with a label': () => fitSmall({}, { ...TABLE, sold: TABLE.sold.map(() => null) }),
  'an unseen class': () => postmunge(smallDict(), [{ size: 1, city: 'Oslo', sold: 'never' }]),
  'a code that is no class': () => postmunge(smallDict(), { sold_lbor: [7] }, { inversion: 'labels' }),
  'scores for too few classes': () => invertLabels(smallDict(), [[0.5, 0.5]]),
  'a dict without labels': () => invertLabels(smallDict({ labelsColumn: false }), [0]),
});
