import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { examplePath } from '../support/examples.js';
import { scratch } from '../support/files.js';

test('the example forest, trained on the matrix, names nine in ten held-out species and is saved', () => {
  const saved = scratch('penguins.json');
  const printed = execFileSync(process.execPath, [examplePath('train-model.js'), saved], { encoding: 'utf8' });
  const [, right, all] = /(\d+) of (\d+) held-out/.exec(printed);
  assert.ok(right / all >= 0.9, printed);
  assert.equal(Object.keys(JSON.parse(readFileSync(saved, 'utf8'))), ['postprocessDict', 'forest']);
});

test.run();
