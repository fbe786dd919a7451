import { ColumnTable } from 'arquero';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cellsOf, gapMask, measuredColumn, takeRows } from '#src/data/columns/column.js';
import { spelledNumbers, spellingsOf } from '#src/data/columns/deferred-text.js';
import { Frame } from '#src/data/columns/frame.js';
import { columnFromCells } from '#src/data/columns/from-cells.js';
import { unreadColumn } from '#src/data/table/backing.js';
import { toFrame } from '#src/data/table/input.js';
import { toArquero } from '#src/data/table/output.js';

const TEXTS = ['12.5000', '12.0', 'NA', null, '-3.25'];
const PERCENT = { type: 'percent' };

const spelled = () =>
  spelledNumbers({
    values: Float64Array.of(12.5, 12, Number.NaN, Number.NaN, -3.25),
    zeros: Uint8Array.of(3, 1, 0, 0, 0),
    others: columnFromCells([null, null, 'NA', null, null]),
  });

const table = () =>
  toArquero(
    new Frame(['text', 'share'], [spelled(), measuredColumn(Float64Array.of(0.5, 0.1, 0.2, 0.3, 1), PERCENT)], 5),
  );

test('numbers that a scanner parsed are the text that it met', () => {
  assert.equal(cellsOf(spelled()), TEXTS);
  assert.equal(spelled().levels, ['12.5000', '12.0', 'NA', '-3.25']);
  assert.equal([...gapMask(spelled())], [0, 0, 0, 1, 0]);
  assert.equal(cellsOf(takeRows(spelled(), Int32Array.of(2, -1, 0))), ['NA', null, '12.5000']);
  assert.equal(table().array('text'), TEXTS);
});

test('a filtered, sorted or renamed table keeps what its columns knew', () => {
  const view = table()
    .filter((row) => row.share < 0.6)
    .orderby('share')
    .rename({ share: 'part' });
  const frame = toFrame(view);
  assert.equal(cellsOf(frame.column('text')), view.array('text'));
  assert.ok(spellingsOf(frame.column('text')));
  assert.equal(frame.column('part'), measuredColumn(Float64Array.of(0.1, 0.2, 0.3, 0.5), PERCENT));
});

test('a slice keeps a measure, and a column that is derived anew has none', () => {
  assert.equal(
    toFrame(table().slice(1, 4).slice(1)).column('share'),
    measuredColumn(Float64Array.of(0.2, 0.3), PERCENT),
  );
  assert.is(toFrame(table().derive({ share: (row) => row.share * 100 })).column('share').measure, undefined);
});

test('a cell that was changed in place is read as it now is', () => {
  const changed = table();
  changed.column('text')[0] = '7.50';
  assert.equal(cellsOf(toFrame(changed).column('text')), ['7.50', ...TEXTS.slice(1)]);
});

test('choosing rows and columns makes no string, and gives what a plain table gives', () => {
  const plain = () => new ColumnTable({ ...table().data() });
  const verbs = [
    (given) => given.select('text').rename({ text: 'amount' }),
    (given) => given.slice(1, 4).select('share', 'text'),
    (given) => given.orderby('share').reify(),
    (given) => given.filter((row) => row.share > 0.15).slice(1),
    (given) => given.select('text').slice(2),
  ];
  for (const verb of verbs) {
    const result = verb(table());
    assert.ok(
      unreadColumn(
        result.data(),
        result.columnNames().find((name) => name !== 'share'),
      ),
    );
    assert.equal(result.objects(), verb(plain()).objects());
  }
  const firstOfEach = (given) => given.groupby({ big: (row) => row.share > 0.25 }).slice(0, 1);
  assert.equal(firstOfEach(table()).objects(), firstOfEach(plain()).objects());
});

test("a column's array is what a plain table gives, and the table keeps no copy", () => {
  const plain = new ColumnTable({ ...table().data() });
  const verbs = [
    (given) => given,
    (given) => given.orderby((row) => -row.share),
    (given) => given.filter((row) => row.share > 0.15),
  ];
  for (const verb of verbs) {
    const given = verb(table());
    assert.equal(given.array('text'), verb(plain).array('text'));
    assert.equal(given.array('text', Float32Array).join(), verb(plain).array('text', Float32Array).join());
    assert.ok(unreadColumn(given.data(), 'text'));
  }
});

test.run();
