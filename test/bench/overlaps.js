// Overlap search must grow with the amount of text, and not with the number of pairs of entries.
import { automunge } from 'mungetree';
import seedrandom from 'seedrandom';

const SMALL = 5_000;
const LENGTH = 30;

const pick = (random, choices) => choices[Math.floor(random() * choices.length)];
const spell = (random, alphabet, length) => Array.from({ length }, () => pick(random, alphabet)).join('');

/** Each returns a function that makes one entry. */
const KINDS = {
  'product names': (random) => {
    const words = Array.from({ length: 300 }, () => spell(random, 'aeioubdfgklmnprst', pick(random, [4, 5, 6, 7])));
    return () => {
      const name = `${pick(random, words.slice(0, 20))} ${pick(random, words)} ${pick(random, words)} `;
      return name + spell(random, '0123456789', LENGTH - name.length);
    };
  },
  'random letters': (random) => () => spell(random, 'abcdefghijklmnopqrstuvwxyz', LENGTH),
  'random letters and digits': (random) => () => spell(random, 'abcdefghijklmnopqrstuvwxyz0123456789', LENGTH),
};

function distinctEntries(kind, count) {
  const next = KINDS[kind](seedrandom(kind));
  const entries = new Set();
  while (entries.size < count) entries.add(next());
  return [...entries];
}

/** The least CPU time of two fits, in milliseconds. */
function timeFit(category, x) {
  const times = [0, 1].map(() => {
    const before = process.cpuUsage();
    automunge({ x }, { assigncat: { [category]: ['x'] }, mlInfill: false, printstatus: 'silent' });
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  });
  return Math.min(...times);
}

export async function run() {
  return Object.keys(KINDS).flatMap((kind) => {
    const entries = distinctEntries(kind, 10 * SMALL);
    return ['splt', 'or19'].map((category) => {
      // The large fit goes first, so that the small one is not slowed by compiling.
      const large = timeFit(category, entries);
      const small = timeFit(category, entries.slice(0, SMALL));
      return {
        work: `${category} on ${kind}: 50,000 entries against 5,000`,
        unit: 'times',
        value: large / small,
        atMost: 20,
        note: `${Math.round(large)} ms against ${Math.round(small)} ms of CPU time`,
      };
    });
  });
}
