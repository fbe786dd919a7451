import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { layOutCodes, layoutWidth, readCodes } from '#library/categoric/code-layout.js';
import { numberColumn } from '#src/data/columns/column.js';

const read = (rows, layout, codeCount) => {
  const columns = rows[0].map((_, position) => numberColumn(Float64Array.from(rows, (row) => row[position])));
  return [...readCodes(columns, layout, codeCount)];
};

test('a binary layout has just enough bits', () => {
  assert.equal(
    [0, 1, 2, 3, 4, 5, 1024, 1025].map((count) => layoutWidth('binary', count)),
    [1, 1, 1, 2, 2, 3, 10, 11],
  );
});

test('each layout reads back what it wrote', () => {
  const codes = Int32Array.of(4, 0, 2, 1, 3);
  for (const layout of ['oneHot', 'ordinal', 'binary']) {
    assert.equal(readCodes(layOutCodes(codes, layout, 5), layout, 5), codes, layout);
  }
});

test('estimates round to a code, and what stands for none is a gap', () => {
  assert.equal(read([[-0.4], [1.6], [-1], [7], [Number.NaN]], 'ordinal', 3), [0, 2, -1, -1, -1]);
  assert.equal(
    read(
      [
        [0.9, 0.2],
        [1, 1],
        [0, 7],
        [Number.NaN, 0],
      ],
      'binary',
      3,
    ),
    [2, -1, -1, -1],
  );
  assert.equal(
    read(
      [
        [0.2, 0.8],
        [0.5, 0.5],
        [-3, -1],
        [0, 0],
        [1, Number.NaN],
      ],
      'oneHot',
      2,
    ),
    [1, 0, 1, -1, -1],
  );
  assert.equal(read([[0.1], [0.9]], 'oneHot', 1), [-1, 0]);
});

test.run();
