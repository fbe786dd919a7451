import { readdirSync, readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import { tableFromIPC } from '@uwdata/flechette';
import { strFromU8, unzipSync } from 'fflate';
import { automunge } from 'mungetree';
import { readBatches, writeBatches, writeTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertRejects, fixture, readCells, readText, scratch } from '../support/files.js';

const date = (iso) => new Date(`${iso}Z`);

const TYPED = {
  price: [19.99, -0.05, null],
  long: [9007199254740995n, 9007199254740996n, null],
  wide: [12345678901234567890123n, -7, null],
  day: [date('2024-03-15T00:00'), date('0001-01-01T00:00'), null],
  naive: [date('2024-03-15T10:00'), null, date('1969-01-01T00:00')],
  utc: [date('2024-03-15T10:00'), null, null],
  level: ['é', 'b', null],
  flag: [true, false, null],
  list: ['[1,2]', '[]', null],
  none: [null, null, null],
  text: Array(3).fill('x'.repeat(40)),
};

for (const name of readdirSync(fixture('')).filter((file) => file.startsWith('typed'))) {
  test(`${name} keeps its decimals, long integers and dates`, async () => {
    for (const source of [fixture(name), readFileSync(fixture(name))]) {
      const { names, columns } = await readCells(source);
      assert.equal([names, columns], [Object.keys(TYPED), Object.values(TYPED)]);
    }
    const { columns } = await readCells(fixture(name), { timeZone: 'Asia/Tokyo', maxRows: 1 });
    assert.equal(columns.slice(4, 6), [[date('2024-03-15T01:00')], [date('2024-03-15T10:00')]]);
  });
}

for (const name of ['epoch-1900.xlsx', 'epoch-1904.xlsx']) {
  test(`${name} gives dates, times, padded codes and text`, async () => {
    for (const sheet of ['Data', 2]) {
      const { names, columns, codes } = await readCells(fixture(name), { sheet });
      assert.equal(names, ['day', 'at', 'zip', 'name', 'paid', 'twice']);
      assert.equal(columns, [
        [date('2024-03-15T00:00'), date('2024-04-25T18:45')],
        ['09:30:00', null],
        ['0042', '0310'],
        ['Zoë 😀 & <b>', 'Al'],
        [true, false],
        [null, 4.5],
      ]);
      assert.equal(codes, ['SKIPPED_TITLE', 'UNCALCULATED_FORMULA', 'BLANK_ROW']);
    }
    assert.equal((await readCells(fixture(name))).codes, ['OTHER_SHEETS']);
    await assertRejects(readCells(fixture(name), { sheet: 'Date' }), 'INVALID_OPTION', /Did you mean "Data"/);
  });
}

const TABLE = {
  x: [1.5, null, -3e-9],
  '=name': ['=1+1', 'a_x000D_\u0001<&>"', null],
  flag: [true, null, false],
  at: [date('2024-03-15T10:30:01.5'), null, date('1999-12-31T00:00')],
};

for (const extension of ['xlsx', 'parquet', 'arrow', 'arrows', 'parquet.gz']) {
  test(`.${extension} keeps types through a write in batches`, async () => {
    const path = scratch(`table.${extension}`);
    await writeBatches(path, [TABLE, TABLE]);
    const { names, columns } = await readCells(path, { batchRows: 2 });
    assert.equal([names, columns], [Object.keys(TABLE), Object.values(TABLE).map((cells) => [...cells, ...cells])]);
  });
}

test('every format keeps long integers, and the columns of a table without rows', async () => {
  for (const extension of ['csv', 'json', 'jsonl', 'xlsx', 'parquet', 'arrow', 'arrows']) {
    const path = scratch(`table.${extension}`);
    await writeTable(path, { n: [9007199254740995n, 2n] });
    assert.equal((await readCells(path)).columns[0].map(String), ['9007199254740995', '2'], extension);
    await writeTable(path, { a: [], b: [] });
    if (extension !== 'jsonl') assert.equal((await readCells(path)).names, extension === 'json' ? [] : ['a', 'b']);
  }
});

test('the index of an Arrow file leads to each batch, with the types of the arrays', async () => {
  const path = scratch('table.arrow');
  await writeBatches(
    path,
    [1, 2, 3].map((count) => ({ x: new Float32Array(count).fill(count), k: new Int8Array(count) })),
  );
  const table = tableFromIPC(new Uint8Array(readFileSync(path)));
  assert.equal(table.getChild('x').toArray(), Float32Array.of(1, 2, 2, 3, 3, 3));
  assert.instance(table.getChild('k').toArray(), Int8Array);
});

test('a later batch that does not fit the schema is an error, unless a type is given', async () => {
  const [path, batches] = [scratch('table.parquet'), [{ id: [1] }, { id: ['A7'] }]];
  await assertRejects(writeBatches(path, batches), 'INVALID_DATA', /"A7" cannot be written/);
  await writeBatches(path, batches, { types: new Map([['id', 'text']]) });
  assert.equal((await readCells(path)).columns, [['1', 'A7']]);
});

test('.npy has the final shape, in a file, gzipped and in a stream', async () => {
  const batch = { a: Float32Array.of(1.5, 2.5), b: Int8Array.of(0, 1) };
  const [path, zipped, stream] = [scratch('x.npy'), scratch('x.npy.gz'), new PassThrough()];
  for (const destination of [path, zipped, stream]) await writeBatches(destination, [batch, batch], { format: 'npy' });
  const bytes = readFileSync(path);
  assert.match(
    bytes.toString('latin1', 0, 128),
    /^\x93NUMPY.*'<f4', 'fortran_order': False, 'shape': \(4, 2\), } +\n$/,
  );
  assert.equal([...new Float32Array(new Uint8Array(bytes).buffer, 128)], [1.5, 0, 2.5, 1, 1.5, 0, 2.5, 1]);
  assert.ok(gunzipSync(readFileSync(zipped)).equals(bytes) && stream.read().equals(bytes));
  await assertRejects(writeTable(path, { a: ['x'] }), 'INVALID_DATA', /not a number/);
});

