// One table, saved in every format and in every form that people save it in, gives one output.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { writeTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { csv, fails, fitted, succeeds } from '../support/command.js';
import { fixture, readText, scratch } from '../support/files.js';

const NAMES = ['town', 'amount', 'day', 'paid', 'kind'];
const ROWS = Array.from({ length: 24 }, (_, row) => [
  ['Orléans', 'Zürich', 'Ayr'][row % 3],
  row === 5 ? null : 900.25 + 37 * row,
  new Date(Date.UTC(2024, row % 12, row + 2)),
  row % 4 === 0,
  'pq'[(row % 5) % 2],
]);

const isoDay = (date) => date.toISOString().slice(0, 10);

function text({
  names = NAMES,
  delimiter = ',',
  end = '\n',
  amount = String,
  day = isoDay,
  paid = String,
  cell = String,
} = {}) {
  const rows = ROWS.map((row) => [row[0], row[1] === null ? '' : amount(row[1]), day(row[2]), paid(row[3]), row[4]]);
  return [names, ...rows].map((cells) => cells.map(cell).join(delimiter) + end).join('');
}

const grouped = (thousands, decimal) => (amount) =>
  String(amount)
    .replace('.', decimal)
    .replace(/^(\d)(\d{3})/, `$1${thousands}$2`);
const dayAs = (pattern) => (date) => isoDay(date).replace(/(.+)-(.+)-(.+)/, pattern);
const utf16 = (content) => Buffer.from(`\ufeff${content}`, 'utf16le');

const FORMS = {
  'a byte-order mark': `\ufeff${text()}`,
  'UTF-16 with tabs': utf16(text({ delimiter: '\t' })),
  'big-endian UTF-16': utf16(text()).swap16(),
  'UTF-16 without a mark': utf16(text()).subarray(2),
  'windows-1252': Buffer.from(text(), 'latin1'),
  'separate accents': text().normalize('NFD'),
  'Windows line ends': text({ end: '\r\n' }),
  'old Mac line ends': text({ end: '\r' }),
  'no last line end': text().trimEnd(),
  semicolons: text({ delimiter: ';' }),
  'a sep= line': `sep=|\n${text({ delimiter: '|' })}`,
  'decimal commas': text({ delimiter: ';', amount: grouped('', ',') }),
  'thousands points': text({ delimiter: ';', amount: grouped('.', ',') }),
  'thousands commas and quotes': text({ amount: grouped(',', '.'), cell: (cell) => `"${cell}"` }),
  'a title': `Payments, 2024\n\n${text()}`,
  'blank rows': text({ end: '\n\n,,,,\n' }),
  'trailing separators': text({ end: ',,\n' }),
  'spaces around cells': text({ cell: (cell) => ` ${cell} ` }),
  'day-first dates': text({ day: dayAs('$3.$2.$1') }),
  'month-first dates': text({ day: dayAs('$2/$3/$1') }),
  'other booleans': text({ paid: (paid) => (paid ? 'TRUE' : 'FALSE') }),
  gzip: gzipSync(text()),
};

const LABELLED = { flags: ['--label', 'kind'] };
let clean;
test.before(async () => {
  clean = await fitted(text(), LABELLED);
});

/** The clean file shows no order of day and month, and no cell is read by its neighbours. */
const FLAGS = { 'day-first dates': ['--day-first'], 'month-first dates': ['--month-first'] };

for (const [form, content] of Object.entries(FORMS)) {
  test(`a file with ${form} fits and replays as a clean one does`, async () => {
    const { train, stdout } = await fitted(content, LABELLED);
    assert.is(stdout, clean.stdout);
    const applied = await succeeds('apply', clean.model, train, '--batch-rows', '5', ...(FLAGS[form] ?? []));
    assert.is(applied.stdout, clean.stdout);
  });
}

for (const extension of ['CSV', 'tsv', 'json', 'jsonl', 'jsonl.gz', 'xlsx', 'parquet', 'arrow', 'arrows']) {
  test(`a .${extension} file fits and replays as CSV does`, async () => {
    const path = scratch(`table.${extension}`);
    await writeTable(path, Object.fromEntries(NAMES.map((name, at) => [name, ROWS.map((row) => row[at])])));
    assert.is((await fitted(readFileSync(path), { ...LABELLED, name: `t.${extension}` })).stdout, clean.stdout);
    assert.is((await succeeds('apply', clean.model, path)).stdout, clean.stdout);
  });
}

test('at replay, headers may be in another case and order, among others', async () => {
  const lines = text({ names: NAMES.map((name) => name.toUpperCase()) })
    .trimEnd()
    .split('\n');
  const path = scratch('new.csv', lines.map((line) => ['x', ...line.split(',').reverse()].join()).join('\n'));
  assert.is((await succeeds('apply', clean.model, path)).stdout, clean.stdout);
  await fails(
    1,
    /no column "amount".*"amout"/,
    'apply',
    clean.model,
    scratch('new.csv', text().replace('amount', 'amout')),
  );
});

