// The error and time of the default infill, beside scikit-learn's IterativeImputer and miceforest.
import { automunge, postmunge } from 'mungetree';
import { readTable } from 'mungetree/io';
import { seededRandom } from '#src/base/random.js';
import { datasetPath } from '../support/tables.js';
import { ask, benchPath, medianMs } from './measure.js';

const TABLES = {
  'penguins.json': [
    'Species',
    'Island',
    'Beak Length (mm)',
    'Beak Depth (mm)',
    'Flipper Length (mm)',
    'Body Mass (g)',
    'Sex',
  ],
  'cars.json': [
    'Miles_per_Gallon',
    'Cylinders',
    'Displacement',
    'Horsepower',
    'Weight_in_lbs',
    'Acceleration',
    'Origin',
  ],
  'movies.json': [
    'US Gross',
    'Worldwide Gross',
    'Production Budget',
    'MPAA Rating',
    'Source',
    'Major Genre',
    'Creative Type',
    'Rotten Tomatoes Rating',
    'IMDB Rating',
    'IMDB Votes',
  ],
  'weather.csv': ['location', 'precipitation', 'temp_max', 'temp_min', 'wind', 'weather'],
};
const HIDDEN_SHARE = 0.15;

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const mapColumns = (table, change) =>
  Object.fromEntries(Object.entries(table).map(([name, cells]) => [name, change(cells)]));

async function prepare(file, names) {
  const table = await readTable(datasetPath(file));
  const asValue = (cell) =>
    cell === null || cell === '' || Number.isNaN(cell) ? null : Number.isNaN(Number(cell)) ? cell : Number(cell);
  const whole = Object.fromEntries(names.map((name) => [name, Array.from(table.array(name), asValue)]));
  const random = seededRandom(1, file);
  const hide = (part) => mapColumns(part, (cells) => cells.map((cell) => (random() < HIDDEN_SHARE ? null : cell)));
  const truth = mapColumns(whole, (cells) =>
    Array(3)
      .fill(cells.filter((_, row) => row % 4 === 0))
      .flat(),
  );
  return {
    train: hide(mapColumns(whole, (cells) => cells.filter((_, row) => row % 4 !== 0))),
    test: hide(truth),
    truth,
  };
}

/** The mean, over columns, of the error on the hidden cells over that of the training mean or mode. */
function relativeError({ train, test, truth }, filled) {
  return mean(
    Object.entries(truth).map(([name, cells]) => {
      const known = train[name].filter((cell) => cell !== null);
      const hidden = cells.flatMap((cell, row) => (cell !== null && test[name][row] === null ? [row] : []));
      const isNumber = typeof known[0] === 'number';
      const error = (fill) =>
        isNumber
          ? Math.sqrt(mean(hidden.map((row) => (fill(row) - cells[row]) ** 2)))
          : mean(hidden.map((row) => Number(fill(row) !== cells[row])));
      const constant = isNumber ? mean(known) : undefined;
      const best = isNumber
        ? error(() => constant)
        : Math.min(...[...new Set(known)].map((level) => error(() => level)));
      return error((row) => filled[name][row]) / best;
    }),
  );
}

export async function run({ python }) {
  const rows = [];
  for (const [file, names] of Object.entries(TABLES)) {
    const data = await prepare(file, names);
    let filled;
    const ms = medianMs(
      () => {
        const { postprocessDict, test } = automunge(data.train, { dfTest: data.test, randomseed: 1 });
        filled = postmunge(postprocessDict, test, { inversion: 'test', output: 'columns' }).recovered;
      },
      { runs: 3, warmups: 1 },
    );
    const ours = relativeError(data, filled);
    const peers = ask(python, [benchPath('imputation_peers.py')], { train: data.train, test: data.test });
    for (const [peerName, peer] of Object.entries(peers)) {
      const note = `${Math.round(ms)} ms against ${Math.round(peer.ms)} ms`;
      rows.push({ work: `${file}: error`, ours, peer: relativeError(data, peer.filled), peerName, note });
    }
  }
  return rows;
}
