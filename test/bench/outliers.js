// One outsized cell must not make a whole column wide and slow.
import { automunge } from 'mungetree';
import seedrandom from 'seedrandom';

const ROWS = 20_000;

function measureFit(x) {
  const before = process.cpuUsage();
  const { train } = automunge({ x }, { mlInfill: false });
  const { user, system } = process.cpuUsage(before);
  return { width: train.numCols(), ms: (user + system) / 1000 };
}

export async function run() {
  const random = seedrandom('outliers');
  const note = (words) => Array.from({ length: words }, () => random().toString(36).slice(2, 6)).join(' ');
  const notes = Array.from({ length: ROWS }, () => note(3 + Math.floor(10 * random())));
  const [, usual, outsized] = [notes, notes, notes.with(0, note(4000))].map(measureFit);
  return [
    {
      work: 'Hashing 20,000 notes, with one cell of 20 kB against without',
      unit: 'times',
      value: outsized.ms / usual.ms,
      atMost: 2,
      note: `${outsized.width} outputs against ${usual.width}`,
    },
  ];
}
