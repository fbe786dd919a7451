// Fit, replay and `apply` on a million rows, beside Polars expressions that give the same features.
// POLARS_SHAPE picks shapes by a regular expression.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { automunge, postmunge } from 'mungetree';
import { readTable, writeDict } from 'mungetree/io';
import { mixedColumns, writeDrawn } from './drawn-tables.js';
import { against, ask, benchPath, median, medianMs, runCommand } from './measure.js';

const ROWS = 1_000_000;
const RUNS = 3;
const PLAIN = { mlInfill: false, shuffletrain: false, randomseed: 1 };

const USUAL = 'four decimals';
const SHAPES = {
  [USUAL]: {},
  'whole numbers': { number: (share) => Math.floor(1e7 * share) },
  'all digits': { number: (share) => 1000 * share },
  'quoted text': { level: (rank) => `"Smith, ""${rank}"" and sons"` },
  'many levels': { levelCounts: [1000, 5000, 20_000, 100_000] },
};

/** The most that our time may be of the peer's, for the usual shape. */
const WORK = {
  fit: ['Fit', 1.5],
  replay: ['Replay', 1.5],
  csv: ['CSV to CSV', 2],
  parquet: ['Parquet to Parquet', 4],
  fitAgain: ['Fit of the same table again'],
  replayAgain: ['Replay of the same table again'],
  shuffled: ['Fit with shuffling'],
  objects: ['Replay of row objects'],
};

/** A table remembers what was found in its columns, so each run gets one that has just been read. */
async function onFreshTables(path, action) {
  const times = [];
  for (let run = 0; run < RUNS; run++) {
    const table = await readTable(path);
    times.push(medianMs(() => action(table), { runs: 1, warmups: 0 }));
  }
  return median(times);
}

async function rowObjects(parquet) {
  const rows = (await readTable(parquet)).objects();
  return JSON.parse(JSON.stringify(rows));
}

async function measureShape(shape, folder, python) {
  const [csv, parquet, model] = ['table.csv', 'table.parquet', 'model.json'].map((name) => join(folder, name));
  writeDrawn(csv, mixedColumns(SHAPES[shape]), ROWS);
  const isUsual = shape === USUAL;
  const theirs = ask(python, [benchPath('polars_features.py')], { csv, parquet, folder, isUsual });
  const dict = automunge(await readTable(csv), PLAIN).postprocessDict;
  await writeDict(model, dict);
  const apply = (from, to) =>
    1000 *
    median(Array.from({ length: RUNS }, () => runCommand('apply', model, from, '--out', join(folder, to)).seconds));
  const ours = {
    csv: apply(csv, 'ours.csv'),
    parquet: apply(parquet, 'ours.parquet'),
    fit: await onFreshTables(csv, (table) => automunge(table, PLAIN)),
    replay: await onFreshTables(csv, (table) => postmunge(dict, table)),
  };
  if (isUsual) {
    const table = await readTable(csv);
    ours.fitAgain = medianMs(() => automunge(table, PLAIN), { runs: RUNS, warmups: 1 });
    ours.replayAgain = medianMs(() => postmunge(dict, table), { runs: RUNS, warmups: 1 });
    ours.shuffled = await onFreshTables(csv, (table) => automunge(table, { ...PLAIN, shuffletrain: true }));
    const rows = await rowObjects(parquet);
    ours.objects = medianMs(() => postmunge(dict, rows), { runs: RUNS, warmups: 0 });
  }
  return Object.entries(WORK)
    .filter(([key]) => key in ours)
    .map(([key, [work, atMost]]) =>
      against(`${work}, ${shape}`, ours[key], theirs[key.replace('Again', '')], 'Polars', isUsual ? atMost : undefined),
    );
}

export async function run({ python }) {
  const folder = mkdtempSync(join(tmpdir(), 'mungetree-bench-'));
  const rows = [];
  try {
    for (const shape of Object.keys(SHAPES).filter((name) => name.match(process.env.POLARS_SHAPE ?? ''))) {
      rows.push(...(await measureShape(shape, folder, python)));
    }
    return rows;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
