/** Among fewer rows, values are often all different by chance. */
const FEWEST_ROWS = 20;
/** A count may have holes where rows were held out or filtered. */
const WIDEST_COUNT = 2;

const ID_WORD = /(^|[^a-z])(id|uuid|guid|key|index|idx|row|rowid|rownames?)$|^unnamed: \d+$|^$/i;
const CAMEL_ID = /[a-z](Id|ID)$/;
const RANDOM_TOKEN = /^[\da-f]{8}-?[\da-f-]{8,}$/i;
const NUMBERED = /^(\D+)(\d+)$/;

const isNamedAsId = (name: string): boolean => ID_WORD.test(name) || CAMEL_ID.test(name);

function spanOf(numbers: readonly number[]): { min: number; isDense: boolean } {
  const min = numbers.reduce((a, b) => Math.min(a, b));
  return { min, isDense: numbers.reduce((a, b) => Math.max(a, b)) - min < WIDEST_COUNT * numbers.length };
}

/** Why a column of numbers only tells rows apart, if it does. */
export function identifyingNumbers(name: string, numbers: Float64Array, rowCount: number): string | undefined {
  if (rowCount < FEWEST_ROWS || !numbers.every(Number.isInteger) || new Set(numbers).size < rowCount) return undefined;
  if (isNamedAsId(name)) return 'its name says so';
  const { min, isDense } = spanOf([...numbers]);
  // Years and ages may be dense too, but they do not start near 1.
  return isDense && min >= 0 && min <= 5 ? 'the values count the rows' : undefined;
}

/** Why a column with these levels only tells rows apart, if it does. */
export function identifyingText(name: string, levels: readonly string[], rowCount: number): string | undefined {
  if (rowCount < FEWEST_ROWS || levels.length < rowCount || levels.some((level) => /\s/.test(level))) return undefined;
  if (isNamedAsId(name)) return 'its name says so';
  if (levels.every((level) => RANDOM_TOKEN.test(level))) return 'the values are long serial numbers or digests';
  const prefix = NUMBERED.exec(levels[0])?.[1] ?? '';
  const serials = levels.map((level) => (level.startsWith(prefix) ? level.slice(prefix.length) : ''));
  const isCount = serials.every((serial) => /^\d+$/.test(serial)) && spanOf(serials.map(Number)).isDense;
  return isCount ? 'the values count the rows' : undefined;
}
