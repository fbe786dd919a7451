/** `numbers` has no thousands mark, `commas` has commas, and `spaces` has spaces or points and a decimal comma. */
export type Convention = 'numbers' | 'commas' | 'spaces';

type Kind = 'digit' | 'point' | 'sign' | 'e' | 'space' | 'skipped' | 'other';

// The stages of reading a number. The spaces around it count towards its length.
const [BEFORE, SIGNED, WHOLE, BARE_POINT, FRACTION, E, SIGNED_E, EXPONENT, AFTER] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const MOVES: readonly Partial<Record<Kind, number>>[] = [
  { space: BEFORE, sign: SIGNED, digit: WHOLE, point: BARE_POINT },
  { digit: WHOLE, point: BARE_POINT },
  { digit: WHOLE, point: FRACTION, e: E, space: AFTER },
  { digit: FRACTION },
  { digit: FRACTION, e: E, space: AFTER },
  { sign: SIGNED_E, digit: EXPONENT },
  { digit: EXPONENT },
  { digit: EXPONENT, space: AFTER },
  { space: AFTER },
];
const COMPLETE = new Set([WHOLE, FRACTION, EXPONENT, AFTER]);

function plainKind(character: string): Kind {
  if (character >= '0' && character <= '9') return 'digit';
  if (character === '.') return 'point';
  if (character === '-' || character === '+') return 'sign';
  if (character === 'e' || character === 'E') return 'e';
  return character === ' ' || (character >= '\t' && character <= '\r') || character === '\u00a0' ? 'space' : 'other';
}

const GROUP_SPACES = ' \u00a0\u202f';

/** How a character reads within a number, or at either end of it, where a European mark has no special meaning. */
function kindOf(character: string, convention: Convention, isInner: boolean): Kind {
  if (convention === 'commas' && character === ',') return 'skipped';
  if (convention !== 'spaces' || !isInner) return plainKind(character);
  if (character === '.' || GROUP_SPACES.includes(character)) return 'skipped';
  return character === ',' ? 'point' : plainKind(character);
}

const move = (stage: number, kind: Kind): number | undefined => (kind === 'skipped' ? stage : MOVES[stage][kind]);

function readNumber(span: string, convention: Convention): number {
  let plain = '';
  for (let i = 0; i < span.length; i++) {
    const kind = kindOf(span[i], convention, i > 0 && i < span.length - 1);
    if (kind !== 'skipped') plain += kind === 'point' ? '.' : span[i];
  }
  return plain ? Number(plain) : Number.NaN;
}

const UNREACHED = 2 ** 30;

/** The value of the first of the longest stretches of a text that spell a number, or `NaN`. One pass finds it. */
export function longestNumber(text: string, convention: Convention): number {
  // For each stage, the earliest start from which the text so far has led to it.
  let starts = MOVES.map(() => UNREACHED);
  let next = starts.slice();
  let bestStart = 0;
  let bestEnd = 0;
  for (let i = 0; i < text.length; i++) {
    const outer = kindOf(text[i], convention, false);
    const inner = kindOf(text[i], convention, true);
    for (let stage = 0; stage < next.length; stage++) next[stage] = UNREACHED;
    for (let stage = -1; stage < starts.length; stage++) {
      const isFresh = stage < 0;
      const start = isFresh ? i : starts[stage];
      if (start === UNREACHED) continue;
      const ending = move(isFresh ? BEFORE : stage, outer);
      if (ending !== undefined && COMPLETE.has(ending) && i + 1 - start > bestEnd - bestStart) {
        bestStart = start;
        bestEnd = i + 1;
      }
      const onward = isFresh ? ending : move(stage, inner);
      if (onward !== undefined && start < next[onward]) next[onward] = start;
    }
    [starts, next] = [next, starts];
  }
  const value = readNumber(text.slice(bestStart, bestEnd), convention);
  if (Number.isFinite(value)) return value;
  // What overflows, such as `4e46663`, is a code that only looks like a power of ten.
  return bestEnd > 0 && /e/i.test(text) ? longestNumber(text.replace(/e/gi, '_'), convention) : Number.NaN;
}
