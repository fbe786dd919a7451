import { postmunge } from 'mungetree';
import { pinMessages } from '../support/messages.js';
import { fitSmall, smallDict } from './small-table.js';

pinMessages(import.meta.url, {
  'more components than columns': () => fitSmall({ pcaNComponents: 9 }),
  'nothing to consolidate': () => fitSmall({ binary: ['size'], narwMarker: false }),
  'an unseen combination': () => postmunge(smallDict({ binary: true }), [{ size: null, city: 'Oslo' }]),
  'the inverse of a PCA': () => {
    const { train, postprocessDict } = fitSmall({
      labelsColumn: false,
      assigncat: { lngt: 'city' },
      pcaNComponents: 1,
    });
    return postmunge(postprocessDict, train, { inversion: 'test' });
  },
});
