// What ten times the rows or the columns costs, with ML infill on. Each size is fitted in a process of its own.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { automunge } from 'mungetree';
import { seededRandom } from '#src/base/random.js';
import { ask, median } from './measure.js';

/** Numbers and levels that share a hidden factor, so that the models have something to learn, with 5% gaps. */
function syntheticTable({ rows, columns, levels = 12 }) {
  const random = seededRandom(1, 'scaling');
  const factor = Float64Array.from({ length: rows }, random);
  const words = Array.from({ length: levels }, (_, code) => `level ${code}`);
  const number = (value) => (random() < 0.05 ? Number.NaN : value + random());
  const level = (value) => (random() < 0.05 ? null : words[Math.floor(((value + random()) / 2) * levels)]);
  return Object.fromEntries(
    Array.from({ length: columns }, (_, at) => [
      `c${at}`,
      at % 5 === 4 ? Array.from(factor, level) : factor.map(number),
    ]),
  );
}

const SELF = fileURLToPath(import.meta.url);

if (process.argv[1] === SELF) {
  const { options, ...shape } = JSON.parse(readFileSync(0, 'utf8'));
  const table = syntheticTable(shape);
  const start = performance.now();
  automunge(table, { randomseed: 1, ...options });
  console.log(JSON.stringify({ ms: performance.now() - start, mb: process.resourceUsage().maxRSS / 1024 }));
}

function cost(shape) {
  const runs = [0, 1, 2].map(() => ask(process.execPath, [SELF], shape));
  return { ms: median(runs.map(({ ms }) => ms)), mb: median(runs.map(({ mb }) => mb)) };
}

function growth(work, from, to) {
  const [small, large] = [from, to].map(cost);
  return [
    ['time', 'ms'],
    ['peak memory', 'mb'],
  ].map(([what, key]) => ({
    work: `${work}: ${what}`,
    value: large[key] / small[key],
    atMost: 12,
    unit: 'times',
    note: `${Math.round(small[key])} to ${Math.round(large[key])} ${key === 'mb' ? 'MB' : key}`,
  }));
}

export async function run() {
  const encoded = { rows: 400_000, columns: 5, options: { numbercategoryheuristic: false } };
  return [
    ...growth(
      '200,000 to 2 million rows of 10 columns',
      { rows: 200_000, columns: 10 },
      { rows: 2_000_000, columns: 10 },
    ),
    ...growth('50 to 500 columns of 5,000 rows', { rows: 5000, columns: 50 }, { rows: 5000, columns: 500 }),
    ...growth(
      '10,000 to 100,000 levels in 400,000 rows',
      { ...encoded, levels: 10_000 },
      { ...encoded, levels: 100_000 },
    ),
  ];
}
