import { compile } from 'mungetree';
import { sealed } from '#src/contract/checksum.js';
import { pinMessages } from '../support/messages.js';
import { viaJson } from '../support/tables.js';
import { smallDict } from './small-table.js';

const KEY = '00112233445566778899aabbccddeeff';

pinMessages(import.meta.url, {
  'text for a dict': () => compile(JSON.stringify(smallDict())),
  'what is no dict': () => compile({ train: [] }),
  'a newer format': () => compile({ ...smallDict(), formatVersion: 99 }),
  'an edited dict': () => compile({ ...smallDict(), floatprecision: 64 }),
  'a state of the wrong shape': () => {
    const dict = viaJson(smallDict());
    dict.features.sources[0].steps[0].state.center = '3';
    return compile(sealed(dict));
  },
  'no key': () => compile(smallDict({ encryptKey: KEY })),
  'the wrong key': () => compile(smallDict({ encryptKey: KEY }), { encryptKey: KEY.replace('0', '1') }),
  'a custom category without its code': () =>
    compile(viaJson(smallDict({ processdict: { nmbr: { customTrain: (values) => values } } }))),
});
