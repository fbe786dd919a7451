// Real tables as typed columns, cut into training rows and new rows that have gaps and unseen levels.
import { automunge, trainModel } from 'mungetree';
import { readTable } from 'mungetree/io';
import { seededRandom } from '#src/base/random.js';
import { columnsOf } from '../../support/engines.js';
import { datasetPath } from '../../support/tables.js';

export const WITHOUT_NOISE = { stochasticImputeNumeric: false, stochasticImputeCategoric: false };

export const REAL_TABLES = {
  penguins: { file: 'penguins.json', label: 'Species' },
  cars: { file: 'cars.json', label: 'Miles_per_Gallon', dates: ['Year'], preset: 'adaptive' },
  weather: { file: 'seattle-weather.csv', label: 'weather', dates: ['date'] },
  flights: { file: 'flights-2k.json', label: 'delay', dates: ['date'], preset: 'adaptive' },
  movies: { file: 'movies.json', label: 'IMDB Rating', dates: ['Release Date'] },
};

/** `most` bounds the rows of each part. */
export async function realTable(name, most = 300) {
  const { file, label, dates = [] } = REAL_TABLES[name];
  const table = await readTable(datasetPath(file));
  const random = seededRandom(1, name);
  const isText = (column) =>
    Array.from(table.array(column)).some((cell) => typeof cell === 'string' && Number.isNaN(Number(cell)));
  const levelled = table.columnNames().filter((column) => !dates.includes(column) && isText(column));
  const typed = (column, cell) => {
    if (cell === null || cell === undefined || Number.isNaN(cell)) return null;
    if (dates.includes(column)) return typeof cell === 'string' ? new Date(`${cell} UTC`) : cell;
    return levelled.includes(column) ? String(cell) : Number(cell);
  };
  const mapCells = (row, change) =>
    Object.fromEntries(Object.entries(row).map(([column, cell]) => [column, change(column, cell)]));
  const rows = table
    .objects()
    .map((row) => ({ row: mapCells(row, typed), order: random() }))
    .sort((a, b) => a.order - b.order)
    .map(({ row }) => row)
    .filter((row) => row[label] !== null);
  const count = Math.min(most, Math.floor(0.7 * rows.length));
  const spoiled = (column, cell) => {
    const draw = random();
    return draw < 0.1 ? null : draw < 0.15 && levelled.includes(column) ? `new ${cell}` : cell;
  };
  const fresh = rows.slice(count, count + most).map(({ [label]: _, ...row }) => mapCells(row, spoiled));
  return { train: columnsOf(rows.slice(0, count)), fresh: columnsOf(fresh), label };
}

/** A fit with ML infill, under the default preset or the adaptive one. */
export const imputingDict = (name, { train, label }) =>
  automunge(train, label, { preset: REAL_TABLES[name].preset, mlCmnd: WITHOUT_NOISE, randomseed: 1 }).postprocessDict;

export const predictingDict = ({ train, label }) => trainModel(train, label, { randomseed: 1 });
