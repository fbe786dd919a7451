// From a raw table to predictions, beside the defaults of CatBoost, LightGBM and skrub. TABLES=REGEX runs only some.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { predict, trainModel } from 'mungetree';
import { readTable } from 'mungetree/io';
import { ask, benchPath } from './measure.js';

const METHOD = { folds: 3, mostRows: 20_000, leastProbability: 1e-6 };
const TABLES = [
  { package: 'modeldata', name: 'ames', label: 'Sale_Price' },
  { package: 'modeldata', name: 'credit_data', label: 'Status', hasClasses: true },
  { package: 'modeldata', name: 'mlc_churn', label: 'churn', hasClasses: true },
  { package: 'modeldata', name: 'hpc_data', label: 'class', hasClasses: true },
  { package: 'modeldata', name: 'lending_club', label: 'Class', hasClasses: true },
  { package: 'ggplot2', name: 'diamonds', label: 'price' },
  { package: 'ISLR', name: 'Wage', label: 'wage', dropped: ['logwage'] },
  { package: 'modeldata', name: 'Sacramento', label: 'price' },
  { package: 'modeldata', name: 'deliveries', label: 'time_to_delivery' },
  { package: 'carData', name: 'TitanicSurvival', label: 'survived', hasClasses: true },
];

const rounded = (loss) => Number(loss.toPrecision(4));
const sum = (values) => values.reduce((total, value) => total + value, 0);

function lossOf({ labels, classes, probabilities }, row, truth) {
  if (!classes) return (labels[row] - truth) ** 2;
  return -Math.log(Math.max(probabilities[row][classes.indexOf(truth)] ?? 0, METHOD.leastProbability));
}

/** Row `i` is held out in fold `i % folds`. */
function measureOurs(rows, { label, hasClasses }) {
  const start = performance.now();
  const dicts = [];
  const losses = [];
  for (let fold = 0; fold < METHOD.folds; fold++) {
    const isHeld = (_, row) => row % METHOD.folds === fold;
    const training = rows.filter((row, at) => !isHeld(row, at));
    const held = rows.filter(isHeld);
    dicts.push(trainModel(training, label, { randomseed: 1, printstatus: 'silent' }));
    const predicted = predict(dicts[fold], held, { printstatus: 'silent' });
    losses.push(sum(held.map((row, at) => lossOf(predicted, at, row[label]))));
  }
  const ms = performance.now() - start;
  const mean = sum(losses) / rows.length;
  const bytes = Math.max(...dicts.map((dict) => JSON.stringify(dict).length));
  return { ms, loss: hasClasses ? mean : Math.sqrt(mean), bytes };
}

async function measure(python, table) {
  const folder = mkdtempSync(join(tmpdir(), 'mungetree-quality-'));
  try {
    const path = join(folder, 'table.csv');
    const peers = ask(python, [benchPath('quality_peers.py')], {
      hasClasses: false,
      dropped: [],
      ...table,
      ...METHOD,
      path,
    });
    return { table, peers, ours: measureOurs((await readTable(path)).objects(), table) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function tableRow({ table, ours, peers }) {
  const others = Object.entries(peers).map(([name, { loss }]) => `${name} ${rounded(loss)}`);
  return {
    work: table.name,
    ours: ours.ms / 1000,
    peer: peers.CatBoost.ms / 1000,
    peerName: 'CatBoost',
    unit: 's',
    note: `${table.hasClasses ? 'log loss' : 'RMSE'} ${rounded(ours.loss)} against ${others.join(', ')}`,
  };
}

export async function run({ learnersPython }) {
  const results = [];
  for (const table of TABLES.filter(({ name }) => new RegExp(process.env.TABLES ?? '').test(name)))
    results.push(await measure(learnersPython, table));
  const toCatBoost = results.map(({ ours, peers }) => Math.log(ours.loss / peers.CatBoost.loss));
  const toEach = results.flatMap(({ ours, peers }) => Object.values(peers).map(({ loss }) => ours.loss / loss));
  const rows = results.map(tableRow);
  const [ours, peer] = ['ours', 'peer'].map((side) => sum(rows.map((row) => row[side])));
  return [
    ...rows,
    { work: 'All tables', ours, peer, peerName: 'CatBoost', unit: 's', target: 1 },
    { work: "Loss over CatBoost's, geometric mean", value: Math.exp(sum(toCatBoost) / results.length), atMost: 1 },
    { work: "Loss over the best peer's, worst table", value: Math.max(...toEach), atMost: 1.06 },
    { work: 'Largest dict', value: Math.max(...results.map(({ ours }) => ours.bytes)) / 1e6, unit: 'MB', atMost: 5 },
  ];
}
