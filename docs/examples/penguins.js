// The main job on a real table: fit, save, replay on new rows, and turn encoded labels back into species.
import { deepStrictEqual } from 'node:assert';
import { fileURLToPath } from 'node:url';
import { automunge, invertLabels, postmunge } from 'mungetree';
import { readTable } from 'mungetree/io';

const path = fileURLToPath(new URL('../../node_modules/vega-datasets/data/penguins.json', import.meta.url));
const penguins = /** @type {import('mungetree').Row[]} */ ((await readTable(path)).objects());
const known = penguins.filter((_, row) => row % 4 !== 3);
const later = penguins.filter((_, row) => row % 4 === 3);

const { train, postprocessDict } = automunge(known, 'Species');
const saved = JSON.stringify(postprocessDict);
console.log(
  `Fitted ${train.numRows()} rows as ${train.numCols()} features. The dict is ${Math.round(saved.length / 1000)} kB of JSON.`,
);

const dict = JSON.parse(saved);
const { test, testLabels } = postmunge(dict, later);
console.log('\nA new row, with no measurements:', later[0]);
console.log('Its features, with the gaps filled by models:', test.object(0));

const species = invertLabels(dict, testLabels);
deepStrictEqual(
  species,
  later.map((row) => row.Species),
);
console.log(
  `\nAll ${species.length} new labels invert exactly. The codes 0, 1 and 2 are`,
  invertLabels(dict, [0, 1, 2]),
);
