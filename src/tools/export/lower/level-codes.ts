// Finds a text's row in a table of levels. Which spellings stand for a level is learned by asking the reader, so that
// its rules are not stated twice.
import { Expr, type Leeway, of } from '../../../contract/expression.ts';
import { valueOfKey } from '../../../contract/lowering.ts';
import { plainNumber } from '../../../data/columns/convert.ts';
import { capitalsOf, isWellFormed, keyOf } from '../spellings.ts';

export const GAP_ROW = 0;
export const UNSEEN_ROW = 1;

/** The row of each text, as the product reads it. */
export type RowFinder = (texts: readonly string[]) => number[];

/** What a reader may take for a flag or for a gap. Each is kept only for a column that does. */
const WORDS = [
  '',
  ...'true t yes y 1 false f no n 0 inf -inf infinity -infinity'.split(' '),
  ...'na n/a n.a. nan +nan -nan nat null none nil missing undefined <na> (null) \\n - -- --- – — ? .'.split(' '),
  ...'#n/a #na #null! #div/0! #value! #ref! #num! #name?'.split(' '),
];

/** The keys for which every probe finds one and the same row. */
function agreed<Key>(keys: Iterable<Key>, probes: ((key: Key) => string)[], rowsOf: RowFinder): Map<Key, number> {
  const distinct = [...new Set(keys)];
  const [rows, ...others] = probes.map((probe) => rowsOf(distinct.map(probe)));
  const isAgreed = (at: number): boolean => rows[at] !== UNSEEN_ROW && others.every((more) => more[at] === rows[at]);
  return new Map(distinct.flatMap((key, at) => (isAgreed(at) ? [[key, rows[at]]] : [])));
}

const inCapitals = (key: string): string => Array.from(key, (letter) => capitalsOf(letter)[0] ?? letter).join('');

function looseCodes(respellable: readonly string[], rowsOf: RowFinder): Record<'case' | 'blanks', Map<string, number>> {
  const keysOf = (texts: readonly string[], leeway: Leeway): string[] =>
    texts.flatMap((text) => [text.normalize('NFC'), text.normalize('NFD')].map((form) => keyOf(form, leeway)));
  const texts = [...respellable, ...WORDS].filter(isWellFormed);
  const recased = texts.flatMap((text) => [text, text.toLowerCase(), text.toUpperCase()]);
  const probes = [(key: string) => `\t${inCapitals(key)}`, (key: string) => `\t${inCapitals(key).toLowerCase()}`];
  const byCase = agreed(keysOf(recased, 'case'), probes, rowsOf);
  const others = keysOf(texts, 'blanks').filter((key) => !byCase.has(keyOf(key, 'case')));
  return { case: byCase, blanks: agreed(others, [(key) => `\t${key}`], rowsOf) };
}

/** The row of a text. `spellings` are looked up as they are, and `respellable` also in whatever other way is read. */
export function rowOfText(
  text: Expr,
  spellings: readonly string[],
  respellable: readonly string[],
  rowsOf: RowFinder,
): Expr {
  const exact = agreed(['', ...spellings].filter(isWellFormed), [(key) => key], rowsOf);
  const loose = looseCodes(respellable, rowsOf);
  let row = of(Number.NaN);
  for (const [leeway, codes] of [
    ['none', exact],
    ['blanks', loose.blanks],
    ['case', loose.case],
  ] as const) {
    if (codes.size === 0) continue;
    const high = [...codes.values()].reduce((most, code) => Math.max(most, code), row.high);
    row = new Expr({ op: 'match', codes, leeway }, [text, row], { low: 0, high, isWhole: true, mayBeGap: true });
  }
  // A database spells the number 1 as 1, 1.0 or 1.00, by the type of its column.
  const numbers = [0, 1, ...spellings.map(plainNumber)].filter(Number.isFinite);
  const byNumber = agreed(numbers, [(number) => number.toExponential(20)], rowsOf);
  if (byNumber.size === 0) return row.orElse(UNSEEN_ROW);
  return row.orElse(valueOfKey(new Expr({ op: 'parse' }, [text, row], { mayBeGap: true }), byNumber, UNSEEN_ROW));
}
