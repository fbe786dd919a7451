// Large tables whose rows are all drawn afresh, since one table repeated flatters every cache of distinct values.
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import seedrandom from 'seedrandom';
import { datasetPath } from '../support/tables.js';

const ROWS_AT_ONCE = 50_000;
const DAY = 86_400_000;

/** Writes a CSV file. `columnsFor` gives, for each name, a function that draws a cell as it is to be written. */
export function writeDrawn(path, columnsFor, rowCount, seed = 'table') {
  const columns = columnsFor(seedrandom.alea(seed));
  const draws = Object.values(columns);
  writeFileSync(path, `${Object.keys(columns).join()}\n`);
  for (let start = 0; start < rowCount; start += ROWS_AT_ONCE) {
    const length = Math.min(ROWS_AT_ONCE, rowCount - start);
    appendFileSync(path, Array.from({ length }, () => `${draws.map((draw) => draw()).join()}\n`).join(''));
  }
}

/** Each cell is that of a random row of birdstrikes.csv. Numbers other than 0 are then scaled, and dates moved. */
export function birdstrikeColumns(random) {
  const [names, ...rows] = readFileSync(datasetPath('birdstrikes.csv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const varied = (cell) => {
    if (/^\d+$/.test(cell)) return Math.round(cell * (0.5 + random()));
    if (!/^\d{4}-\d\d-\d\d$/.test(cell)) return cell;
    return new Date(Date.parse(cell) + Math.floor(3650 * random()) * DAY).toISOString().slice(0, 10);
  };
  return Object.fromEntries(
    names.map((name, at) => [name, () => varied(rows[Math.floor(random() * rows.length)][at])]),
  );
}

const GAP_SHARE = 0.03;

/** Ten columns of numbers and four of levels, of which the first are the commonest. */
export const mixedColumns =
  ({
    number = (share) => (1000 * share).toFixed(4),
    level = (rank) => `kind ${rank}`,
    levelCounts = [3, 12, 60, 200],
  }) =>
  (random) => {
    const draws = [
      ...Array.from({ length: 10 }, (_, at) => [`amount${at}`, () => number(random() + random() * 2 ** -32)]),
      ...levelCounts.map((count, at) => [`kind${at}`, () => level(Math.floor(count * random() ** 2))]),
    ];
    return Object.fromEntries(draws.map(([name, draw]) => [name, () => (random() < GAP_SHARE ? '' : draw())]));
  };
