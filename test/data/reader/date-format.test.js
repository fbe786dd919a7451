import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ClockFields, DAY, dayNumber } from '#src/data/reader/calendar.js';
import { dateParser, formatDate, isTimeZone, toClockTime, toInstant } from '#src/data/reader/date-format.js';
import { findDateFormat } from '#src/data/reader/find-date-format.js';

const iso = (time) => (Number.isNaN(time) ? null : new Date(time).toISOString().replace(/(T00:00)?(:00)?\.000Z|Z/, ''));
const readerOf = (texts, zone = 'UTC', dayFirst = undefined) => {
  const parse = dateParser(findDateFormat(texts, dayFirst)?.format, zone);
  return (text) => iso(parse(text));
};

const SPELLINGS = [
  ['2021-04-09', '2021-04-09', '9999-12-31', '0001-01-01'],
  ['2024-05-01T10:00:00.250', '2024-05-01T10:00:00.250Z'],
  ['2024-05-01T04:30', '2024-05-01 10:00:00+05:30'],
  ['2024-05-01T10:00:01.120', '2024-05-01 10:00:01.120000'],
  ['2024-05-01', '2024/5/1', '2024/12/25'],
  ['2024-05-01', '2024年5月1日'],
  ['2022-05-03', '03/05/2022', '25/05/2022'],
  ['2022-03-05', '3/5/2022', '12/25/2022'],
  ['2022-05-03', '03.05.22'],
  ['2022-05-03', '3. 5. 2022'],
  ['1999-05-03', '99-05-03'],
  ['2022-03-25T00:05', '3/25/2022 12:05 AM', '3/25/2022 1:05 PM', '3/25/2022 12:05 PM'],
  ['1998-06-12', 'Jun 12 1998', 'May 1 2001'],
  ['1998-06-12', '12-Jun-98', '01-May-05'],
  ['1998-06-12', '12JUN1998'],
  ['1998-05-02', 'May 2nd, 1998', 'June 11th, 1998', 'March 31st, 2000'],
  ['1998-06-12T15:00', 'Friday, 12 June 1998 at 3 p.m.'],
  ['1998-06-12T08:49:37', 'Fri, 12 Jun 1998 08:49:37 GMT'],
  ['1998-06-02T08:49:37', 'Tue Jun  2 08:49:37 1998', 'Fri Jun 12 08:49:37 1998'],
  ['2000-10-10T20:55:36', '10/Oct/2000:13:55:36 -0700'],
  ['1998-06-01', 'Jun 1998'],
  ['1998-06-01', '1998-06'],
];

for (const [expected, ...texts] of SPELLINGS) {
  test(`reads ${texts[0]} and writes it back`, () => {
    const format = JSON.parse(JSON.stringify(findDateFormat(texts).format));
    const times = texts.map(dateParser(format, 'UTC'));
    assert.is(iso(times[0]), expected);
    assert.equal(
      times.map((time) => formatDate(time, format, 'UTC')),
      texts,
    );
  });
}

test('finds no date in words, codes, versions or impossible dates', () => {
  const words = ['Ward 3', 'Gate 12', 'May 12', 'Marathon 12 2020', '1.2.10', '10 11 12', '10.0.0.1', '20240501'];
  const impossible = ['2023-02-29', '1900-02-29', '0000-01-01', '31/04/2022', '2024-05-01T25:00', '2024-05-01T10:00:'];
  for (const text of [...words, ...impossible, '4471-03', '1/2/2020 13:00 PM', '2024-05-01T10:00+2']) {
    assert.is(findDateFormat([text]), undefined, text);
  }
});

test('one order of day and month serves the column', () => {
  assert.is(findDateFormat(['03/05/2022', '25/05/2022']).isAmbiguous, false);
  assert.is(readerOf(['25/05/2022'])('05/25/2022'), null);
  assert.is(findDateFormat(['03/05/2022']).isAmbiguous, true);
  assert.is(findDateFormat(['03/05/2022'], true).isAmbiguous, false);
  assert.is(readerOf(['03/05/2022'])('03/05/2022'), '2022-03-05');
  assert.is(readerOf(['03/05/2022'], 'UTC', true)('03/05/2022'), '2022-05-03');
});

test('spellings that leave no doubt are read whatever the saved format', () => {
  const texts = ['2024-03-15', ' 2024/3/15 ', 'March 15, 2024', '15-3-24', '15/03/2024 00:00'];
  assert.equal(texts.map(readerOf(['25/05/2022'])), Array(5).fill('2024-03-15'));
});

test('an offset names an instant, and its absence the saved zone', () => {
  const texts = ['2024-05-01T10:00:00Z', '2024-05-01T12:00:00+02:00', '2024-05-01 10:00'];
  assert.equal(texts.map(readerOf(texts)), Array(3).fill('2024-05-01T10:00'));
  assert.equal(texts.map(readerOf(texts, 'Asia/Tokyo')), ['2024-05-01T19:00', '2024-05-01T19:00', '2024-05-01T10:00']);
});

test('offsets that follow the zone are written back', () => {
  const texts = ['2024-01-01T10:00+01:00', '2024-07-01T10:00+02:00'];
  const { format } = findDateFormat(texts);
  const written = texts.map(dateParser(format, 'Europe/Paris')).map((time) => formatDate(time, format, 'Europe/Paris'));
  assert.equal(written, texts);
});

test('a zone changes its offset on the very millisecond', () => {
  const zone = 'America/New_York';
  const change = Date.UTC(2024, 2, 10, 7);
  assert.is(iso(toClockTime(change - 1, zone)), '2024-03-10T01:59:59.999');
  assert.is(iso(toClockTime(change, zone)), '2024-03-10T03:00');
  assert.is(toInstant(Date.UTC(2024, 2, 10, 3), zone), change);
  assert.is(iso(toInstant(Date.UTC(2024, 10, 3, 1, 30), zone)), '2024-11-03T05:30');
  assert.equal([zone, 'Mars/Olympus', '', undefined].map(isTimeZone), [true, false, false, false]);
});

test('the calendar agrees with Date over a whole cycle of leap years', () => {
  const clock = new ClockFields();
  for (let days = dayNumber(1, 1, 1); days < dayNumber(402, 1, 1); days++) {
    const date = new Date(days * DAY);
    const { year, month, day, weekday } = clock.set(days * DAY);
    const agrees = year === date.getUTCFullYear() && month === date.getUTCMonth() + 1 && day === date.getUTCDate();
    if (!agrees || (weekday + 1) % 7 !== date.getUTCDay() || dayNumber(year, month, day) !== days) {
      assert.unreachable(date.toISOString());
    }
  }
});

test.run();
