// Which levels get a code, and in what order: all that the one-hot, ordinal and binary encodings learn.
import {
  compareText,
  type FitContext,
  GAP,
  is,
  levelCounts,
  levelText,
  oncePer,
  plainNumber,
  setting,
  type TextColumn,
  type ValuesOf,
} from '../../src/contract/for-kernels.ts';

export interface Vocabulary {
  /** In the order of their codes. */
  levels: string[];
  /** Further levels, each with the position of the one whose code it shares. */
  merged: [level: string, position: number][];
  /** Whether each training level kept a code of its own. */
  isComplete: boolean;
}

type Level = string | number | boolean;

const levelList = is.listOf(is.either(is.text, is.number(), is.boolean));

/** One group of levels, or several. */
export const levelGroups = is.either(levelList, is.listOf(levelList));

export function groupsOf(given: readonly Level[] | readonly (readonly Level[])[]): string[][] {
  const groups = (Array.isArray(given[0]) ? given : [given]) as readonly (readonly Level[])[];
  return groups.filter((group) => group.length > 0).map((group) => group.map(levelText));
}

export const strConvert = setting(is.oneOf(true, false, 'conditional_on_bytes'), true);

export const vocabularyParams = {
  strConvert,
  allActivations: setting(is.falseOr(levelList), false),
  addActivations: setting(is.falseOr(levelList), false),
  lessActivations: setting(is.falseOr(levelList), false),
  consolidatedActivations: setting(is.falseOr(levelGroups), false),
};

export const orderParams = {
  frequencySort: setting(is.boolean, true),
  orderedOveride: setting(is.either(is.boolean, levelList), false),
};

/** How many rows hold each level that any row holds. */
export function countLevels(column: TextColumn): Map<string, number> {
  const counts = levelCounts(column);
  const byLevel = new Map<string, number>();
  for (let code = 0; code < counts.length; code++) if (counts[code] > 0) byLevel.set(column.levels[code], counts[code]);
  return byLevel;
}

/** Whether `strConvert` asks for these levels to be taken as numbers, and they can be. */
export function takenAsNumbers(levels: readonly string[], convert: boolean | string, { warn }: FitContext): boolean {
  if (convert === true) return false;
  const numberCount = levels.filter((level) => !Number.isNaN(plainNumber(level))).length;
  if (numberCount > 0 && numberCount < levels.length) {
    warn({
      code: 'PARAMETER_WITHOUT_EFFECT',
      message: 'strConvert cannot keep numbers apart from text: 2 and "2" are one level, whatever stores them.',
    });
  }
  return numberCount === levels.length;
}

/** Sorts in place, the commonest first. */
export function sortByFrequency(levels: string[], counts: ReadonlyMap<string, number>, areNumbers: boolean): string[] {
  const breakTie = areNumbers ? (a: string, b: string) => Number(a) - Number(b) || compareText(a, b) : compareText;
  return levels.sort((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0) || breakTie(a, b));
}

type Params = ValuesOf<typeof vocabularyParams & typeof orderParams>;

const textsOf = (levels: readonly Level[] | false): string[] => (levels || []).map(levelText);

function inOrder(levels: Set<string>, counts: Map<string, number>, params: Params, context: FitContext): string[] {
  const sorted = [...levels];
  const areNumbers = takenAsNumbers(sorted, params.strConvert, context);
  if (params.frequencySort) sortByFrequency(sorted, counts, areNumbers);
  else sorted.sort(compareText);
  if (params.orderedOveride === true) {
    context.warn({
      code: 'PARAMETER_WITHOUT_EFFECT',
      message: 'orderedOveride is true, but a table here holds no order of levels. Give it the levels as a list.',
    });
  }
  if (typeof params.orderedOveride === 'boolean') return sorted;
  return [...new Set([...textsOf(params.orderedOveride).filter((level) => levels.has(level)), ...sorted])];
}

export function fitVocabulary(column: TextColumn, params: Params, context: FitContext): Vocabulary {
  const counts = countLevels(column);
  const coded = new Set(params.allActivations ? textsOf(params.allActivations) : counts.keys());
  for (const level of textsOf(params.addActivations)) coded.add(level);
  for (const level of textsOf(params.lessActivations)) coded.delete(level);

  // Groups that share a level become one, under the head that was named first.
  const headOf = new Map<string, string>();
  const resolve = (level: string): string => (headOf.has(level) ? resolve(headOf.get(level) as string) : level);
  for (const [first, ...others] of groupsOf(params.consolidatedActivations || [])) {
    const head = resolve(first);
    coded.add(head);
    for (const other of others.map(resolve)) if (other !== head) headOf.set(other, head);
  }
  for (const level of headOf.keys()) coded.delete(level);

  const levels = inOrder(coded, counts, params, context);
  const positions = positionsIn(headOf.size > 0 ? levels : []);
  return {
    levels,
    merged: [...headOf.keys()].map((level) => [level, positions.get(resolve(level)) as number]),
    isComplete: [...counts.keys()].every((level) => coded.has(level)),
  };
}

function positionsIn(levels: readonly string[]): Map<string, number> {
  const positions = new Map<string, number>();
  for (let position = 0; position < levels.length; position++) positions.set(levels[position], position);
  return positions;
}

type Listed = Pick<Vocabulary, 'levels'> & Partial<Pick<Vocabulary, 'merged'>>;

/** The position of each level that a state lists. */
export const positionsOf = oncePer(({ levels, merged = [] }: Listed) => {
  const positions = positionsIn(levels);
  for (const [level, position] of merged) positions.set(level, position);
  return positions;
});

/** Gives each row the code of its level, working once for each level. */
export function levelsToCodes(
  { codes, levels }: TextColumn,
  codeFor: (level: string) => number,
  forGap: number,
): Int32Array {
  const table = new Int32Array(levels.length);
  for (let code = 0; code < levels.length; code++) table[code] = codeFor(levels[code]);
  const recoded = new Int32Array(codes.length);
  for (let i = 0; i < codes.length; i++) recoded[i] = codes[i] === GAP ? forGap : table[codes[i]];
  return recoded;
}