test('a date or number with two readings names the flag that settles it', async () => {
  const row = (amount, day) => scratch('new.csv', `town;amount;day;paid\nAyr;${amount};${day};true\n`);
  const expected = (await succeeds('apply', clean.model, row('1.25', '2024-05-03'))).stdout;
  await fails(1, /--day-first or --month-first/, 'apply', clean.model, row('1.25', '03/05/2024'));
  await fails(1, /--decimal-mark/, 'apply', clean.model, row('1,250', '2024-05-03'));
  const settled = await succeeds(
    'apply',
    clean.model,
    row('1,250', '03/05/2024'),
    '--day-first',
    '--decimal-mark',
    ',',
  );
  assert.is(settled.stdout, expected);

  const unsure = csv('day', ['03/05/2022', '04/05/2022', '05/06/2022']);
  assert.match((await fitted(unsure)).stderr, /--day-first/);
  const { dict, stderr } = await fitted(unsure, { flags: ['--day-first'] });
  assert.equal([dict.features.sources[0].readers[0].format.layout, stderr.includes('--day-first')], ['DMY', false]);
});

test('a neighbour never changes a cell', async () => {
  const firstRow = async (...amounts) => {
    const rows = amounts.map((amount) => `Ayr;${amount};2024-05-03;true`);
    const { stdout } = await succeeds('apply', clean.model, scratch('new.csv', csv('town;amount;day;paid', rows, 1)));
    return stdout.split('\n')[1];
  };
  assert.is(await firstRow('1.250', '12,5', '7,25'), await firstRow('1.250'));
  assert.is(await firstRow('12,5'), await firstRow('12.5'));
});

test('the saved convention reads a file whose own cells look plain', async () => {
  const { model } = await fitted(csv('x;k', ['3,75;a', '12,5;b', '1.204,10;a']), { config: 'floatprecision: 64' });
  const encoded = await succeeds('apply', model, scratch('new.csv', 'x;k\n1.204;a\n1,250;b\n'), '--batch-rows', '1');
  const { stdout } = await succeeds('invert', model, scratch('encoded.csv', encoded.stdout), '--features');
  assert.is(stdout, 'x,k\n1204,a\n1.25,b\n');
});

test('a spreadsheet date, in either epoch, is the same as its text in any zone', async () => {
  for (const name of ['epoch-1900.xlsx', 'epoch-1904.xlsx']) {
    const flags = ['--sheet', 'Data', '--time-zone', 'America/New_York'];
    const config = 'assigncat: { dat6: day, "null": [at, zip, name, paid, twice] }';
    const { model, stdout } = await fitted(readFileSync(fixture(name)), { name, flags, config });
    assert.is((await succeeds('apply', model, scratch('new.csv', 'day\n2024-03-15\n2024-04-25 18:45'))).stdout, stdout);
    assert.is((await succeeds('apply', model, fixture(name), '--sheet', '2')).stdout, stdout);
  }
});

test('codes, long integers, null words, built-in keys and formulas invert to the same text', async () => {
  const rows = [
    '0042,9007199254740995,NA,constructor,=1+1',
    '042,9007199254740996,EU,__proto__,<script>',
    '42,9007199254740997,APAC,toString,@x',
  ];
  const content = csv('zip,long,region,__proto__,=y', rows);
  const { model, stdout } = await fitted(content, { flags: ['--label', '=y'] });
  const path = scratch('encoded.csv', stdout);
  assert.is((await succeeds('invert', model, path, '--features', '--raw-text')).stdout, content);
  assert.match((await succeeds('invert', model, path)).stdout, /^'=y\n'=1\+1\n<script>\n'@x\n/);
});

test('long integers are the same levels in CSV, JSON and Parquet', async () => {
  const longs = [9007199254740995n, 9007199254740996n, 9007199254740997n];
  const { model, stdout } = await fitted(csv('n', longs, 4));
  assert.is(new Set(stdout.split('\n').slice(1, 4)).size, 3);
  for (const path of [scratch('new.json'), scratch('new.parquet')]) {
    await writeTable(path, { n: Array(4).fill(longs).flat() });
    assert.is((await succeeds('apply', model, path, '--strict')).stdout, stdout);
  }
});

test('a level is the same in CSV and JSON, and an absent key is a gap in any batch', async () => {
  const { model } = await fitted(csv('n,flag', ['1,true', '2,false']));
  const expected = await succeeds('apply', model, scratch('new.csv', 'n,flag\n2,\n2,true\n'));
  const path = scratch('new.json', '[{"n":2},{"n":2,"flag":true}]');
  assert.is((await succeeds('apply', model, path, '--batch-rows', '1', '--strict')).stdout, expected.stdout);
  await fails(1, /no column "flag"/, 'apply', model, scratch('new.json', '[{"n":2}]'));
});

test('a header given twice keeps both columns, and an empty column is dropped with a warning', async () => {
  const { stdout, stderr } = await fitted(csv('a,a,none', ['1,7,', '2,5,', '4,9,']));
  assert.equal((await readText(stdout)).names, ['a_nmbr', 'a_NArw', 'a_2_nmbr', 'a_2_NArw']);
  assert.match(stderr, /"a" more than once.*\n.*"none"/);
});

test.run();
