// npm run bench [-- NAME...]: measures mungetree beside its peers, and fails if a target is missed.
import { cpus, totalmem } from 'node:os';
import { pythonWith } from './peers.js';

const BENCHMARKS = [
  'polars',
  'training',
  'quality',
  'birdstrikes',
  'forest',
  'imputation',
  'scaling',
  'wide',
  'overlaps',
  'outliers',
  'reading',
  'streaming',
  'encodings',
  'server',
  'export',
];

const asked = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS;
const unknown = asked.find((name) => !BENCHMARKS.includes(name));
if (unknown) throw new Error(`There is no benchmark ${unknown}. The choices are ${BENCHMARKS.join(', ')}.`);

/** A benchmark's peers are installed when it first asks for them. */
const interpreters = {
  get python() {
    return pythonWith('peers');
  },
  get learnersPython() {
    return pythonWith('learners');
  },
  get automungePython() {
    return pythonWith('automunge');
  },
};

const figure = (value, unit = '') =>
  `${Number(value.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 6 })} ${unit}`.trim();

/** A row compares with a peer (`ours`, `peer`, and perhaps a `target` ratio), or has a `value` and perhaps a ceiling. */
function judge({ work, ours, peer, peerName, unit, target, value, atMost, note = '' }) {
  if (peer === undefined) {
    return {
      isMet: !(value > atMost),
      cells: [work, figure(value, unit), '', '', atMost === undefined ? '' : `at most ${atMost}`, note],
    };
  }
  const ratio = peer / ours;
  return {
    isMet: !(ratio < target),
    cells: [
      work,
      figure(ours, unit),
      `${peerName} ${figure(peer, unit)}`,
      figure(ratio),
      target ? `at least ${target}` : '',
      note,
    ],
  };
}

console.log(
  `${cpus().length} x ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}`,
);
for (const name of asked) {
  const { run } = await import(`./${name}.js`);
  const rows = (await run(interpreters)).map(judge);
  console.log(
    `\n## ${name}\n\n| Work | mungetree | Peer | Ratio | Target | Note |\n| --- | --- | --- | --- | --- | --- |`,
  );
  for (const { isMet, cells } of rows) console.log(`| ${cells.join(' | ')} |${isMet ? '' : ' MISSED'}`);
  if (!rows.every(({ isMet }) => isMet)) process.exitCode = 1;
}
