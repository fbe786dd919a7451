import { execFileSync } from 'node:child_process';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { readFrame, writeTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';
import { cellsOf } from '#src/data/columns/column.js';
import { spellingsOf } from '#src/data/columns/deferred-text.js';
import { spellNumber } from '#src/io/spellings.js';
import { scratch } from '../support/files.js';

const COUNT = 20_000;
const random = seededRandom(1);
const below = (count) => Math.floor(count * random());
const anySize = () => (random() + random() * 2 ** -32 - 0.5) * 10 ** (below(24) - 9);

async function linesOf(values) {
  const stream = new PassThrough();
  const written = text(stream);
  await writeTable(stream, { values });
  stream.end();
  return (await written).split('\n').slice(1, -1);
}

function shortest(value) {
  for (let digits = 1; ; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return String(candidate);
  }
}

const SPELLINGS = [
  () => String(anySize()),
  () => String(anySize()),
  () => anySize().toFixed(below(24)),
  () => anySize().toPrecision(15 + below(4)),
  () => String(below(10 ** below(18))),
  () => Array.from({ length: 1 + below(11) }, () => '0001239..-/:e'[below(13)]).join(''),
];

const numberTexts = Array.from({ length: COUNT }, () => SPELLINGS[below(SPELLINGS.length)]());

test('a float32 is written in the fewest digits that round to it', async () => {
  const edges = [0, -0, 0.1, 1e-6, 9.999999e-7, 999999.94, 1e7, 16777215, 16777216, 3.4028235e38, 1e-45, 1.2246469e-16];
  const short = Array.from({ length: 2000 }, (_, at) => below(1e4) / 10 ** (at % 9));
  // The floats on the two sides of a power of two are spaced differently.
  const aroundPowers = Array.from({ length: 60 }, (_, at) => 2 ** (at - 30)).flatMap((power) =>
    [1 - 2 ** -24, 1, 1 + 2 ** -23].map((factor) => factor * power),
  );
  const values = Float32Array.from([...edges, ...short, ...aroundPowers, ...Array.from({ length: COUNT }, anySize)]);
  for (const [row, line] of (await linesOf(values)).entries()) assert.is(line, shortest(values[row]));
});

test('other numbers are written as they print', async () => {
  const arrays = [
    Float64Array.of(0, -0, 9, 10, 2147483647, -1),
    Float64Array.of(2147483648, 0.1, -1.2345678901234567e-6, 1e21),
    Int8Array.of(-128, 0, 127),
    Uint32Array.of(0, 2 ** 31, 2 ** 32 - 1),
  ];
  for (const values of arrays) assert.equal(await linesOf(values), Array.from(values, String));
});

test('columns of lone digits are written among the others, in any place', async () => {
  const KINDS = [
    () => new Int8Array(3001).map(() => below(2)),
    () => new Uint8Array(3002).map(() => below(10)).subarray(1),
    () => new Int8Array(3001).fill([10, -1][below(2)], [1, 3000][below(2)]),
    () => new Float32Array(3001).map(() => (random() < 0.1 ? Number.NaN : below(400) / 4)),
  ];
  for (let round = 0; round < 10; round++) {
    const columns = Array.from({ length: 2 + below(40) }, () => KINDS[below(round < 2 ? 2 : 4)]());
    const stream = new PassThrough();
    const written = text(stream);
    await writeTable(stream, Object.fromEntries(columns.map((cells, at) => [`c${at}`, cells])));
    stream.end();
    const expected = Array.from(columns[0], (_, row) =>
      columns
        .map((cells) => cells[row])
        .join()
        .replaceAll('NaN', ''),
    );
    assert.is((await written).split('\n').slice(1, -1).join('\n'), expected.join('\n'));
  }
});

test('a cell is read from its bytes as it is from its text, and is spelled again as it was', async () => {
  const csv = `amount,other\n${numberTexts.map((cell) => `${cell},1\n1,1\n`).join('')}`;
  const [column] = (await readFrame(Buffer.from(csv), { headerRow: 1, delimiter: ',' })).columns;
  const { values } = spellingsOf(column);
  const cells = cellsOf(column);
  for (const [at, cell] of numberTexts.entries()) {
    assert.is(cells[2 * at], cell);
    assert.ok(Object.is(values[2 * at], spellNumber(cell, new Uint8Array(1), 0)), cell);
  }
});

test('a file is converted alike without WebAssembly', () => {
  const names = ['a', '"b ""c"""', 'a longer name than most', '"two\r\nlines"', '', ' padded ', 'é'];
  const rows = numberTexts.slice(0, 3000).map((cell) => `${cell},${names[below(names.length)]},${below(1000)}\r\n`);
  const path = scratch('table.csv', `amount,name,count\r\n${rows.join('')}`);
  const program = `
    const { readTable, writeTable } = await import('mungetree/io');
    const table = await readTable(${JSON.stringify(path)});
    const singles = Float32Array.from(table.array('amount'), Number);
    await writeTable('-', { ...table.data(), singles });`;
  const [quick, plain] = ['', 'delete globalThis.WebAssembly;'].map((start) =>
    execFileSync(process.execPath, ['--input-type=module', '-e', start + program], { encoding: 'utf8' }),
  );
  assert.ok(quick.length > 100_000);
  assert.is(plain, quick);
});

test('the routines do run as WebAssembly', async () => {
  const { Workspace } = await import('#src/io/workspace.js');
  assert.match(String(new Workspace().routines.scanRow), 'native code');
});

test.run();
