import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readTable, writeTable } from 'mungetree/io';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { fixture, scratch } from '../support/files.js';
import { assertSameFeatures, LOSSES } from '../support/writers.js';

const test = suite('Other tools');

function runPython(script, folder) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const { status } = spawnSync(process.env.SPARK_PYTHON ?? 'python3', [path, folder], { stdio: 'inherit' });
  assert.is(status, 0, 'See above. SPARK_PYTHON names a Python with the packages of requirements.txt.');
}

test('a dict fitted on a file of pandas, Polars, DuckDB, Spark or openpyxl gives the same features on the others', async () => {
  const folder = scratch('writers');
  runPython('writers.py', folder);
  await assertSameFeatures(folder);
  for (const { file, column, why } of LOSSES) console.log(`${file} loses the type of ${column}. ${why}`);
});

test('pandas, Polars and DuckDB read back each format that is written', async () => {
  const clocks = await readTable(fixture('kinds/clocks.arrows'), { maxRows: 3 });
  const table = {
    amount: [1.5, null, -3e-9],
    ratio: [0.25, Infinity, -Infinity],
    count: Int32Array.of(1, -2, 3),
    long: [9007199254740995n, 2n, -7n],
    town: ['Köln', 'the "Bay",\nnorth', null],
    member: [true, false, true],
    seen: [new Date('2024-03-15T10:30:01.5Z'), null, new Date('1999-12-31')],
    opens: clocks.column('time_ns'),
    wait: clocks.column('wait_ns'),
  };
  const folder = dirname(scratch('table'));
  for (const extension of ['csv', 'tsv', 'json', 'jsonl', 'xlsx', 'parquet', 'arrow', 'arrows']) {
    await writeTable(join(folder, `table.${extension}`), table);
  }
  await writeTable(join(folder, 'table.npy'), { amount: table.amount, ratio: table.ratio });
  runPython('read_back.py', folder);
});

test.run();
