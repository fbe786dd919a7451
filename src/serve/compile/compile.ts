import { MungeError, show } from '../../base/errors.ts';
import { getOwn, isRecord } from '../../base/json.ts';
import { is, readSettings, setting, type ValuesOf } from '../../base/settings.ts';
import { collectWarnings, type Warn } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import { Frame } from '../../data/columns/frame.ts';
import { requireNumber } from '../../data/table/plain-output.ts';
import { loadDict } from '../load/load-dict.ts';
import type { LoadedSide } from '../load/load-side.ts';
import { CODE_SETTINGS } from '../options/shared.ts';
import { encodeSide, isNeeded } from '../replay/encode-side.ts';
import { runOn } from '../replay/replay-rows.ts';
import { CellEncoder, cellColumn, PLAIN_RUN, type Reading } from './cell-encoder.ts';
import { RowReducer } from './reduce-row.ts';

const COMPILE_SETTINGS = {
  ...CODE_SETTINGS,
  onWarning: setting(is.falseOr(is.function<Warn>()), false, 'Is told of each unseen level or unreadable cell.'),
};

export type CompileOptions = Partial<ValuesOf<typeof COMPILE_SETTINGS>>;

export interface Encoder {
  /** The names of the numbers that `encode` returns. */
  readonly columns: string[];
  /** An absent key is a gap. The result is a Float64Array at precision 64. */
  encode(row: object): Float32Array | Float64Array;
}

type Numbers = Float32Array | Float64Array;
type Row = Record<string, unknown>;

/** The cells that one encoder remembers, shared out among its columns. Each takes about a kilobyte. */
const REMEMBERED_CELLS = 65_536;

/** `names` says which output goes in each place of the result. */
function cellwiseEncoder(
  side: LoadedSide,
  names: readonly string[],
  blank: () => Numbers,
  warn: Warn,
): (row: Row) => Numbers {
  const capacity = Math.min(8192, REMEMBERED_CELLS / side.sources.length);
  const encoders = side.sources.map((source) => (isNeeded(source) ? new CellEncoder(source, capacity) : undefined));
  const placeOf = new Map(names.map((name, place) => [name, place]));
  const places = side.sources.map(({ plan }) =>
    Int32Array.from(plan.outputs, ({ name }) => placeOf.get(name) as number),
  );
  const readings = new Array<Reading>(encoders.length);
  const write = (result: Numbers, position: number, numbers: readonly number[]): void => {
    for (let i = 0, at = places[position]; i < numbers.length; i++) result[at[i]] = numbers[i];
  };
  return (row) => {
    const result = blank();
    let isComplete = true;
    for (let position = 0; position < encoders.length; position++) {
      const reading = encoders[position]?.read(row);
      if (!reading) continue;
      readings[position] = reading;
      for (const warning of reading.warnings) warn(warning);
      if (reading.numbers) write(result, position, reading.numbers);
      else isComplete = false;
    }
    if (isComplete) return result;
    for (const { positions, imputer } of side.imputers) {
      const filled = imputer.fill(positions.map((position) => readings[position].feature));
      for (const [index, position] of positions.entries()) {
        const reading = readings[position];
        if (reading.numbers) continue;
        write(result, position, (encoders[position] as CellEncoder).imputed(reading, filled[index]));
      }
    }
    return result;
  };
}

function reducingEncoder(side: LoadedSide, blank: () => Numbers, warn: Warn): (row: Row) => Numbers {
  const returned = side.plan.columns.map(({ from }) => from);
  if (side.reductions.length === 0) return cellwiseEncoder(side, returned, blank, warn);
  const reducer = new RowReducer(side, PLAIN_RUN);
  const encodeSources = cellwiseEncoder(side, reducer.names, () => reducer.numbers, warn);
  return (row) => {
    encodeSources(row);
    return reducer.finish(blank(), warn);
  };
}

/** For dicts in which a cell's numbers depend on more than the cell: a batch of one row. */
function rowwiseEncoder(
  side: LoadedSide,
  names: readonly string[],
  blank: () => Numbers,
  warn: Warn,
): (row: Row) => Numbers {
  return (row) => {
    const columns = names.map((name) => cellColumn(name in Object.prototype ? getOwn(row, name) : row[name], name));
    const frame = new Frame(names, columns, 1);
    const finished = encodeSide(side, frame, runOn(frame, { traindata: false, randomseed: false }), warn);
    const result = blank();
    for (const [position, array] of finished.arrays.entries()) {
      result[position] = Array.isArray(array) ? requireNumber(array[0], finished.names[position]) : array[0];
    }
    return result;
  };
}

function isCellwise({ plan, sources }: LoadedSide): boolean {
  const outputs = plan.sources.flatMap((source) => source.outputs);
  return (
    !plan.injections &&
    (outputs.length === plan.columns.length || plan.reductions.length > 0) &&
    sources.every((source) => source.plan.readers.length === 1 && !source.needsRows.test)
  );
}

/** Readies a dict for serving one row at a time. */
export function compile(postprocessDict: PostprocessDict, options?: CompileOptions): Encoder {
  const settings = readSettings(COMPILE_SETTINGS, options, 'option');
  const { dict, features } = loadDict(postprocessDict, settings);
  const width = features.plan.columns.length;
  const blank = (): Numbers => (dict.floatprecision === 64 ? new Float64Array(width) : new Float32Array(width));
  const warn = settings.strict ? collectWarnings(true).warn : settings.onWarning || (() => {});
  const sourceColumns = new Set(features.plan.sources.flatMap(({ readers }) => readers.map(({ column }) => column)));
  const featureNames = dict.inputColumns.filter((name) => sourceColumns.has(name));
  const encode = isCellwise(features)
    ? reducingEncoder(features, blank, warn)
    : rowwiseEncoder(features, dict.inputColumns, blank, warn);
  return {
    columns: features.plan.columns.map(({ name }) => name),
    encode(row) {
      if (isRecord(row)) return encode(row);
      const names = Array.isArray(row) && [dict.inputColumns, featureNames].find(({ length }) => length === row.length);
      if (names) return encode(Object.fromEntries(names.map((name, position) => [name, (row as unknown[])[position]])));
      throw new MungeError(
        'INVALID_TABLE',
        `The row is ${show(row)}. Pass an object, or an array of ${featureNames.length} features.`,
      );
    },
  };
}
