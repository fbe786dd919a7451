// Checks trees/ against a catalogue of Python Automunge's categories: node test/conformance/catalogue.js FILE
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { BUILT_IN } from '#src/fit/registry/built-in.generated.js';

const catalogue = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const members = (tree) =>
  Object.entries(tree)
    .flatMap(([primitive, codes]) => codes.map((code) => `${primitive} ${code}`))
    .sort();

const differences = Object.entries(catalogue).flatMap(([code, expected]) => {
  const ours = BUILT_IN.get(code);
  if (!ours) return [`${code} is missing`];
  const pairs = {
    tree: [members(ours.tree), members(expected.tree)],
    NArowtype: [ours.gaps, expected.NArowtype],
    MLinfilltype: [ours.yields, expected.MLinfilltype],
  };
  return Object.entries(pairs).flatMap(([fact, [found, wanted]]) =>
    isDeepStrictEqual(found, wanted) ? [] : [`${code} has ${fact} ${found}, not ${wanted}`],
  );
});

for (const difference of differences) console.log(difference);
console.log(`${Object.keys(catalogue).length} categories checked, ${differences.length} differences`);
process.exitCode = differences.length > 0 ? 1 : 0;
