// `apply` from CSV to CSV: its memory on a large file and on a tenth of it, and its time beside pandas with Python
// Automunge. STREAMING_MB sets the large file's size.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { datasetPath } from '../support/tables.js';
import { ask, benchPath, median } from './measure.js';

const LABEL = 'Effect Amount of damage';
const LARGE_MB = Number(process.env.STREAMING_MB ?? 1000);
const MOST_MEMORY_MB = 400;
const MAIN = fileURLToPath(import.meta.resolve('#src/cli/main.js'));
const REPORT_MEMORY = `data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))`;

/** Runs the command, and returns its time from start to exit and its peak memory. */
function measure(...args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT_MEMORY, MAIN, ...args]);
  if (status !== 0) throw new Error(`mungetree ${args[0]} failed: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, megabytes: (Number(stdout) * 1024) / 1e6 };
}

/** Writes the rows of a CSV file again and again, to at least that size, and returns how many there are. */
function writeRepeated(from, to, megabytes) {
  const [header, ...rows] = readFileSync(from, 'utf8').trim().split(/\r?\n/);
  const body = Buffer.from(`${rows.join('\n')}\n`);
  const copies = Math.ceil((megabytes * 1e6) / body.length);
  writeFileSync(to, `${header}\n`);
  for (let copy = 0; copy < copies; copy++) appendFileSync(to, body);
  return copies * rows.length;
}

export async function run(interpreters) {
  const folder = mkdtempSync(join(tmpdir(), 'mungetree-bench-'));
  const [config, model, data, out] = ['config.yaml', 'model.json', 'data.csv', 'out.csv'].map((name) =>
    join(folder, name),
  );
  const train = datasetPath('birdstrikes.csv');
  const apply = () => {
    rmSync(out, { force: true });
    return measure('apply', model, data, '--out', out);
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
    measure('fit', train, '--label', LABEL, '--config', config, '--model', model, '--no-out');

    const smallRows = writeRepeated(train, data, LARGE_MB / 10);
    const runs = [apply(), apply(), apply()];
    const small = {
      seconds: median(runs.map((each) => each.seconds)),
      megabytes: Math.max(...runs.map((each) => each.megabytes)),
    };
    const python = interpreters.automungePython ?? interpreters.python;
    const peer = ask(python, [benchPath('streaming_automunge.py')], { train, label: LABEL, data, out });

    const largeRows = writeRepeated(train, data, LARGE_MB);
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
