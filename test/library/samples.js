import { seededRandom } from '#src/base/random.js';
import { BUILT_IN } from '#src/fit/registry/built-in.generated.js';
import { KERNELS } from '#src/serve/load/kernels.js';

const ROWS = 80;
const random = seededRandom(3, 'samples');
const draw = (make) => Array.from({ length: ROWS }, (_, row) => (row % 9 === 4 ? null : make()));
const pick = (choices) => choices[Math.floor(random() * choices.length)];
const gps = (north, east) => `$GPGGA,120000,${north},N,${east},E,1,08,0.9,54.4,M,46.9,M,,*47`;

/** For each kind of input, a training column with gaps, and values that it lacks. */
const SAMPLES = {
  number: { train: draw(() => Math.round(random() * 700 - 150) / 100), unseen: [-1e9, 0, 1e-9, 4e12, 'word'] },
  positive: { train: draw(() => Math.ceil(random() ** 3 * 90_000) / 100), unseen: [-3, 0, 1e-9, 4e12, 'word'] },
  integer: { train: draw(() => pick([1, 2, 3, 5, 8, 40, 300])), unseen: [-7, 0, 977, 2.5, 'word'] },
  bits: { train: draw(() => pick([0, 1])), unseen: [2, 'word'] },
  two: { train: draw(() => pick(['on', 'on', 'off'])), unseen: ['dim', 7] },
  text: {
    train: draw(() => pick(['Steel bracket 12', 'steel bracket 350', 'Copper pipe 7', 'Copper pipe 1,200', 'Rivet 3'])),
    unseen: ['Copper wire 9', 'x', '__proto__', '😀', 7],
  },
  date: {
    train: draw(() => new Date(Date.UTC(2019, 0, 1) + Math.floor(random() * 1e8) * 1000).toISOString().slice(0, 19)),
    unseen: ['0001-01-01T00:00:00', '9999-12-31T23:59:59', 'word'],
  },
  gps: {
    train: draw(() => pick([gps('4807.038', '01131.000'), gps('5130.500', '00007.600'), gps('3541.100', '13945.200')])),
    unseen: [gps('0101.000', '00101.000'), 'word'],
  },
};

const KIND_OF_RULE = {
  numeric: 'number',
  nonzeronumeric: 'number',
  positivenumeric: 'positive',
  nonnegativenumeric: 'positive',
  integer: 'integer',
  binary: 'two',
  datetime: 'date',
};

function kindOf(code) {
  const { gaps, tree } = BUILT_IN.get(code);
  if (code.startsWith('GPS')) return 'gps';
  if (BUILT_IN.get(code).kernel === 'joinBits') return 'bits';
  const first = BUILT_IN.get((tree.parents ?? tree.auntsuncles ?? [code])[0]);
  return (
    KIND_OF_RULE[gaps] ?? (gaps !== 'parsenumeric' && KERNELS.get(first.kernel)?.input === 'number' ? 'number' : 'text')
  );
}

/** A second feature for ML infill to learn from: each value's rank, and in a gap the rank of the value above it. */
function hintFor(cells) {
  const sorted = [...new Set(cells)].filter((cell) => cell !== null).sort((a, b) => (a < b ? -1 : 1));
  return cells.map((cell, row) => sorted.indexOf(cell ?? cells[row - 1]));
}

export function sampleFor(code) {
  const sample = SAMPLES[kindOf(code)];
  return { ...sample, hint: hintFor(sample.train) };
}

export const labelsFor = (cells) => cells.map((_, row) => row % 5);

/** Parameters that fill the parts of a state that are empty by default. `group` is another column of levels. */
export const PARAMETER_SAMPLES = [
  ['ord3', { consolidatedActivations: ['Rivet 3', 'Copper pipe 7'] }],
  ['aggt', { aggregate: ['Rivet 3', 'Copper pipe 7'] }],
  ['lkup', { mapping: { 'Rivet 3': 2, 'Copper pipe 7': 5 } }],
  ['nmbr', { cap: true, floor: 0 }],
  ['hldy', { holidayList: ['2020-03-30'] }],
  ['tmzn', { timezone: 'Asia/Tokyo' }],
  ['DPnb', { protectedFeature: 'group', sigma: { distribution: 'uniform', low: 0, high: 1 } }],
  ['DPod', { protectedFeature: 'group', flipProb: [0.1, 0.2] }],
];
