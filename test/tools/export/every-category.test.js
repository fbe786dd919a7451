// Every category is either exported, and then gives the product's numbers in each engine, or refused for a stated reason.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { BUILT_IN } from '#src/fit/registry/built-in.generated.js';
import { assertExports } from '../../support/engines.js';
import { exportStatusOf, fitCategories, newRowsFor } from './categories.js';
import { WITHOUT_NOISE } from './real-tables.js';

const codesWith = (...statuses) => [...BUILT_IN.keys()].filter((code) => statuses.includes(exportStatusOf(code)));

const batchesOf = (codes, size) =>
  Array.from({ length: Math.ceil(codes.length / size) }, (_, at) => codes.slice(at * size, (at + 1) * size));

async function checkTogether(codes, options, targets) {
  const dict = fitCategories(codes, options);
  const table = newRowsFor(dict);
  await assertExports(dict, table, { data: table }, targets);
}

test('each category is exported or refused for a stated reason', () => {
  const counts = {};
  for (const status of [...BUILT_IN.keys()].map(exportStatusOf)) counts[status] = (counts[status] ?? 0) + 1;
  // A new category raises one of these. The first three are exported, and the others are keys of REASONS.
  assert.equal(counts, {
    always: 315,
    needsData: 66,
    sqlOnly: 3,
    sequential: 44,
    random: 49,
    notNumbers: 11,
    neighbours: 1,
    noFeatures: 2,
  });
});

test("those that are exported give the product's numbers", async () => {
  const codes = codesWith('always', 'needsData');
  const forests = {
    RandomForestRegressor: { nEstimators: 1, maxDepth: 2 },
    RandomForestClassifier: { nEstimators: 1, maxDepth: 2 },
  };
  const learned = { mlInfill: true, mlCmnd: { ...WITHOUT_NOISE, mlInfillCmnd: forests } };
  // The others fill gaps from neighbouring rows, unless a model does.
  const plain = codes.filter((code) => fitCategories([code]).rowIndependent);
  const others = codes.filter((code) => !plain.includes(code));
  for (const batch of batchesOf(plain, 30)) await checkTogether(batch);
  for (const batch of batchesOf(others, 10)) await checkTogether(batch, learned);
});

test('SQL also passes text through', () => checkTogether(codesWith('sqlOnly'), {}, ['duckdb', 'postgres']));

test.run();
