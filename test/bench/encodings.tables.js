// The real tables on which encodings are compared. Each lists its features and gives its label.
import { readFileSync } from 'node:fs';
import { fromCSV } from 'arquero';
import { permutation, seededRandom } from '#src/base/random.js';

const MOST_ROWS = 3000;

const text = (file) => readFileSync(new URL(`../../node_modules/vega-datasets/data/${file}`, import.meta.url), 'utf8');
const json = (file) => () => JSON.parse(text(file));
const csv = (file) => () => fromCSV(text(file), { autoType: false }).objects();

/** `without` names the label's own column, and any that restate it. `heldOut` tables were kept out of the tuning. */
export const TABLES = [
  { name: 'movies', rows: json('movies.json'), label: (row) => row['IMDB Rating'], without: ['IMDB Rating'] },
  {
    name: 'birdstrikes',
    rows: csv('birdstrikes.csv'),
    label: (row) => row['Effect Amount of damage'] !== 'None',
    without: ['Effect Amount of damage', 'Cost Other', 'Cost Repair', 'Cost Total $'],
  },
  { name: 'airports', rows: csv('airports.csv'), label: (row) => Number(row.latitude), without: ['latitude'] },
  {
    name: 'zipcodes',
    rows: csv('zipcodes.csv'),
    label: (row) => Number(row.latitude),
    without: ['latitude', 'longitude'],
  },
  {
    name: 'football',
    rows: json('football.json'),
    label: (row) => (row.home_score === null ? null : row.home_score > row.away_score),
    without: ['home_score', 'away_score'],
  },
  { name: 'flights', rows: json('flights-20k.json'), label: (row) => row.delay > 0, without: ['delay'] },
  { name: 'cars', rows: json('cars.json'), label: (row) => row.Miles_per_Gallon, without: ['Miles_per_Gallon'] },
  { name: 'jobs', rows: json('jobs.json'), label: (row) => Math.log1p(row.count), without: ['count', 'perc'] },
  {
    name: 'species',
    heldOut: true,
    rows: csv('species.csv'),
    label: (row) => Number(row.habitat_yearround_pct),
    without: ['habitat_yearround_pct'],
  },
  {
    name: 'earthquakes',
    heldOut: true,
    rows: () => json('earthquakes.json')().features.map(({ properties }) => properties),
    label: (row) => row.mag,
    without: ['mag', 'sig', 'title'],
  },
];

/** A seeded sample of a table's labelled rows, in random order, with the label as a number under `label`. */
export function sampleOf({ name, rows, label, without }) {
  const labelled = rows().filter((row) => label(row) !== null);
  const order = permutation(labelled.length, seededRandom(0, name)).slice(0, MOST_ROWS);
  return Array.from(order, (at) => ({
    ...Object.fromEntries(Object.entries(labelled[at]).filter(([column]) => !without.includes(column))),
    label: Number(label(labelled[at])),
  }));
}