test('text that looks like a formula stays text, and numbers are untouched', async () => {
  const table = { '=h': ['=1+1', '@x', '-2+3', '-5', '+', '<script>'], n: [-1, -2, -3, -4, -5, -6] };
  const [path, book] = [scratch('t.csv'), scratch('t.xlsx')];
  await writeTable(path, table);
  assert.is(readFileSync(path, 'utf8'), "'=h,n\n'=1+1,-1\n'@x,-2\n'-2+3,-3\n-5,-4\n+,-5\n<script>,-6\n");
  await writeTable(path, table, { rawText: true });
  assert.match(readFileSync(path, 'utf8'), /^=h,n\n=1\+1,-1\n/);
  await writeTable(book, table, { sheet: 'Out' });
  assert.not.match(strFromU8(unzipSync(readFileSync(book))['xl/worksheets/sheet1.xml']), /<f>|<script>/);
  assert.equal((await readCells(book, { sheet: 'Out' })).columns[0], table['=h']);
});

test('float32 columns of a result are written in their shortest form, from any table form', async () => {
  const path = scratch('t.csv');
  for (const output of ['table', 'matrix', 'columns']) {
    const { train } = automunge({ x: [0, 1, 3] }, { assigncat: { mnmx: 'x' }, shuffletrain: false, output });
    await writeTable(path, train);
    assert.is(readFileSync(path, 'utf8'), 'x_mnmx,x_NArw\n0,0\n0.33333334,0\n1,0\n');
  }
});

test('a reader takes no more of its source than the batches asked for need', async () => {
  let served = 0;
  const endless = async function* () {
    yield Buffer.from('a,b\n');
    for (; ; served++) yield Buffer.from('1,2\n'.repeat(2 ** 16));
  };
  for await (const _ of readBatches(endless())) break;
  assert.ok(served < 32);
});

test('a wrong option, name or kind of file is refused', async () => {
  await assertRejects(readText('a\n1', { delimeter: ';' }), 'UNKNOWN_OPTION', /"delimiter"/);
  await assertRejects(readText('a\n1', { sheet: 'x' }), 'INVALID_OPTION', /does not apply to CSV/);
  await assertRejects(readText('a\n1', { encoding: 'klingon' }), 'INVALID_OPTION');
  await assertRejects(readCells(scratch('absent.csv')), 'IO_FAILED', /no such file/);
  await assertRejects(readCells(scratch('a.parquet', 'a,b\n1,2\n')), 'INVALID_FILE', /as Parquet/);
  await assertRejects(readText(Buffer.from('d0cf11e0a1b11ae1', 'hex')), 'INVALID_FILE', /XLS/);
  await assertRejects(writeTable(scratch('t.docx'), TABLE), 'INVALID_OPTION', /names no format/);
});

test.run();
