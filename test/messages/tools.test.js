import { autoClean } from 'mungetree/clean';
import { CategoricalEncoder } from 'mungetree/encoder';
import { ConversionProfile } from 'mungetree/profile';
import { pinMessages } from '../support/messages.js';
import { TABLE } from './small-table.js';

pinMessages(import.meta.url, {
  'cleaning with an unknown mode': () => autoClean(TABLE, { mode: 'automatic' }),
  'an encoder that was never fitted': () => new CategoricalEncoder().transform(TABLE),
  'a profile that was never fitted': () => new ConversionProfile().transform(TABLE),
});
