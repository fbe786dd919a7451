import { readFileSync } from 'node:fs';
import { writeTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertRejects, fixture, readCells, readText, scratch } from '../support/files.js';

test('every usual layout gives the same table', async () => {
  const layouts = [
    '[{"a":1,"7":"x"},{"7":null,"a":2}]',
    '{"a":1,"7":"x"}\r\n\r\n{"a":2}',
    '{"a":[1,2],"7":["x",null]}',
    '{"a":{"0":1,"1":2},"7":{"0":"x","1":NaN}}',
    '{"columns":["a","7"],"index":[0,1],"data":[[1,"x"],[2,null]]}',
    '{"0":{"a":1,"7":"x"},"1":{"a":2,"7":null}}',
    '{"schema":{"fields":[{"name":"a"},{"name":"7"}]},"data":[{"a":1,"7":"x"},{"a":2,"7":null}]}',
    '{"columns":["a","7"],"rows":[[1,"x"],[2,null]]}',
    '{"rows":[[1,"x"],[2,null]],"columns":[{"name":"a","type":"int"},{"name":"7","type":"text"}]}',
    '{"status":"ok","errors":[],"result":{"page":{"items":[{"a":1,"7":"x"},{"a":2}],"next":null}}}',
    '[{"page":1},[{"a":1,"7":"x"},{"a":2}]]',
    '{"page":1,"rows":[{"a":1,"7":"\\u0078"},{"a":2.0,"7":""}]}',
  ];
  for (const text of layouts) {
    const { names, columns } = await readText(text, { batchRows: 1 });
    assert.equal(
      [names, columns],
      [
        ['a', '7'],
        [
          [1, 2],
          ['x', null],
        ],
      ],
      text,
    );
  }
  assert.equal((await readText('{"a":1}')).columns, [[1]]);
  assert.equal((await readText('[2, 0, null]')).columns, [[2, 0, null]]);
  assert.equal((await readText('[[0.9, 0.1], [0.2, 0.8]]')).columns, [
    [0.9, 0.2],
    [0.1, 0.8],
  ]);
});

test('an array of arrays may have a header, and may lie in an envelope', async () => {
  const rows = '[["n","town"],[1,"Oslo"],[2,"Lima"]]';
  for (const text of [rows, `{"range":"A1:B3","values":${rows}}`, `{"sheet":${rows}}`]) {
    const { names, columns, codes } = await readText(text);
    assert.equal([names, columns.flat(), codes], [['n', 'town'], [1, 2, 'Oslo', 'Lima'], []], text);
  }
  assert.equal((await readText(rows, { headerRow: 0 })).columns[1], ['town', 'Oslo', 'Lima']);
  assert.equal((await readText('[["town"],["Oslo"]]')).codes, ['GUESSED_HEADER']);
});

test('each layout of pandas is the table of its CSV', async () => {
  const { columns: expected } = await readCells(fixture('kinds/indexed.csv'));
  for (const orient of ['split', 'index', 'columns', 'table', 'records', 'values']) {
    const { columns } = await readCells(fixture(`kinds/indexed-${orient}.json`));
    assert.equal(columns, expected.slice(/records|values/.test(orient) ? 1 : 0), orient);
  }
});

test('an object of objects is read by the kinds of its values, and is never guessed', async () => {
  const people = '{"ann":{"age":31,"town":"Oslo"},"bo":{"age":45,"town":"Lima"}}';
  const byColumn = '{"age":{"ann":31,"bo":45},"town":{"bo":"Lima","ann":"Oslo"}}';
  for (const text of [people, byColumn, `{"people":${people}}`]) {
    const { names, columns } = await readText(text);
    assert.equal(
      [names, columns.flat()],
      [
        ['index', 'age', 'town'],
        ['ann', 'bo', 31, 45, 'Oslo', 'Lima'],
      ],
      text,
    );
  }
  const square = '{"a":{"x":1,"y":2},"b":{"x":3,"y":4}}';
  await assertRejects(readText(square), 'INVALID_FILE', /--orient/);
  assert.equal((await readText(square, { orient: 'index' })).names, ['index', 'x', 'y']);
  assert.equal((await readText(square, { orient: 'columns' })).names, ['index', 'a', 'b']);
  await assertRejects(readText('[{"a":1}]', { orient: 'index' }), 'INVALID_OPTION');
});

