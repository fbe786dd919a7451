// Some writers and drivers lose a column's type. No cell shows it, but the column beside its training does.
import { show } from '../../base/errors.ts';
import { summarize } from '../../base/stats/describe.ts';
import type { Warn } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { NumberStats } from '../../contract/drift-format.ts';
import type { DateColumn, NumberColumn } from '../../data/columns/column.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { toClockTime } from '../../data/reader/date-format.ts';
import type { DateReader, NumberReader, Reader } from '../../data/reader/reader-format.ts';

const DAY = 86_400_000;
const SUSPECT_FACTOR = 50;
/** Fewer cells than this may well be small by chance. */
const TELLING_COUNT = 20;

type Training = () => NumberStats | undefined;

function areOfAnotherSize(values: Float64Array, { min, max, mean: usual }: NumberStats): boolean {
  const { count, mean } = summarize(values);
  if (mean > SUSPECT_FACTOR * usual) return usual > 0 && mean > max;
  return mean > 0 && SUSPECT_FACTOR * mean < usual && (mean < min || count >= TELLING_COUNT);
}

/** pandas writes a duration in JSON as bare milliseconds, and in a sheet as bare days. */
function checkUnit({ values, measure }: NumberColumn, reader: NumberReader, training: Training, warn: Warn): void {
  const { column, clock } = reader;
  const isTyped = measure !== undefined && measure.type !== 'percent';
  const stats = isTyped === (clock !== undefined) || clock?.unit ? undefined : training();
  if (!stats || !areOfAnotherSize(values, stats)) return;
  const [now, before] = isTyped ? ['durations', 'bare numbers'] : ['bare numbers', 'durations'];
  const message = `Column ${show(column)} has ${now}, read as seconds, where training had ${before} of quite another size. If the numbers count another unit, save them as durations or as seconds.`;
  warn({ code: 'OTHER_UNIT', message, column });
}

/** pg gives a day as its midnight in the machine's zone, which may be another day in the dict's. */
function checkZone({ values }: DateColumn, { column, zone }: DateReader, training: Training, warn: Warn): void {
  const isMidnight = (time: number): boolean => time % DAY === 0;
  const isLocalMidnight = (time: number): boolean => new Date(time).setHours(0, 0, 0, 0) === time;
  const first = values.find((time) => !Number.isNaN(time));
  if (first === undefined || !isLocalMidnight(first) || isMidnight(toClockTime(first, zone))) return;
  const stats = training();
  if (!stats || !isMidnight(stats.min) || !isMidnight(stats.max)) return;
  const message = `Column ${show(column)} has Dates at midnight in this machine's zone, where training had days in ${zone}. Pass them as text or, from pg, pass the whole result.`;
  warn({ code: 'OTHER_ZONE', message, column });
}

function checkColumn(reader: Reader, { profile }: PostprocessDict, frame: Frame, warn: Warn): void {
  if (reader.version === 1 || (reader.type !== 'number' && reader.type !== 'date')) return;
  const column = frame.find(reader.column);
  const training: Training = () => {
    const sketch = profile?.columns.find((each) => each.column === reader.column);
    return sketch?.kind === 'levels' ? undefined : sketch?.stats;
  };
  if (column?.kind === 'number' && reader.type === 'number') checkUnit(column, reader, training, warn);
  else if (column?.kind === 'date' && reader.type === 'date') checkZone(column, reader, training, warn);
}

export function warnOfLostTypes(dict: PostprocessDict, frame: Frame, warn: Warn): void {
  for (const { sources } of [dict.features, dict.labels]) {
    for (const { readers } of sources) for (const reader of readers) checkColumn(reader, dict, frame, warn);
  }
}
