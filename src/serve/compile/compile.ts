import { MungeError } from '../../base/errors.ts';
import { getOwn } from '../../base/json.ts';
import { is, readSettings, setting, type ValuesOf } from '../../base/settings.ts';
import type { Spelled } from '../../base/spellings.ts';
import { collectWarnings, ignoreWarning, type Warn } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import { numberColumn } from '../../data/columns/column.ts';
import { Frame } from '../../data/columns/frame.ts';
import type { OutputTable } from '../../data/table/output-table.ts';
import { requireNumber } from '../../data/table/plain-output.ts';
import { classesOf, encodeQuietly, type Label } from '../final-model/predict.ts';
import { answerRow, type RowPrediction } from '../final-model/predict-row.ts';
import { type LoadedDict, loadDict } from '../load/load-dict.ts';
import { isRowIndependent, type LoadedSide } from '../load/load-side.ts';
import { CODE_SETTINGS, CONVENTION_SETTINGS } from '../options/shared.ts';
import { encodeSide, imputeSources, type Outputs, reducedTable } from '../replay/encode-side.ts';
import { isNeeded, readColumns } from '../replay/intake.ts';
import { runOn } from '../replay/replay-rows.ts';
import { CellEncoder, cellColumn, featureOfReading, PLAIN_RUN, type Reading } from './cell-encoder.ts';
import { type Row, rowReceiver } from './lone-row.ts';

const COMPILE_SETTINGS = {
  ...CODE_SETTINGS,
  ...CONVENTION_SETTINGS,
  onWarning: setting(is.falseOr(is.function<Warn>()), false, 'Is told of each unseen level or unreadable cell.'),
};

export type CompileOptions = Spelled<ValuesOf<typeof COMPILE_SETTINGS>>;

export interface Encoder {
  /** The names of the numbers that `encode` returns. */
  readonly columns: string[];
  /** An absent key is a gap. The result is a Float64Array at precision 64. */
  encode(row: object): Float32Array | Float64Array;
  /** The classes of the dict's model, in the order of its probabilities. A numeric label has none. */
  readonly classes: Label[] | undefined;
  /** What the dict's model says of a raw row. */
  predict(row: object, options?: { interval?: number | false }): RowPrediction;
}

type Numbers = Float32Array | Float64Array;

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
      for (let i = 0; i < reading.warnings.length; i++) warn(reading.warnings[i]);
      if (reading.numbers) write(result, position, reading.numbers);
      else isComplete = false;
    }
    if (isComplete) return result;
    const imputed = imputeSources(side, readings, featureOfReading);
    for (let position = 0; position < imputed.length; position++) {
      const filled = imputed[position];
      if (filled) write(result, position, (encoders[position] as CellEncoder).imputed(readings[position], filled));
    }
    return result;
  };
}

function reducingEncoder(side: LoadedSide, blank: () => Numbers, warn: Warn): (row: Row) => Numbers {
  const returned = side.plan.columns.map(({ from }) => from);
  if (side.reductions.length === 0) return cellwiseEncoder(side, returned, blank, warn);
  const names = side.plan.sources.flatMap(({ outputs }) => outputs.map(({ name }) => name));
  const numbers = new Float64Array(names.length);
  const encodeSources = cellwiseEncoder(side, names, () => numbers, warn);
  // Each output is a column of one row, which looks into `numbers`.
  const outputs: Outputs = new Map(names.map((name, place) => [name, numbers.subarray(place, place + 1)]));
  return (row) => {
    encodeSources(row);
    return firstRow(reducedTable(side, outputs, 1, PLAIN_RUN, warn), blank());
  };
}

function firstRow({ names, arrays }: OutputTable, result: Numbers): Numbers {
  for (let position = 0; position < arrays.length; position++) {
    const array = arrays[position];
    result[position] = Array.isArray(array) ? requireNumber(array[0], names[position]) : array[0];
  }
  return result;
}

function frameOfRow(row: Row, loaded: LoadedDict): Frame {
  const names = [...readColumns(loaded)];
  const columns = names.map((name) => cellColumn(name in Object.prototype ? getOwn(row, name) : row[name], name));
  return new Frame(names, columns, 1);
}

/** For dicts in which a cell's numbers depend on more than the cell: a batch of one row. */
function rowwiseEncoder(loaded: LoadedDict, blank: () => Numbers, warn: Warn): (row: Row) => Numbers {
  return (row) => {
    const frame = frameOfRow(row, loaded);
    const run = runOn(frame, { traindata: false, randomseed: false });
    return firstRow(encodeSide(loaded.features, frame, run, warn), blank());
  };
}

/** Encodes a row as the dict's model reads it: to the full precision of each column, and without noise. */
function modelEncoder(loaded: LoadedDict, warn: Warn): (row: Row) => Frame {
  const { columns } = loaded.features.plan;
  if (!isCellwise(loaded.features) || columns.some(({ type }) => type === 'cell')) {
    return (row) => encodeQuietly(loaded, frameOfRow(row, loaded), warn);
  }
  // Each column of the frame looks into `numbers`, which the next row overwrites.
  const numbers = new Float64Array(columns.length);
  const encode = reducingEncoder(loaded.features, () => numbers, warn);
  const views = columns.map((_, place) => numberColumn(numbers.subarray(place, place + 1)));
  const frame = new Frame(
    columns.map(({ name }) => name),
    views,
    1,
  );
  return (row) => {
    encode(row);
    return frame;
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
  const loaded = loadDict(postprocessDict, settings);
  const { dict, features } = loaded;
  if (settings.strict && !isRowIndependent(features)) {
    throw new MungeError(
      'STRICT_WARNING',
      'The dict is not row-independent, so a lone row would get other numbers than it does in a batch. Fit without sequential categories, adjacent or interpolated infill and test-time noise, or leave out strict.',
    );
  }
  const width = features.plan.columns.length;
  const blank = (): Numbers => (dict.floatprecision === 64 ? new Float64Array(width) : new Float32Array(width));
  const warn = settings.strict ? collectWarnings(true).warn : settings.onWarning || ignoreWarning;
  const receive = rowReceiver(loaded, warn);
  const encode = isCellwise(features) ? reducingEncoder(features, blank, warn) : rowwiseEncoder(loaded, blank, warn);
  let encodeForModel: ((row: Row) => Frame) | undefined;
  return {
    columns: features.plan.columns.map(({ name }) => name),
    encode: (row) => encode(receive(row)),
    get classes() {
      return dict.finalModel && classesOf(loaded);
    },
    predict(row, predictOptions) {
      encodeForModel ??= modelEncoder(loaded, warn);
      return answerRow(loaded, encodeForModel(receive(row)), predictOptions, warn);
    },
  };
}
