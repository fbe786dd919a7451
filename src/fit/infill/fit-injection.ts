import { MungeError, show } from '../../base/errors.ts';
import { isRecord } from '../../base/json.ts';
import { is, readSettings, setting } from '../../base/settings.ts';
import { summarize } from '../../base/stats/describe.ts';
import type { Warn } from '../../base/warnings.ts';
import type { Injection, InjectionRule } from '../../contract/infill-format.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import type { Frame } from '../../data/columns/frame.ts';
import type { Reader } from '../../data/reader/reader-format.ts';
import { resolveColumn } from '../../data/table/column-refs.ts';
import { type ReadValues, rowHashes, targetsOf, valuesIn } from '../../serve/replay/inject-gaps.ts';

const share = is.number(0, 1);
const entry = is.either(is.text, is.number(), is.boolean);
const shareOfEach = is.type<Record<string, number>>(
  'an object with a share from 0 to 1 for each entry',
  (value) => isRecord(value) && Object.values(value).every(share.accepts),
);

const COLUMN_SETTINGS = {
  injectRatio: setting(share, 0, 'The share of all cells.'),
  range: setting(is.falseOr(is.record), false, 'A share of the cells within some ranges.'),
  minmaxRange: setting(is.falseOr(is.record), false, "The same, where 0 is training's least value and 1 its greatest."),
  entries: setting(is.either(entry, is.listOf(entry)), [], 'Every cell that holds one of these.'),
  entryRatio: setting(shareOfEach, {}, 'A share of the cells that hold each entry.'),
};

function readRanges(given: unknown, least: number, most: number, within: string) {
  const bound = is.number(least, most);
  const pair = is.type<readonly number[]>(
    `a pair [low, high] in which each is ${bound.expects}`,
    (value) => is.listOf(bound).accepts(value) && value.length === 2 && value[0] <= value[1],
  );
  const settings = {
    ratio: setting(share, 1, 'The share of the cells within the ranges.'),
    ranges: setting(is.listOf(pair), [], 'Both ends are included.'),
  };
  return readSettings(settings, given, 'option', within);
}

function rulesFor(column: string, given: unknown, read: ReadValues): InjectionRule[] {
  const within = `assignnan.injections[${show(column)}]`;
  const { injectRatio, range, minmaxRange, entries, entryRatio } = readSettings(
    COLUMN_SETTINGS,
    given,
    'option',
    within,
  );
  const rules: Omit<InjectionRule, 'column'>[] = [
    { ratio: injectRatio },
    ...[entries].flat().map((each) => ({ ratio: 1, entries: [String(each)] })),
    ...Object.entries(entryRatio).map(([each, ratio]) => ({ ratio, entries: [each] })),
  ];
  if (range) rules.push(readRanges(range, -Infinity, Infinity, `${within}.range`));
  if (minmaxRange) {
    const { ratio, ranges } = readRanges(minmaxRange, 0, 1, `${within}.minmaxRange`);
    const { min, max } = summarize(asNumbers(read(column)).values);
    rules.push({ ratio, ranges: ranges.map((pair) => pair.map((at) => (at === 1 ? max : min + at * (max - min)))) });
  }
  return rules.filter(({ ratio }) => ratio > 0).map((rule) => ({ column, ...rule }));
}

/** With fewer distinct rows than this, and many repeats, a share can come out far from the one asked for. */
const FEWEST_DISTINCT_ROWS = 100;

function warnOfMisses(injection: Injection, read: ReadValues, rowCount: number, warn: Warn): void {
  const hashes = rowHashes(injection, read, rowCount);
  for (const rule of injection.rules) {
    const { column, ratio, ranges, entries } = rule;
    const isTarget = targetsOf(rule, read(column));
    const targets = hashes.filter((_, row) => isTarget[row] === 1);
    const place = `assignnan.injections for column ${show(column)}`;
    if (targets.length === 0) {
      warn({
        code: 'UNUSED_OPTION',
        column,
        message: `In ${place}, no training cell matches ${show(ranges ?? entries ?? ratio)}.`,
      });
    } else if (ratio < 1 && new Set(targets).size < Math.min(FEWEST_DISTINCT_ROWS, targets.length / 2)) {
      const message = `In ${place}, the share of gaps may be far from ${ratio}: most rows are repeats, and equal rows fare alike.`;
      warn({ code: 'UNEVEN_INJECTION', column, message });
    }
  }
}

/** Settles `assignnan.injections` on the training rows. `readers` are those of the features that are encoded. */
export function fitInjection(
  given: Record<string, unknown>,
  frame: Frame,
  readers: readonly Reader[],
  seed: number,
  warn: Warn,
): Injection | undefined {
  const features = readers.map(({ column }) => column);
  const read = valuesIn(frame, readers);
  const rules = Object.entries(given).flatMap(([name, forms]) => {
    const column = resolveColumn(name, frame.names, 'assignnan.injections');
    if (features.includes(column)) return rulesFor(column, forms, read);
    throw new MungeError(
      'INVALID_OPTION',
      `assignnan.injections names ${show(column)}, which is a label, an ID or a dropped column. Name only features.`,
    );
  });
  if (rules.length === 0) return undefined;
  const injection = { seed, basis: rules.some(({ ratio }) => ratio < 1) ? features : [], rules };
  warnOfMisses(injection, read, frame.rowCount, warn);
  return injection;
}
