import { readFileSync } from 'node:fs';
import { postmunge } from 'mungetree';
import { readDict, readTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { spawned } from '../support/command.js';
import { readCells, scratch } from '../support/files.js';
import { datasetPath } from '../support/tables.js';

const JOBS = [
  ['penguins.json', 'Species'],
  ['movies.json', 'IMDB Rating'],
  ['birdstrikes.csv', 'Effect Amount of damage'],
];

async function run(args, env) {
  const { status, stderr } = await spawned(args, { env });
  assert.is(status, 0, stderr);
}

for (const [file, label] of JOBS) {
  test(`${file} goes through fit, apply and invert in separate processes`, async () => {
    const data = datasetPath(file);
    const [model, train, replayed, labels] = ['model.json', 'train.csv', 'replayed.csv', 'labels.json'].map((name) =>
      scratch(name),
    );
    await run(['fit', data, '--label', label, '--seed', '1', '--model', model, '--out', train]);
    await Promise.all([
      run(['apply', model, data, '--out', replayed], { TZ: 'Asia/Kathmandu', LC_ALL: 'de_DE.UTF-8' }),
      run(['invert', model, train, '--out', labels]),
    ]);

    const table = await readTable(data);
    const given = Array.from(table.array(label));
    const hasLabel = (cell) => cell !== null && !Number.isNaN(cell);
    const [header, ...rows] = readFileSync(replayed, 'utf8').trimEnd().split('\n');
    assert.ok(
      readFileSync(train, 'utf8') === `${[header, ...rows.filter((_, row) => hasLabel(given[row]))].join('\n')}\n`,
    );
    assert.is(JSON.stringify((await readCells(labels)).columns), JSON.stringify([given.filter(hasLabel)]));

    const { test: features } = postmunge(await readDict(model), table, { output: 'matrix' });
    const written = Float32Array.from(rows.flatMap((row) => row.split(',', features.columns.length)));
    assert.ok(written.every((value, at) => Number.isFinite(value) && value === features.data[at]));
    assert.is(written.length, features.data.length);
  });
}

test.run();
