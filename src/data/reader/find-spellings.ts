// Which training levels are one level in several spellings.
import { tidied, truthOf } from './levels.ts';
import { caseless } from './match-levels.ts';
import { isNullWord } from './number-format.ts';
import { countOf, type Tally } from './tallies.ts';

export interface SpellingFinding {
  merged: [spelling: string, level: string][];
  /** Some levels that differ only in letter case and are kept apart, if any are. */
  keptApart?: string[];
}

/** Past this share of distinct values a column is free text or names, where two that are alike are a coincidence. */
const MOSTLY_DISTINCT = 0.75;
const FEWEST_ROWS_OF_FREE_TEXT = 50;
/** A spelling on less than this share of its level's rows is a slip, if there are enough rows to tell. */
const SLIP_SHARE = 0.1;
const FEWEST_BESIDE_SLIP = 20;
const MOST_SPELLINGS_OF_FLAG = 50;
const GENOTYPE = /^(?:(\p{L})\W?\1\W?)+$/u;

type Group = Tally<string>[];

/** The tallies that share a key, commonest first. Among equals a tidy spelling leads. */
function groupsBy(tallies: Group, keyOf: (level: string) => string): Group[] {
  const groups = new Map<string, Group>();
  for (const tally of tallies) {
    const key = keyOf(tally.level);
    if (!groups.get(key)?.push(tally)) groups.set(key, [tally]);
  }
  const untidiness = ({ level }: Tally<string>): number => Number(level !== tidied(level));
  return [...groups.values()].map((group) =>
    group.sort((a, b) => untidiness(a) - untidiness(b) || b.count - a.count || (a.level < b.level ? -1 : 1)),
  );
}

/**
 * Letter case carries meaning in a genotype. It may in a short code, and between all capitals and none, so there only
 * a rare spelling is a slip. Python Automunge keeps those apart too.
 */
function isMeant(group: Group): boolean {
  const key = caseless(group[0].level);
  if (GENOTYPE.test(key)) return true;
  const isShort = key.replace(/\P{L}/gu, '').length < 3 && !/^(?:no|ok)$/.test(key);
  const isOfOneCase = group.every(({ level }) => level === key || level === key.toUpperCase());
  const isCode = isShort || /^\S*\d\S*$/.test(key) || (isOfOneCase && truthOf(key) === undefined);
  return isCode && (group[0].count < FEWEST_BESIDE_SLIP || group[1].count >= SLIP_SHARE * countOf(group));
}

/** What writes a truth value: `1` and `0`, `t` and `f`, or `y` and `n`. */
const initialOf = (level: string): string => caseless(level)[0];
const OPPOSITES: Partial<Record<string, string>> = { t: 'f', f: 't', y: 'n', n: 'y' };

/** Whether these are true and false, in words or in words and digits. A lone `F` or `N` may stand for anything. */
export function areFlags(levels: readonly string[]): boolean {
  if (!levels.every((level) => truthOf(level) !== undefined)) return false;
  const initials = new Set(levels.map(initialOf));
  const words = levels.filter((level) => OPPOSITES[initialOf(level)]);
  const isClear = (word: string): boolean => word.trim().length > 1 || initials.has(OPPOSITES[initialOf(word)] ?? '');
  return words.length > 0 && words.every(isClear) && new Set(levels.map(truthOf)).size === 2;
}

/** The tallies that are levels. A word such as `NA` is one among other text, but among flags it is a gap. */
export function saidTallies(tallies: Group, mergeSpellings?: boolean | 'auto'): Group {
  const mayBeFlag = mergeSpellings !== false && tallies.length <= MOST_SPELLINGS_OF_FLAG;
  const said = mayBeFlag ? tallies.filter(({ level }) => !isNullWord(level)) : [];
  return areFlags(said.map(({ level }) => level)) ? said : tallies.filter(({ level }) => level.trim() !== '');
}

/** `mergesCase` overrules what the levels show. */
export function findSpellings(tallies: Group, mergesCase: boolean): SpellingFinding {
  const isFreeText = tallies.length > Math.max(FEWEST_ROWS_OF_FREE_TEXT, MOSTLY_DISTINCT * countOf(tallies));
  if (isFreeText && !mergesCase) return { merged: [] };
  const areTruths = tallies.every(({ level }) => truthOf(level) !== undefined);
  if (!areTruths && new Set(tallies.map(({ level }) => caseless(level))).size === tallies.length) return { merged: [] };
  const tidy = groupsBy(tallies, tidied).map((group) => ({ level: tidied(group[0].level), count: countOf(group) }));
  const isFlag = areFlags(tidy.map(({ level }) => level));
  const meant = mergesCase || areTruths ? [] : groupsBy(tidy, caseless).filter((group) => group[1] && isMeant(group));
  const apart = new Set(meant.flat().map(({ level }) => level));
  const keyOf = (level: string): string => {
    if (areTruths) return `${truthOf(level)} ${isFlag || initialOf(level)}`;
    return apart.has(tidied(level)) ? tidied(level) : caseless(level);
  };
  const merged = groupsBy(tallies, keyOf).flatMap(([first, ...rest]) =>
    rest.map(({ level }): [string, string] => [level, first.level]),
  );
  return { merged, keptApart: meant[0]?.map(({ level }) => level) };
}