test('a column of objects stays beside the other columns', async () => {
  const { names, columns } = await readText('{"n":[1,2],"at":[{"x":3},{"x":4}]}');
  assert.equal(
    [names, columns.flat()],
    [
      ['n', 'at.x'],
      [1, 2, 3, 4],
    ],
  );
});

test('of two tables, rowsAt chooses one', async () => {
  const text = '{"train":[{"n":1}],"more":{"test":[{"n":2},{"n":3}]}}';
  await assertRejects(readText(text), 'INVALID_FILE', /Both "train" and "more.test".*--rows-at/);
  assert.equal((await readText(text, { rowsAt: 'more.test' })).columns, [[2, 3]]);
  await assertRejects(readText(text, { rowsAt: 'more.tests' }), 'INVALID_OPTION', /Did you mean "more.test"/);
});

test('infinity is written as a number that every parser takes, and is read back', async () => {
  const [path, x] = [scratch('rows.jsonl'), [Infinity, -Infinity, Number.MAX_VALUE]];
  await writeTable(path, { x });
  const parsed = readFileSync(path, 'utf8').trim().split('\n').map(JSON.parse);
  assert.equal(
    parsed.map((row) => row.x / Number.MAX_VALUE),
    [1, -1, 1],
  );
  assert.equal((await readCells(path)).columns, [x]);
});

test('long integers keep their digits', async () => {
  const { columns } = await readText('[{"n":9007199254740995},{"n":-9007199254740997},{"n":12},{"n":1e300}]');
  assert.equal(columns[0], [9007199254740995n, -9007199254740997n, 12, 1e300]);
  const outsized = '7'.repeat(5000);
  assert.equal((await readText(`[{"n":${outsized}}]`)).columns[0], [outsized]);
});

test('nested objects become columns, lists become text, and no key is special or lost', async () => {
  const { names, columns } = await readText('[{"a":{"b":1},"l":[1, "x y"],"__proto__":true,"k":1,"k":2}]');
  assert.equal(names, ['a.b', 'l', '__proto__', 'k', 'k_2']);
  assert.equal(columns.flat(), [1, '[1,"x y"]', true, 1, 2]);
});

test('rows that straddle the window, and keys that come late, are read', async () => {
  const rows = Array.from({ length: 9000 }, (_, id) => ({
    id,
    note: `é"${'x'.repeat(id % 997)}`,
    ...(id === 8999 && { late: 1 }),
  }));
  const bytes = Buffer.from(JSON.stringify(rows));
  const chunks = async function* () {
    for (let at = 0; at < bytes.length; at += 65_537) yield bytes.subarray(at, at + 65_537);
  };
  const { columns } = await readCells(chunks());
  assert.is(columns[1].join(), rows.map(({ note }) => note).join());
  assert.equal([columns[0].length, ...columns[2].slice(-2)], [9000, null, 1]);
});

test('a fault is reported with its line', async () => {
  await assertRejects(readText('[\n{"a":1},\n{"a":oops}]'), 'INVALID_FILE', /Line 3 has "oops}]", where a value/);
  await assertRejects(readText('[{"a":1},\n{"a":2}'), 'INVALID_FILE', /Line 2 ends the text/);
  await assertRejects(readText('[{"a":1},\n]'), 'INVALID_FILE', /Line 2/);
  await assertRejects(readText('{"a":[1,2],"b":[1]}'), 'INVALID_FILE', /"b" has 1 value/);
  await assertRejects(readText('{"a":[{"x":1}],"b":[{"x":1}]}'), 'INVALID_FILE', /Both "a" and "b"/);
});

test.run();
