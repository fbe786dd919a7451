// Compares the adaptive preset with skrub and Python Automunge, by what the same models make of each encoding.
//     node test/bench/encodings.js PYTHON_WITH_SKRUB PYTHON_WITH_AUTOMUNGE
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { from, toCSV } from 'arquero';
import { automunge } from 'mungetree';
import { sampleOf, TABLES } from './encodings.tables.js';
import { benchPath } from './measure.js';

const FOLDS = 4;
const MODELS = ['linear', 'booster'];
const PEERS = ['skrub', 'automunge'];
const ENCODERS = ['adaptive', ...PEERS];
const MOST_BEHIND = 0.02;
const SCRIPT = benchPath('encodings_score.py');

const runScript = (python, command, ...rest) =>
  execFileSync(python, [SCRIPT, command, String(FOLDS), ...rest], {
    encoding: 'utf8',
    env: { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', PYTHONHASHSEED: '0' },
  });

function writeAdaptive(rows, folder) {
  for (let fold = 0; fold < FOLDS; fold++) {
    const isHeld = (_, row) => row % FOLDS === fold;
    const { train, test } = automunge(
      rows.filter((_, row) => !isHeld(_, row)),
      {
        dfTest: rows.filter(isHeld).map(({ label, ...features }) => features),
        labelsColumn: 'label',
        preset: 'adaptive',
        shuffletrain: false,
        randomseed: 0,
        output: 'matrix',
      },
    );
    const width = train.shape[1];
    const matrix = new Float32Array(rows.length * width);
    const taken = new Map([train, test].map((set) => [set, 0]));
    for (let row = 0; row < rows.length; row++) {
      const set = isHeld(null, row) ? test : train;
      const start = taken.get(set);
      matrix.set(set.data.subarray(start, start + width), row * width);
      taken.set(set, start + width);
    }
    writeFileSync(join(folder, `adaptive-${fold}.f32`), matrix);
  }
}

/** For each table, each encoder's `{ metric, linear, booster }`. */
function measure({ python, automungePython }, workspace) {
  const folders = TABLES.map((table) => {
    const folder = join(workspace, table.name);
    const rows = sampleOf(table);
    mkdirSync(folder);
    writeFileSync(join(folder, 'table.csv'), toCSV(from(rows)));
    writeAdaptive(rows, folder);
    return folder;
  });
  runScript(automungePython, 'automunge', ...folders);
  const results = TABLES.map(({ name, heldOut = false }) => ({ name, heldOut }));
  for (const encoder of ENCODERS) {
    const lines = runScript(python, 'score', encoder, ...folders).trim();
    for (const [at, line] of lines.split('\n').entries()) results[at][encoder] = JSON.parse(line);
  }
  return results;
}

const meanRank = (results, encoder, model) =>
  results.reduce(
    (sum, result) => sum + 1 + ENCODERS.filter((other) => result[other][model] > result[encoder][model]).length,
    0,
  ) / results.length;

function verdicts(results, model, tables) {
  const [rival] = PEERS.toSorted((a, b) => meanRank(results, a, model) - meanRank(results, b, model));
  const behind = (result) => Math.max(...ENCODERS.map((each) => result[each][model])) - result.adaptive[model];
  const [worst] = results.toSorted((a, b) => behind(b) - behind(a));
  return [
    {
      work: `Adaptive preset, ${model} model, ${tables}: mean rank`,
      value: meanRank(results, 'adaptive', model),
      atMost: meanRank(results, rival, model),
      note: `The bound is the mean rank of ${rival}, the better peer.`,
    },
    {
      work: `Adaptive preset, ${model} model, ${tables}: furthest behind the best`,
      value: behind(worst),
      atMost: MOST_BEHIND,
      note: behind(worst) > 0 ? `On ${worst.name}, in ${worst.adaptive.metric}.` : 'It is the best on every table.',
    },
  ];
}

function printTable(results) {
  const pairs = MODELS.flatMap((model) => ENCODERS.map((encoder) => ({ model, encoder })));
  const print = (cells) => console.log(`| ${cells.join(' | ')} |`);
  print(['Table', 'Score', ...pairs.map(({ model, encoder }) => `${model}: ${encoder}`)]);
  print(Array(2 + pairs.length).fill('---'));
  for (const result of results) {
    const scores = pairs.map(({ model, encoder }) => result[encoder][model].toFixed(3));
    print([result.name + (result.heldOut ? ' (held out)' : ''), result.adaptive.metric, ...scores]);
  }
}

/** `python` has skrub and scikit-learn, and `automungePython` has Automunge. */
export async function run({ python, automungePython }) {
  const workspace = mkdtempSync(join(tmpdir(), 'mungetree-encodings-'));
  try {
    const results = measure({ python, automungePython }, workspace);
    printTable(results);
    return [false, true].flatMap((heldOut) => {
      const group = results.filter((result) => result.heldOut === heldOut);
      return MODELS.flatMap((model) => verdicts(group, model, `${group.length} ${heldOut ? 'held-out ' : ''}tables`));
    });
  } finally {
    rmSync(workspace, { recursive: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [python, automungePython] = process.argv.slice(2);
  console.table(await run({ python, automungePython }));
}
