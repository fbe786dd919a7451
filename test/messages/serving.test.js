import { compile, postmunge } from 'mungetree';
import { pinMessages } from '../support/messages.js';
import { smallDict } from './small-table.js';

function encode(row) {
  const warnings = [];
  compile(smallDict(), { onWarning: (warning) => warnings.push(warning) }).encode(row);
  return warnings;
}

pinMessages(import.meta.url, {
  'an absent feature': () => postmunge(smallDict(), { size: [1], town: ['Oslo'] }),
  'an unseen level': () => postmunge(smallDict(), [{ size: 1, city: 'Kyiv' }]),
  'an unseen level under strict': () => postmunge(smallDict(), [{ size: 1, city: 'Kyiv' }], { strict: true }),
  'an inversion without its columns': () => postmunge(smallDict(), { size: [1] }, { inversion: 'test' }),
  'what is no row': () => encode('Oslo'),
  'an empty row': () => encode({}),
  'a misspelt key': () => encode({ size: 1, citty: 'Oslo' }),
});
