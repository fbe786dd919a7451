import { pinMessages } from '../support/messages.js';
import { fitSmall } from './small-table.js';

pinMessages(import.meta.url, {
  'a misspelt option': () => fitSmall({ mlInfil: false }),
  "another tool's name for an option": () => fitSmall({ target: 'sold' }),
  'an option in two spellings': () => fitSmall({ ml_infill: true }),
  'a value of the wrong type': () => fitSmall({ valpercent: 20 }),
  'options that contradict each other': () => fitSmall({ preset: 'adaptive', powertransform: true }),
  'a misspelt label': () => fitSmall({ labelsColumn: 'sodl' }),
  'a misspelt category': () => fitSmall({ assigncat: { mnmxx: 'size' } }),
  'a column assigned twice': () => fitSmall({ assigncat: { nmbr: 'size', mnmx: 'size' } }),
  'a misspelt parameter': () => fitSmall({ assignparam: { nmbr: { size: { kap: 3 } } } }),
  'a parameter that no step takes': () => fitSmall({ assignparam: { mnmx: { size: { cap: 3 } } } }),
  'a family tree without end': () => fitSmall({ transformdict: { nmbr: { parents: ['nmbr'], children: ['nmbr'] } } }),
});
