import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { readTable, writeTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';
import { readPageRows } from '#src/io/parquet/page-rows.js';
import { packNumbers } from '#src/io/parquet/write-runs.js';
import { fixture } from '../support/files.js';

const random = seededRandom(1);
const below = (count) => Math.floor(count * random());
const orNull = (value) => (Number.isNaN(value) ? null : value);

async function fileOf(table) {
  const stream = new PassThrough();
  const bytes = buffer(stream);
  await writeTable(stream, table, { format: 'parquet' });
  stream.end();
  return new Uint8Array(await bytes).buffer;
}

test("columns of numbers come back from hyparquet's own reader, with their bounds", async () => {
  for (const length of [1, 7, 8, 9, 3001]) {
    const filled = (Type, draw) => new Type(length).map(draw);
    const table = {
      flag: filled(Int8Array, () => below(2)),
      ones: filled(Uint8Array, () => 1),
      small: filled(Int8Array, () => below(7) - 3),
      code: filled(Uint16Array, () => below(700)),
      large: filled(Uint32Array, () => 2 ** 32 - 1 - below(1e6)),
      score: filled(Float32Array, () => (below(9) ? random() - 0.5 : Number.NaN)),
      zeros: filled(Float32Array, () => [0, -0, 1.5][below(3)]),
      few: filled(Float64Array, () => [0.1, Number.NaN, Infinity][below(3)]),
      none: filled(Float64Array, () => Number.NaN),
    };
    const file = await fileOf(table);
    const rows = await parquetReadObjects({ file });
    for (const { meta_data: chunk } of parquetMetadata(file).row_groups[0].columns) {
      const [name] = chunk.path_in_schema;
      const cells = Array.from(table[name], orNull);
      assert.ok(rows.length === length && rows.every((row, at) => Object.is(row[name], cells[at])), name);
      const values = cells.filter((cell) => cell !== null);
      const { min_value: min, max_value: max, null_count: nulls } = chunk.statistics;
      assert.is(Number(nulls), length - values.length, name);
      if (values.length > 0) assert.ok(min === Math.min(...values) && max === Math.max(...values), name);
    }
  }
});

test('every encoding is read, with nulls and over many pages', async () => {
  const draws = {
    INT32: [() => below(50) - 25, 'PLAIN', 'RLE_DICTIONARY', 'DELTA_BINARY_PACKED'],
    INT64: [() => BigInt(below(2 ** 40) - 2 ** 39), 'PLAIN', 'DELTA_BINARY_PACKED'],
    DOUBLE: [() => below(300) / 8, 'PLAIN', 'RLE_DICTIONARY', 'BYTE_STREAM_SPLIT'],
    BOOLEAN: [() => random() < 0.5, 'PLAIN', 'RLE'],
    STRING: [() => `é${below(20)}`, 'PLAIN', 'RLE_DICTIONARY', 'DELTA_BYTE_ARRAY'],
  };
  const columnData = Object.entries(draws).flatMap(([type, [draw, ...encodings]]) =>
    encodings.flatMap((encoding) =>
      [true, false].map((nullable) => {
        const data = Array.from({ length: 1000 }, () => (nullable && below(4) === 0 ? null : draw()));
        return { name: `${type} ${encoding} ${nullable}`, type, encoding, nullable, data };
      }),
    ),
  );
  const table = await readTable(parquetWriteBuffer({ columnData, pageSize: 300, rowGroupSize: 700 }), {
    batchRows: 256,
  });
  for (const { name, data } of columnData) {
    const expected = data.map((cell) => (typeof cell === 'bigint' ? Number(cell) : cell));
    assert.equal(table.array(name).map(orNull), expected, name);
  }
});

test("DuckDB's deltas of unsigned integers keep their highest bit", async () => {
  const table = await readTable(fixture('unsigned-deltas.parquet'));
  assert.equal(
    table.array('count'),
    Array.from({ length: 40 }, (_, row) => 4_000_000_000 - row * row * 2_000_000),
  );
});

test('packed numbers of each width are read back, and a run that is cut short is refused', () => {
  for (let width = 1; width <= 16; width++) {
    const numbers = new Int32Array(21).map(() => below(2 ** width));
    const indexes = Uint8Array.of(width, (3 << 1) | 1, ...packNumbers(numbers, width));
    const rows = new Int32Array(21);
    readPageRows({ indexes }, rows, 0, 2 ** width);
    assert.equal(rows, numbers);
    assert.throws(() => readPageRows({ indexes: indexes.subarray(0, 2 + width) }, rows, 0, 2 ** width), /ends before/);
    assert.throws(() => readPageRows({ indexes }, rows, 0, Math.max(...numbers)), /outside its dictionary/);
  }
});

test.run();
