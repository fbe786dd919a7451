import { readDict, writeTable } from 'mungetree/io';
import { readCells, readText, scratch } from '../support/files.js';
import { pinMessages } from '../support/messages.js';
import { fit, replay } from '../support/tables.js';

pinMessages(import.meta.url, {
  'an absent file': () => readCells(scratch('absent.csv')),
  'an empty file': () => readCells(scratch('empty.csv', '')),
  'a header given twice': () => readText('size,size\n1,2\n'),
  'a column without a name': () => readText('size,,city\n1,2,Oslo\n'),
  'a row with too many cells': () => readText('size,city\n1,Oslo\n2,Lima\n3,Pune,extra\n'),
  'a quote that is never closed': () => readText('size,city\n1,"Oslo\n2,Lima\n'),
  'text that is not UTF-8': () => readCells(Buffer.from('size,city\n1,Málaga\n', 'latin1')),
  'JSON that is cut short': () => readCells(scratch('rows.json', '[{"size": 1}, {"si')),
  'Parquet that is cut short': () => readCells(scratch('rows.parquet', 'PAR1 and no more')),
  'JSON with two tables': () => readText('{"train": [{"size": 1}], "test": [{"size": 2}]}'),
  'JSON that may be keyed by row or by column': () => readText('{"a": {"x": 1, "y": 2}, "b": {"x": 3, "y": 4}}'),
  'a saved index': () => fit({ 'Unnamed: 0': [0, 1, 2], size: [1, 2, 4] }).dict,
  'bare milliseconds for durations': () => replay(fit({ wait: ['PT1M', 'PT2M', 'PT5M'] }).dict, { wait: [60_000] }),
  'an unknown extension to write': () => writeTable(scratch('rows.doc'), { size: [1] }),
  'a dict that is not JSON': () => readDict(scratch('model.json', 'size,city')),
});
