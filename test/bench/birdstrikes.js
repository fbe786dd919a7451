// Fit, replay and serving on birdstrikes.csv, beside Python Automunge, skrub and scikit-learn.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { automunge, compile, postmunge } from 'mungetree';
import { datasetPath } from '../support/tables.js';
import { birdstrikeColumns, writeDrawn } from './drawn-tables.js';
import { ask, benchPath, median, medianMs } from './measure.js';

const LABEL = 'Effect Amount of damage';
const WITH_GAPS = 'Speed IAS in knots';
const LARGE_ROWS = 200_000;

/** Row objects of plain cells, as a program would hold them. The file quotes nothing. */
export function birdstrikes(path = datasetPath('birdstrikes.csv')) {
  const [header, ...lines] = readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const cell = (text) => (text === '' ? null : Number.isNaN(Number(text)) ? text : Number(text));
  return JSON.parse(
    JSON.stringify(lines.map((cells) => Object.fromEntries(header.map((name, at) => [name, cell(cells[at])])))),
  );
}

const columnsOf = (rows) =>
  Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));

/** Milliseconds for each row. Each pass starts a new encoder, so that what it remembers is earned within the pass. */
const perRow = (rows, makeEncode) =>
  medianMs(() => {
    const encode = makeEncode();
    for (const row of rows) encode(row);
  }) / rows.length;

export function measureOurs(largePath) {
  const rows = birdstrikes();
  const features = rows.map(({ [LABEL]: _, ...row }) => row);
  const complete = features.filter((row) => Object.values(row).every((cell) => cell !== null));
  const gappy = complete.map((row) => ({ ...row, [WITH_GAPS]: null }));
  const table = columnsOf(rows);
  const large = columnsOf(birdstrikes(largePath));
  const plainOptions = { labelsColumn: LABEL, mlInfill: false };
  const json = JSON.stringify(automunge(table, LABEL).postprocessDict);
  const dict = JSON.parse(json);
  const plainDict = automunge(large, plainOptions).postprocessDict;
  const parse = medianMs(() => JSON.parse(json));
  return {
    fit: medianMs(() => automunge(table, LABEL), { runs: 5, warmups: 0 }),
    dictMb: Buffer.byteLength(json) / 1e6,
    parsesToServe: median(
      Array.from({ length: 3 }, () => medianMs(() => compile(JSON.parse(json)).encode(gappy[0])) / parse),
    ),
    encodeComplete: perRow(complete, () => compile(dict).encode),
    encodeGap: perRow(gappy, () => compile(dict).encode),
    postmungeRow: perRow(complete.slice(0, 2000), () => (row) => postmunge(dict, [row])),
    fitLarge: medianMs(() => automunge(large, plainOptions)),
    replayLarge: medianMs(() => postmunge(plainDict, large)),
  };
}

export async function run({ python, automungePython }) {
  const folder = mkdtempSync(join(tmpdir(), 'mungetree-bench-'));
  const largePath = join(folder, 'large.csv');
  writeDrawn(largePath, birdstrikeColumns, LARGE_ROWS);
  const ours = measureOurs(largePath);
  const job = { path: datasetPath('birdstrikes.csv'), label: LABEL, withGaps: WITH_GAPS, largePath };
  // The closest race is run first, before minutes of Automunge give the machine's speed time to drift.
  const pipelines = ask(python, [benchPath('birdstrikes_pipelines.py')], job);
  const peer = ask(automungePython, [benchPath('birdstrikes_automunge.py')], job);
  rmSync(folder, { recursive: true });
  const row = (work, key, target, peerKey = key) => ({
    work,
    ours: ours[key],
    peer: peer[peerKey],
    peerName: 'Automunge',
    unit: 'ms',
    target,
  });
  const againstQuickest = (work, key) => {
    const sorted = Object.entries(pipelines).sort(([, a], [, b]) => a[key] - b[key]);
    const [[peerName, quickest], [otherName, other]] = sorted;
    return {
      work,
      ours: ours[key],
      peer: quickest[key],
      peerName,
      unit: 'ms',
      target: 3,
      note: `${otherName}: ${Math.round(other[key])} ms`,
    };
  };
  return [
    row('Fit, with ML infill', 'fit', 60),
    {
      work: 'Its saved dict',
      value: ours.dictMb,
      atMost: 10,
      unit: 'MB',
      note: `Automunge's pickle: ${Math.round(peer.dictMb)} MB`,
    },
    { work: 'From that JSON to a first served row', value: ours.parsesToServe, atMost: 3, unit: 'times JSON.parse' },
    row('One complete row by compile().encode', 'encodeComplete', 5000, 'completeRow'),
    row('One row with a gap by compile().encode', 'encodeGap', 1000, 'gapRow'),
    row('One row by postmunge', 'postmungeRow', 200, 'completeRow'),
    row('Fit 200,000 rows, no ML infill', 'fitLarge', 50),
    row('Replay 200,000 rows', 'replayLarge', 25),
    againstQuickest('The same fit', 'fitLarge'),
    againstQuickest('The same replay', 'replayLarge'),
  ];
}
