import fc from 'fast-check';
import { readBatches, readTable, writeTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { CsvScanner } from '#src/io/csv/scanner.js';
import { assertRejects, readCells, readText, scratch } from '../support/files.js';

test('a column is numbers only where each cell is exactly how a number prints', async () => {
  const kept = [
    '0042',
    '1.50',
    '+1',
    '-0',
    '1e3',
    '.5',
    '5.',
    '0x10',
    'NaN',
    'Infinity',
    '9007199254740996',
    '0.0000001',
  ];
  for (const text of kept) assert.equal((await readText(`x,y\n7,a\n${text},b`)).columns[0], ['7', text]);
  const numbers = [0, -12, 0.000001, 1e-7, 0.30000000000000004, 123456789012345, 9007199254740991, 1e21];
  assert.equal((await readText(`x\n${numbers.join('\n')}`)).columns[0], numbers);
});

test('1.204 stays text unless another cell shows that the point is the decimal mark', async () => {
  assert.equal((await readText('x\n1.204\n17')).columns[0], ['1.204', '17']);
  for (const batchRows of [1, 9])
    assert.equal((await readText('x\n1.204\n1.5', { batchRows })).columns[0], [1.204, 1.5]);
});

test('the type of a column does not depend on the batches', async () => {
  const { columns } = await readText('a,b\n1,\n2,\nx,3\n', { batchRows: 2 });
  assert.equal(columns, [
    ['1', '2', 'x'],
    [null, null, 3],
  ]);
  assert.equal((await readText('a,b\n1,2', { keepText: (name) => name === 'b' })).columns, [[1], ['2']]);
});

test('a row is the same wherever the bytes are cut', () => {
  const bytes = Buffer.from('a,"b\r\n""c""", d \r\n"",é,"x" y\r"1,2",,\n');
  const scan = (cut) => {
    const scanner = new CsvScanner(',');
    const rows = [];
    for (const isLast of [false, true]) {
      scanner.load(isLast ? bytes.subarray(scanner.offset) : bytes.subarray(0, cut), isLast);
      for (let length = scanner.scanRow(); length > 0; length = scanner.scanRow()) {
        rows.push([scanner.line, ...Array.from({ length }, (_, at) => scanner.text(2 * at))]);
      }
    }
    return rows;
  };
  for (let cut = 0; cut <= bytes.length; cut++) {
    assert.equal(
      scan(cut),
      [
        [3, 'a', 'b\r\n"c"', 'd'],
        [4, '', 'é', '"x" y'],
        [5, '1,2', '', ''],
      ],
      `cut at ${cut}`,
    );
  }
});

test('quoted cells with line breaks survive a file of many chunks', async () => {
  const notes = Array.from({ length: 30_000 }, (_, row) => `é "${row}",\n${'x'.repeat(row % 200)}.`);
  const bytes = Buffer.from(
    `id,note\n${notes.map((note, row) => `${row},"${note.replaceAll('"', '""')}"\r\n`).join('')}`,
  );
  for (const size of [4099, 2 ** 21 + 1]) {
    const chunks = async function* () {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    };
    assert.is((await readCells(chunks())).columns[1].join(), notes.join());
  }
});

test('any text comes back as it was written, formulas included', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'a1 ,;|\t"\'=+-@\r\né😀'), minLength: 1, maxLength: 6 });
  const path = scratch('table.csv');
  const property = fc.asyncProperty(fc.array(fc.tuple(text, text), { minLength: 1 }), async (rows) => {
    const table = { p: rows.map(([p]) => p), q: rows.map(([, q]) => q) };
    await writeTable(path, table);
    assert.equal((await readCells(path, { keepText: true })).columns, [table.p, table.q]);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('a ragged row or an unclosed quote is an error with its line', async () => {
  await assertRejects(readText('a,b\n"1\n1",2\n3\n4,5'), 'INVALID_FILE', /Line 4 has 1 cell, where 2/);
  await assertRejects(readText('a,b\n1,2\n3,4,5'), 'INVALID_FILE', /Line 3 has 3 cells/);
  await assertRejects(readText('a,b\n1,2,3\n4,5,6'), 'INVALID_FILE', /Line 2 has 3 cells/);
  await assertRejects(readText('a,b\n1,2\n3,"x\n4,5\n'), 'INVALID_FILE', /line 3 is never closed/);
  await assertRejects(readText('a,b\n1,"x\n2,"y"\n'), 'INVALID_FILE', /line 2 is never closed/);
});

test('a footer is named, and maxRows leaves it out', async () => {
  await assertRejects(readText('a,b\n1,2\nExported today'), 'INVALID_FILE', /--max-rows\) to 1/);
  assert.equal((await readText('a,b\n1,2\nExported today', { maxRows: 1 })).columns, [[1], [2]]);
  assert.equal((await readText('a,b\nx,2\nTotal,2')).codes, ['TOTALS_ROW']);
});

test('a title is passed over with a warning, and headerRow overrides the guess', async () => {
  for (const title of ['Sales\n', 'Sales,,\n,,\n', 'By,Al\nOn,Monday\n\n']) {
    const { names, codes } = await readText(`${title}town,2019,2020\nAyr,1,2\nEly,3,4`);
    assert.equal([names, codes], [['town', '2019', '2020'], ['SKIPPED_TITLE']]);
  }
  assert.equal((await readText('a,b\nc,d\n1,2', { headerRow: 2 })).names, ['c', 'd']);
  assert.equal((await readText('a,b\nc,d', { headerRow: 0 })).columns[0], ['a', 'c']);
  await assertRejects(readText('a,b\nc,d', { headerRow: 9 }), 'INVALID_FILE', /--header-row/);
});

test('a first row of numbers is data, unless it counts the columns', async () => {
  const { names, columns, codes } = await readText('5.1,3\n4.9,2');
  assert.equal([names, columns[0], codes], [['column_1', 'column_2'], [5.1, 4.9], ['NO_HEADER']]);
  assert.equal((await readText('0,1\n4.9,2')).names, ['0', '1']);
});

test('every column gets a name of its own, in order', async () => {
  const { names, codes } = await readText(',a,a,a_2,__proto__,7\n1,2,3,4,5,6');
  assert.equal(names, ['column_1', 'a', 'a_3', 'a_2', '__proto__', '7']);
  assert.equal(codes, ['REPEATED_HEADER', 'UNNAMED_COLUMN']);
  const table = await readTable(Buffer.from('b,7,__proto__\n1,2,x'));
  assert.equal([table.columnNames(), table.array('__proto__')], [['b', '7', '__proto__'], ['x']]);
});

test('decimal commas do not pass for delimiters', async () => {
  assert.equal((await readText('x\n3,75\n12,5\n1.204,10')).columns, [['3,75', '12,5', '1.204,10']]);
  assert.equal((await readText('size, cm;kg\n1,5;2\n3,5;4')).names, ['size, cm', 'kg']);
  assert.equal((await readText('id,tags\n1,a;b;c\n2,d;e;f')).names, ['id', 'tags']);
  assert.equal((await readText('a:b\n1:2', { delimiter: ':' })).names, ['a', 'b']);
});

test('rows of bare separators are counted, and in a lone column an empty line is a gap', async () => {
  const text = 'a,b\n1,2\n,\n\n3,4\n';
  const { columns, warnings } = await readText(text);
  assert.equal([columns[0], warnings[0].count], [[1, 3], 1]);
  assert.equal((await readText(text, { keepBlankRows: true })).columns[0], [1, null, null, 3]);
  assert.equal((await readText('a\n1\n\n\n3\n""\n\n', { batchRows: 2 })).columns[0], [1, null, null, 3, null]);
  await assertRejects(readText(text, { strict: true }), 'STRICT_WARNING', /BLANK_ROW/);
});

test('Western text is read as windows-1252 with a warning, and other code pages must be named', async () => {
  const western = await readText(Buffer.from('a\nZo\xeb \x805', 'latin1'));
  assert.equal([western.columns[0], western.codes], [['Zoë €5'], ['GUESSED_ENCODING']]);
  const russian = Buffer.from('a\nx\n\xcc\xee\xf1\xea\xe2\xe0', 'latin1');
  await assertRejects(readText(russian), 'INVALID_FILE', /Line 3 is not valid UTF-8.*--encoding/);
  assert.equal((await readText(russian, { encoding: 'windows-1251' })).columns[0], ['x', 'Москва']);
  await assertRejects(readText(Buffer.from('a\nZo\xc3\xab\nZo\xeb\n', 'latin1')), 'INVALID_FILE', /Line 3/);
});

test('other dialects give the same table', async () => {
  const expected = [1.5, 2, 3, 'a "b", c', 'd', 'e'];
  const dialects = {
    "Spark's escapes": 'x,note\n1.5,"a \\"b\\", c"\n2,d\n3,e\n',
    "R's write.table": '"x" "note"\n"1" 1.5 "a \\"b\\", c"\n"2" 2 "d"\n"3" 3 "e"\n',
    'aligned columns': '   x  note\n 1.5  "a ""b"", c"\n   2  d\n   3  e\n',
  };
  for (const [about, text] of Object.entries(dialects)) {
    const { names, columns } = await readText(text);
    assert.equal([names.slice(-2), columns.slice(-2).flat()], [['x', 'note'], expected], about);
  }
  assert.equal((await readText('path,n\n"C:\\",1\n"D:\\",2\n')).columns[0], ['C:\\', 'D:\\']);
  assert.equal((await readText('town\nNew York\nSan Juan\n')).names, ['town']);
});

test('a first row like those below it is data', async () => {
  const { names, columns, codes } = await readText('ash,1.5,3\noak,2.5,4\nelm,0.5,7\n');
  assert.equal([names[0], columns[0], codes], ['column_1', ['ash', 'oak', 'elm'], ['NO_HEADER']]);
});

test('names that are also the values of their columns stay the header, and no row is taken for it', async () => {
  const { names, columns, codes } = await readText('a,b,c\na,b,c\na,c,b\nb,a,c\nc,b,a\n');
  assert.equal([names, columns[0], codes], [['a', 'b', 'c'], ['a', 'a', 'b', 'c'], []]);
});

test('a header that is met again is skipped, and one in another order is refused', async () => {
  const one = '\ufeffn,town,size\n1,Oslo,a\n2,Lima,b\n';
  const { columns, codes } = await readText(one + one, { batchRows: 1 });
  assert.equal([columns[0], codes], [[1, 2, 1, 2], ['HEADER_AGAIN']]);
  await assertRejects(readText(`${one}town,n,size\nPune,3,a\n`), 'INVALID_FILE', /Line 4 is the header again/);
});

test('a header alone gives one empty batch, and nothing at all is an error', async () => {
  const batches = [];
  for await (const { names, rowCount } of readBatches(Buffer.from('a,b\n'))) batches.push([names, rowCount]);
  assert.equal(batches, [[['a', 'b'], 0]]);
  for (const text of ['', '\ufeff', '\n \n']) await assertRejects(readText(text), 'INVALID_FILE', /empty/);
});

test.run();
