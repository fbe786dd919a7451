import { automunge, postmunge } from 'mungetree';
import { pinMessages } from '../support/messages.js';
import { repeat } from '../support/tables.js';
import { fitSmall, smallDict, TABLE } from './small-table.js';

pinMessages(import.meta.url, {
  'what is no table': () => automunge('train.csv'),
  'a table without rows': () => automunge({ size: [] }),
  'columns of two lengths': () => automunge({ size: [1, 2, 3], city: ['Oslo'] }),
  'an empty column': () => fitSmall({}, { ...TABLE, note: TABLE.size.map(() => null) }),
  'a day and a month that no cell tells apart': () =>
    fitSmall({}, { day: repeat(['03/05/2022', '04/06/2022', '01/02/2023']) }),
  'a mark that may be decimal': () => fitSmall({}, { price: repeat(['1,250', '3,500', '7,125']) }),
  'a word among numbers': () => postmunge(smallDict(), [{ size: 'pending', city: 'Oslo' }]),
});
