// A default fit of a wide table of noise, in which no infill model is worth keeping.
import { automunge } from 'mungetree';
import { normalDraw, seededRandom } from '#src/base/random.js';

const COLUMNS = 3000;
const ROWS = 200;

function noise(gapShare) {
  const random = seededRandom(1, 'wide benchmark');
  const cell = () => (random() < gapShare ? null : normalDraw(random));
  return Object.fromEntries(Array.from({ length: COLUMNS }, (_, at) => [`x${at}`, Array.from({ length: ROWS }, cell)]));
}

export async function run() {
  return [0, 0.05].flatMap((gapShare) => {
    const table = noise(gapShare);
    const start = performance.now();
    const { postprocessDict } = automunge(table, { randomseed: 1, printstatus: 'silent' });
    const seconds = (performance.now() - start) / 1000;
    const what = `${COLUMNS} columns of ${ROWS} rows, ${100 * gapShare}% gaps`;
    return [
      { work: `Fit, ${what}`, value: seconds, unit: 's', atMost: 10 },
      { work: `Dict, ${what}`, value: JSON.stringify(postprocessDict).length / 1e6, unit: 'MB', atMost: 15 },
    ];
  });
}
