import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertRejects, readCells, readText } from '../support/files.js';

test('every usual layout gives the same table', async () => {
  const layouts = [
    '[{"a":1,"7":"x"},{"7":null,"a":2}]',
    '{"a":1,"7":"x"}\r\n\r\n{"a":2}',
    '{"a":[1,2],"7":["x",null]}',
    '{"a":{"0":1,"1":2},"7":{"0":"x","1":NaN}}',
    '{"columns":["a","7"],"index":[0,1],"data":[[1,"x"],[2,null]]}',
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

test('long integers keep their digits', async () => {
  const { columns } = await readText('[{"n":9007199254740995},{"n":-9007199254740997},{"n":12},{"n":1e300}]');
  assert.equal(columns[0], [9007199254740995n, -9007199254740997n, 12, 1e300]);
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
  await assertRejects(readText('[{"a":1},\n{"a":2}'), 'INVALID_FILE', /Line 2 ends the file/);
  await assertRejects(readText('[{"a":1},\n]'), 'INVALID_FILE', /Line 2/);
  await assertRejects(readText('{"a":[1,2],"b":[1]}'), 'INVALID_FILE', /"b" has 1 value/);
  await assertRejects(readText('{"a":[{"x":1}],"b":[{"x":1}]}'), 'INVALID_FILE', /Both "a" and "b"/);
});

test.run();
