// `apply` from CSV to CSV: its memory on a large file and on a tenth of it, and its time beside pandas with Python
// Automunge. STREAMING_MB sets the large file's size.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { datasetPath } from '../support/tables.js';
import { birdstrikeColumns, writeDrawn } from './drawn-tables.js';
import { ask, benchPath, median, runCommand } from './measure.js';

const LABEL = 'Effect Amount of damage';
const LARGE_MB = Number(process.env.STREAMING_MB ?? 1000);
const MOST_MEMORY_MB = 400;
const ROWS_IN_MB = 8300;

/** Writes about that much of rows like those of birdstrikes.csv, and returns how many there are. */
function writeRows(path, megabytes) {
  writeDrawn(path, birdstrikeColumns, ROWS_IN_MB * megabytes);
  return ROWS_IN_MB * megabytes;
}

export async function run(interpreters) {
  const folder = mkdtempSync(join(tmpdir(), 'mungetree-bench-'));
  const [config, model, data, out] = ['config.yaml', 'model.json', 'data.csv', 'out.csv'].map((name) =>
    join(folder, name),
  );
  const train = datasetPath('birdstrikes.csv');
  const apply = () => {
    rmSync(out, { force: true });
    return runCommand('apply', model, data, '--out', out);
  };
  const memoryRow = (size, rows, { seconds, megabytes }) => ({
    work: `apply on a ${size} MB CSV: peak memory`,
    value: megabytes,
    atMost: MOST_MEMORY_MB,
    unit: 'MB',
    note: `${rows} rows in ${seconds.toFixed(1)} s`,
  });
  try {
    writeFileSync(config, 'mlInfill: false\n');
    runCommand('fit', train, '--label', LABEL, '--config', config, '--model', model, '--no-out');

    const smallRows = writeRows(data, LARGE_MB / 10);
    const runs = [apply(), apply(), apply()];
    const small = {
      seconds: median(runs.map((each) => each.seconds)),
      megabytes: Math.max(...runs.map((each) => each.megabytes)),
    };
    const python = interpreters.automungePython ?? interpreters.python;
    const peer = ask(python, [benchPath('streaming_automunge.py')], { train, label: LABEL, data, out });

    const largeRows = writeRows(data, LARGE_MB);
    return [
      memoryRow(LARGE_MB, largeRows, apply()),
      memoryRow(LARGE_MB / 10, smallRows, small),
      {
        work: `apply from CSV to CSV, ${smallRows} rows, no ML infill`,
        ours: small.seconds,
        peer: peer.seconds,
        peerName: 'pandas with Automunge',
        unit: 's',
        target: 5,
        note: `ours includes starting the process and loading the dict; the peer took ${Math.round(peer.megabytes)} MB`,
      },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
