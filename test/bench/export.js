// A dict's exports beside postmunge and predict, on one thread each and on the same typed rows.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { automunge, postmunge, predict, trainModel } from 'mungetree';
import { toOnnx, toSql } from 'mungetree/export';
import { seededRandom } from '#src/base/random.js';
import { dataset } from '../support/tables.js';
import { ask, benchPath, medianMs } from './measure.js';

const ROWS = 20_000;
const GAP_SHARE = 0.02;
const LABEL = 'Species';

/** Penguins drawn at random, with each number moved a little so that no row repeats, and with gaps. */
function manyPenguins(penguins) {
  const random = seededRandom(1, 'penguins');
  const drawn = Array.from({ length: ROWS }, () => penguins[Math.floor(random() * penguins.length)]);
  const varied = (cell) =>
    random() < GAP_SHARE ? null : typeof cell === 'number' ? cell * (0.98 + 0.04 * random()) : cell;
  const names = Object.keys(penguins[0]).filter((name) => name !== LABEL);
  return Object.fromEntries(names.map((name) => [name, drawn.map((row) => varied(row[name]))]));
}

export function run({ python }) {
  const penguins = dataset('penguins.json');
  const table = manyPenguins(penguins);
  const mlCmnd = { stochasticImputeNumeric: false, stochasticImputeCategoric: false };
  const fit = (options) => automunge(penguins, LABEL, { randomseed: 1, ...options }).postprocessDict;
  const encode = (dict) => postmunge(dict, table, { output: 'matrix' });
  const works = [
    ['postmunge, without ML infill', fit({ mlInfill: false }), encode],
    ['postmunge, with ML infill', fit({ mlCmnd }), encode],
    ['predict', trainModel(penguins, LABEL, { randomseed: 1 }), (dict) => predict(dict, table)],
  ];
  const folder = mkdtempSync(join(tmpdir(), 'mungetree-'));
  try {
    return works.flatMap(([work, dict, action]) => {
      const ours = medianMs(() => action(dict), { runs: 3, warmups: 1 });
      const model = join(folder, 'model.onnx');
      writeFileSync(model, toOnnx(dict).bytes);
      const times = ask(python, [benchPath('export_engines.py')], { table, model, sql: toSql(dict).sql });
      return Object.entries(times).map(([peerName, peer]) => ({
        work: `${work}, ${ROWS} rows`,
        ours,
        peer,
        peerName,
        unit: 'ms',
      }));
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
