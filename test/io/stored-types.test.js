import { readFileSync } from 'node:fs';
import { readFrame, readTable, writeTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertRejects, fixture, readCells, readText, scratch } from '../support/files.js';

const WAITS = [90, 200 * 86_400 + 1, null, -10_800];
const TIMES = [34_200, 86_399, null, 0];

for (const extension of ['parquet', 'arrows']) {
  const kind = (name) => fixture(`kinds/${name}.${extension}`);

  test(`times and durations in .${extension} are seconds, whatever their unit`, async () => {
    assert.equal((await readCells(kind('clocks'))).columns, [...Array(4).fill(WAITS), ...Array(4).fill(TIMES)]);
  });

  test(`times and durations keep their type when .${extension} is written`, async () => {
    const path = scratch(`clocks.${extension}`);
    await writeTable(path, (await readTable(kind('clocks'))).select('wait_ns', 'time_s'));
    const types = (await readFrame(path)).columns.map(({ measure }) => measure.type);
    assert.equal(
      [types, (await readCells(path)).columns],
      [
        ['duration', 'time'],
        [WAITS, TIMES],
      ],
    );
  });

  test(`DuckDB's intervals, infinite dates, nested decimals and maps are read from .${extension}`, async () => {
    const { columns, codes } = await readCells(kind('odd'));
    assert.equal(columns, [
      [200 * 86_400 + 1.5, 2700, null],
      [null, new Date('2024-03-15'), null],
      [null, new Date('2024-03-15T10:00Z'), null],
      ['{"cost":19.99}', '{"cost":-0.05}', null],
      ['{"a":1}', '{}', null],
    ]);
    assert.equal(codes, ['INFINITE_DATE', 'INFINITE_DATE']);
  });

  test(`an unsupported column of .${extension} is named, and stops no read that ignores it`, async () => {
    const path = kind('unsupported-months');
    await assertRejects(readCells(path), 'INVALID_FILE', /Column "term" holds an interval with months.* unsupported/);
    const { names, columns } = await readCells(path, { ignore: ['term'] });
    assert.equal([names, columns], [['n'], [[1, 2, 4]]]);
    await assertRejects(readCells(path, { ignore: ['term', 'm'] }), 'UNKNOWN_COLUMN');
  });
}

test('times and durations keep their type in a sheet, and infinity is inf in a CSV', async () => {
  const [book, text] = [scratch('clocks.xlsx'), scratch('x.csv')];
  const clocks = (await readTable(fixture('kinds/clocks.parquet'))).select('wait_ns', 'time_s');
  await writeTable(book, clocks.slice(0, 3));
  assert.equal((await readCells(book)).columns, [WAITS.slice(0, 2), ['09:30:00', '23:59:59']]);
  await writeTable(book, clocks.slice(3));
  assert.equal((await readCells(book)).columns, [['-PT10800S'], ['00:00:00']]);
  await writeTable(text, { x: [Infinity, -Infinity] });
  assert.is(readFileSync(text, 'utf8'), 'x\ninf\n-inf\n');
});

test('dictionaries that follow their batch, and the framing of old Arrow, are read from a file or a pipe', async () => {
  const expected = {
    'levels.arrow': ['Oslo', null, 'Lima', 'large', 'small', null],
    'legacy.arrows': [1, 2, 'Oslo', null],
  };
  for (const [name, cells] of Object.entries(expected)) {
    const path = fixture(`kinds/${name}`);
    for (const source of [path, readFileSync(path)]) assert.equal((await readCells(source)).columns.flat(), cells);
  }
});

test('ignore leaves out a nested key of JSON, even one that comes late', async () => {
  const { names } = await readText('{"n":1}\n{"n":2,"meta":{"a":1,"b":2}}', { ignore: ['meta'], batchRows: 1 });
  assert.equal(names, ['n']);
});

test.run();
