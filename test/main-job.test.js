import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { automunge } from 'mungetree';
import { readTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { datasetPath } from './support/tables.js';

const REPLAY_AND_INVERT = `
  import { readFileSync } from 'node:fs';
  import { invertLabels, postmunge } from 'mungetree';
  import { readTable } from 'mungetree/io';
  const [dictPath, tablePath] = process.argv.slice(1);
  const dict = JSON.parse(readFileSync(dictPath, 'utf8'));
  const { test, testLabels } = postmunge(dict, await readTable(tablePath));
  const features = test.columnNames().map((name) => Array.from(test.array(name), (value) => value + 0));
  process.stdout.write(JSON.stringify({ features, labels: invertLabels(dict, testLabels) }));`;

for (const [file, label] of [
  ['penguins.json', 'Species'],
  ['movies.json', 'Worldwide Gross'],
  ['birdstrikes.csv', 'Effect Amount of damage'],
]) {
  test(`${file} is fitted, saved, replayed in a new process and inverted`, async () => {
    const table = await readTable(datasetPath(file));
    const { train, trainId, postprocessDict } = automunge(table, label);
    const folder = mkdtempSync(join(tmpdir(), 'mungetree-'));
    try {
      const dictPath = join(folder, 'dict.json');
      writeFileSync(dictPath, JSON.stringify(postprocessDict));
      const args = ['--input-type=module', '-e', REPLAY_AND_INVERT, dictPath, datasetPath(file)];
      const replayed = JSON.parse(execFileSync(process.execPath, args, { maxBuffer: 1e9 }));
      const rows = Array.from(trainId.array('Automunge_index'));
      for (const [position, name] of train.columnNames().entries()) {
        const values = Array.from(train.array(name), (value) => value + 0);
        assert.ok(values.every(Number.isFinite), name);
        deepStrictEqual(
          rows.map((row) => replayed.features[position][row]),
          values,
        );
      }
      const original = table.array(label);
      deepStrictEqual(
        rows.map((row) => replayed.labels[row]),
        rows.map((row) => original[row]),
      );
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
}

test.run();
