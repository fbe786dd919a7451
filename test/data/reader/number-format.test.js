import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { findNumberFormat } from '#src/data/reader/find-number-format.js';
import { isDigitCode, isNullWord, numberParser } from '#src/data/reader/number-format.js';

const readerOf = (texts, decimal) => numberParser(findNumberFormat(texts, decimal).format);

const COLUMNS = [
  { '3,75': 3.75, '12,5': 12.5, '1.204,10': 1204.1, '1,250': 1.25, '1,5E-3': 0.0015 },
  { '$1,200.50': 1200.5, '(300.00)': -300, '($4)': -4, '$(5)': -5, '-$6': -6, '$-7': -7, '$ .5': 0.5 },
  { '12%': 12, '−0.5 %': -0.5, '(3%)': -3 },
  { '1 204': 1204, '1\u00a0204,5': 1204.5, '12\u202f345\u202f678': 12345678 },
  { "CHF 1'204.50": 1204.5, '1’000’000': 1e6 },
  { '₹12,34,567.5': 1234567.5, '₹1,000': 1000 },
  { '1.234.567 €': 1234567, '1.250 €': 1250 },
];

for (const column of COLUMNS) {
  const texts = Object.keys(column);
  test(`reads ${texts.join('; ')}`, () => {
    assert.equal(texts.map(readerOf(texts)), Object.values(column));
    assert.is(findNumberFormat(texts).isAmbiguous, false);
  });
}

test('plain numbers and words need no format', () => {
  assert.equal(findNumberFormat(['1.250', '-3e4', 'pending']), { isAmbiguous: false });
});

test('the saved convention decides, and plain numbers still read', () => {
  assert.equal(['1,250', '1.250', '3.75'].map(readerOf(['3,75'])), [1.25, 1250, 3.75]);
  assert.equal(['1,250', '1.250', '3,75'].map(readerOf(['1,000.5'])), [1250, 1.25, Number.NaN]);
});

test('a mark that nothing settles is reported, and can be set', () => {
  assert.is(findNumberFormat(['1,250', '7']).isAmbiguous, true);
  assert.is(readerOf(['1,250'])('1,250'), 1250);
  assert.is(findNumberFormat(['1,250'], ',').isAmbiguous, false);
  assert.is(readerOf(['1,250'], ',')('1,250'), 1.25);
  assert.is(readerOf(['1.250'], ',')('1.250'), 1250);
});

test('lists, addresses and codes are not numbers', () => {
  const texts = [
    '1,2,3',
    '10.0.0.1',
    '555 1234',
    '1,234 567.0',
    '(12',
    '--1',
    '$',
    'CAD1234',
    '$5%',
    '192.168.100.200',
  ];
  for (const text of texts) assert.equal(readerOf([text])(text), Number.NaN, text);
});

test('another currency is not read as the saved one', () => {
  assert.equal(readerOf(['$5'])('€5'), Number.NaN);
});

test('digit codes have a leading zero or too many digits', () => {
  assert.ok(['0042', '00', '9007199254740995', '-9007199254740995'].every(isDigitCode));
  assert.not(['0', '0.5', '42', '9007199254740991', '0.12345678901234567'].some(isDigitCode));
});

test('null words match in any case', () => {
  assert.ok(['NA', ' n/a ', 'NULL', 'NaN', '#DIV/0!', '-', '?', ' '].every(isNullWord));
  assert.not(['nab', '0', 'pending'].some(isNullWord));
});

test.run();
