// Trains a JavaScript model on `output: 'matrix'`, turns its predictions back into species, and saves both parts.
// Usage: node docs/examples/train-model.js [FILE.json]
import { writeFile } from 'node:fs/promises';
import { RandomForestClassifier } from 'ml-random-forest';
import { automunge, invertLabels } from 'mungetree';
import { readTable } from 'mungetree/io';

const penguins = await readTable(new URL('../../node_modules/vega-datasets/data/penguins.json', import.meta.url));
const { train, labels, val, valLabels, postprocessDict } = automunge(penguins, {
  labelsColumn: 'Species',
  valpercent: 0.25,
  randomseed: 1,
  output: 'matrix',
});

// A matrix is one row-major typed array, which tensor libraries take as it is. This library wants nested arrays.
/** @param {import('mungetree').Matrix} matrix */
const rowsOf = ({ data, shape: [height, width] }) =>
  Array.from({ length: height }, (_, row) => Array.from(data.subarray(row * width, (row + 1) * width)));

const forest = new RandomForestClassifier({ nEstimators: 15, maxFeatures: 0.7, seed: 1, noOOB: true });
forest.train(rowsOf(train), Array.from(labels.data));

const predicted = invertLabels(postprocessDict, forest.predict(rowsOf(val)));
const actual = invertLabels(postprocessDict, valLabels);
const right = predicted.filter((species, row) => species === actual[row]).length;
console.log(
  `${right} of ${actual.length} held-out penguins are named rightly. The first three:`,
  predicted.slice(0, 3),
);

const [path] = process.argv.slice(2);
if (path) await writeFile(path, JSON.stringify({ postprocessDict, forest }));
