// Numbers and timestamps that arrive as text, none of which repeats.
import { automunge } from 'mungetree';
import seedrandom from 'seedrandom';
import { against, ask, benchPath, medianMs } from './measure.js';

const ROWS = 1_000_000;
const PLAIN = { mlInfill: false, shuffletrain: false, randomseed: 1 };
const RUNS = { runs: 5, warmups: 1 };

/** As a parser hands them over: flat strings, which do not remember the number that they were made from. */
const column = (spell) => JSON.parse(JSON.stringify(Array.from({ length: ROWS }, spell)));

function numbersOf(texts) {
  const values = new Float64Array(texts.length);
  for (let row = 0; row < texts.length; row++) values[row] = Number(texts[row]);
  return values;
}

export async function run({ python }) {
  const random = seedrandom('reading');
  const fitMs = (x) => medianMs(() => automunge({ x }, PLAIN), RUNS);
  const numbers = [
    ['four decimals', () => (random() * 1000).toFixed(4)],
    ['all their digits', () => String(random() * 1000)],
  ].map(([digits, spell]) => {
    const x = column(spell);
    return against(
      `Fitting a million strings of numbers with ${digits}`,
      fitMs(x),
      medianMs(() => numbersOf(x), RUNS),
      'Number()',
      3,
    );
  });
  const stamps = column(() => new Date(1.4e12 + Math.floor(random() * 3e11)).toISOString());
  const { ms } = ask(python, [benchPath('reading_polars.py')], { stamps });
  return [...numbers, against('Fitting a million ISO timestamps', fitMs(stamps), ms, 'Polars', 3)];
}
