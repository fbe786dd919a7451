// The stand-ins here have the shapes and the faults of nodejs-polars 0.24, danfo 1.1, @duckdb/node-api 1.5 and pg 8.
import { readFileSync } from 'node:fs';
import { tableFromIPC } from '@uwdata/flechette';
import { compile } from 'mungetree';
import { readTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cellsOf } from '#src/data/columns/column.js';
import { toFrame } from '#src/data/table/input.js';
import { fixture } from '../../support/files.js';
import { assertFails, codesOf, fit, repeat, replay } from '../../support/tables.js';

const described = (table) => toFrame(table).columns.map((column) => [column.measure?.type, ...cellsOf(column)]);

test('an Arrow table in memory has the values of its file', async () => {
  for (const name of ['writers/duckdb.arrows', 'kinds/clocks.arrows']) {
    const expected = described(await readTable(fixture(name)));
    for (const options of [{}, { useDecimalInt: true }]) {
      assert.equal(described(tableFromIPC(new Uint8Array(readFileSync(fixture(name))), options)), expected, name);
    }
  }
});

function series(type, cells, casts = {}) {
  const self = {
    alias: () => self,
    head: () => self,
    toString: () => `shape: (0,)\nSeries: '' [${type}]\n[\n]`,
    toArray: () => cells ?? assert.unreachable(`${type} is not a supported type in javascript`),
    cast: ({ variant, timeUnit = '' }) => ({ toArray: () => casts[variant + timeUnit] }),
  };
  return self;
}

test('a Polars frame gives exact decimals, long integers, enums and durations', () => {
  const all = {
    price: series('decimal[9,2]', undefined, { Utf8: ['-0.05', null] }),
    key: series('i64', [2 ** 53 + 4, 1], { Utf8: ['9007199254740995', '1'] }),
    size: series('enum', undefined, { Utf8: ['small', 'large'] }),
    wait: series('duration[ns]', [9e10, null], { Durationus: [9e7, null] }),
    area: series('f64', [1.5, null]),
  };
  assert.equal(described({ columns: Object.keys(all), height: 2, getColumn: (name) => all[name] }), [
    [undefined, -0.05, null],
    [undefined, 9007199254740995n, 1],
    [undefined, 'small', 'large'],
    ['duration', 90, null],
    [undefined, 1.5, null],
  ]);
});

test('a danfo frame gives its columns', () => {
  const frame = {
    $isSeries: false,
    columns: ['n', 7],
    getColumnData: [
      [1, Number.NaN],
      ['x', null],
    ],
  };
  assert.equal(
    [toFrame(frame).names, described(frame)],
    [
      ['n', '7'],
      [
        [undefined, 1, null],
        [undefined, 'x', null],
      ],
    ],
  );
});

/** A value of that DuckDB class, which prints as the text. */
function duck(type, text, members) {
  const name = `DuckDB${type}Value`;
  const classes = {
    [name]: class {
      toString() {
        return text;
      }
    },
  };
  return Object.assign(new classes[name](), members);
}

class PostgresInterval {
  toPostgres() {}
  toISOString() {}
}
const interval = (parts) => Object.assign(new PostgresInterval(), parts);

const TEXT = {
  price: repeat(['1.25', '19.99', '-3.5']),
  day: repeat(['2024-03-15', '2023-12-01', '']),
  wait: repeat(['3 days 01:00:00', '00:00:01.5', '00:00:00']),
};

test("DuckDB's rows are the table of their text, in a batch and alone", () => {
  const rows = [
    ['1.250', duck('Date', '2024-03-15'), [3, 3_600_000_000n]],
    ['19.990', duck('Date', '2023-12-01'), [0, 1_500_000n]],
    ['-3.500', duck('Date', '5881580-07-11', { isFinite: false }), [0, 0n]],
  ].map(([price, day, [days, micros]]) => ({ price: duck('Decimal', price), day, wait: { months: 0, days, micros } }));
  const { dict, train } = fit(TEXT);
  assert.equal([fit(repeat(rows)).train, replay(dict, repeat(rows)).test], [train, train]);
  assert.equal(
    [...compile(dict).encode(rows[0])],
    Object.values(train).map(([first]) => first),
  );
  const reader = {
    currentRowCount: 1,
    deduplicatedColumnNames: () => ['n'],
    getColumns: () => [[duck('Decimal', '2.50')]],
  };
  assert.equal(described(reader), [[undefined, 2.5]]);
});

test("pg's result keeps its dates out of the machine's zone", () => {
  const { TZ } = process.env;
  process.env.TZ = 'Asia/Tokyo';
  try {
    const rows = repeat([
      { price: '1.250', day: new Date(2024, 2, 15), wait: interval({ days: 3, hours: 1 }) },
      { price: '19.990', day: new Date(2023, 11, 1), wait: interval({ seconds: 1, milliseconds: 500 }) },
      { price: '-3.500', day: null, wait: interval({}) },
    ]);
    const fields = Object.entries({ price: 1700, day: 1082, wait: 1186 }).map(([name, dataTypeID]) => ({
      name,
      dataTypeID,
    }));
    assert.equal(fit({ rows, fields }).train, fit(TEXT).train);
    assert.equal(codesOf(replay(fit(TEXT).dict, rows)), ['OTHER_ZONE']);
  } finally {
    if (TZ === undefined) delete process.env.TZ;
    else process.env.TZ = TZ;
  }
});

test('an interval with months is refused by its column, unless that is ignored', () => {
  const rows = [1, 2, 4].map((n) => ({ n, term: interval({ months: n }) }));
  assertFails(() => fit(rows), 'INVALID_TABLE', /"term".*interval with months/);
  assert.equal(fit(rows, { ignore: 'term' }).dict.finalColumnsTrain, ['n_nmbr', 'n_NArw']);
});

test.run();
