import { automunge } from 'mungetree';
import { writeTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { newRows } from '#src/cli/new-rows.js';
import { scratch } from '../support/files.js';

const NAMES = Array.from({ length: 200 }, (_, at) => `x${at}`);

test("a wide dict with noise keeps its batches, on which a seed's noise depends", async () => {
  const table = Object.fromEntries(NAMES.map((name) => [name, [1.5, 2.5, 4, 8]]));
  const dict = automunge(table, { assigncat: { DPnb: NAMES }, mlInfill: false, randomseed: 1 }).postprocessDict;
  const path = scratch('wide.parquet', '');
  await writeTable(path, Object.fromEntries(NAMES.map((name) => [name, new Int8Array(12_000)])));
  const sizes = [];
  for await (const { rowCount } of newRows(path, dict, {})) sizes.push(rowCount);
  assert.is(Math.max(...sizes), Math.ceil(2 ** 21 / dict.finalColumnsTrain.length));
});

test.run();
