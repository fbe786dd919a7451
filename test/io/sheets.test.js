import { readFileSync } from 'node:fs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertRejects, fixture, readCells, readText, scratch } from '../support/files.js';

const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));

/** A workbook with a change to the XML of its sheet. */
function edited(name, change) {
  const parts = unzipSync(readFileSync(fixture(`kinds/${name}`)));
  const path = 'xl/worksheets/sheet1.xml';
  return zipSync({ ...parts, [path]: strToU8(change(strFromU8(parts[path]))) });
}

test('a level that is merged down is in each of its rows, in any batch', async () => {
  for (const batchRows of [1, 100]) {
    const { columns } = await readCells(fixture('kinds/merged.xlsx'), { batchRows });
    assert.equal(columns[0], ['north', 'north', 'north', 'south', null]);
  }
});

test('times keep their milliseconds, and elapsed time is seconds', async () => {
  const { columns } = await readCells(fixture('kinds/detail.xlsx'));
  assert.equal(columns.flat(), ['09:30:01.250', 36.25 * 3600, new Date('2024-03-15T10:00:00.007Z')]);
});

test('a cell with a value and an inline string, or a line break in its XML, is what the sheet shows', async () => {
  const cell = '<c r="A5" t="inlineStr">\r\n<v>0</v>\r\n<is><t>two\r\nlines</t></is></c>';
  const book = edited('merged.xlsx', (xml) => xml.replace(/<c r="A5".*?<\/c>/, cell));
  assert.is((await readText(book)).columns[0][3], 'two\nlines');
});

test('a merge that claims the whole sheet adds no rows', async () => {
  const book = edited('merged.xlsx', (xml) => xml.replace('A2:A4', 'A2:A99999999999'));
  assert.is((await readText(book)).columns[0].length, 5);
});

test('text under the name of a workbook is read, and markup is refused by name', async () => {
  for (const name of ['export.xls', 'export.xlsx']) {
    assert.equal((await readCells(scratch(name, 'n\ttown\n1\tOslo\n'))).names, ['n', 'town']);
    const pages = [
      '<html>\n<body>\n<table>',
      '<h1>Sales</h1>\n<table>\n<tr><td>1',
      '<?xml version="1.0"?>\n<Workbook>',
    ];
    for (const page of [...pages, Buffer.from(`\ufeff${pages[0]}`, 'utf16le')]) {
      await assertRejects(readCells(scratch(name, page)), 'INVALID_FILE', /HTML or XML/);
    }
  }
  const ods = zipOf({ mimetype: 'application/vnd.oasis.opendocument.spreadsheet', 'content.xml': '<a/>' });
  await assertRejects(readCells(scratch('table.ods', ods)), 'INVALID_FILE', /\(ODS\), which is unsupported/);
});

test('the one table in a zip is read, by its own name', async () => {
  const zip = zipOf({ 'README.txt': 'About', '__MACOSX/._a.tsv': '', 'data/a.tsv': 'n\ttown\n1\tOslo, Norway\n' });
  for (const source of [scratch('data.zip', zip), zip, new Blob([zip])]) {
    assert.equal((await readCells(source)).columns, [[1], ['Oslo, Norway']]);
  }
  await assertRejects(readText(zipOf({ 'a.csv': 'n\n1', 'b.csv': 'n\n2' })), 'INVALID_FILE', /several files.*"b.csv"/);
});

test.run();
