import type { OutputType } from '../../contract/dict-format.ts';
import { type Column, cellsOf } from '../../data/columns/column.ts';
import { type Computation, computationOf } from '../../data/columns/computed.ts';
import type { NumberArray, OutputArray } from '../../data/table/output-table.ts';

const INTEGER_TYPES = [
  { type: 'int8', Of: Int8Array, min: -128, max: 127 },
  { type: 'uint8', Of: Uint8Array, min: 0, max: 255 },
  { type: 'uint16', Of: Uint16Array, min: 0, max: 65_535 },
  { type: 'uint32', Of: Uint32Array, min: 0, max: 4_294_967_295 },
  { type: 'int32', Of: Int32Array, min: -2_147_483_648, max: 2_147_483_647 },
] as const;

const largestOf = (type: OutputType): number =>
  type === 'float32' ? 3.4028234663852886e38 : type === 'float16' ? 65_504 : Number.MAX_VALUE;

export const isFloatType = (type: OutputType): boolean =>
  type === 'float32' || type === 'float64' || type === 'float16';

export function ordinalType(codeCount: number): OutputType {
  if (codeCount === Number.POSITIVE_INFINITY) return 'int32';
  return codeCount <= 256 ? 'uint8' : codeCount <= 65_536 ? 'uint16' : 'uint32';
}

/** Node 20 has no Float16Array, so half precision is a rounding, held in 32 bits. */
function roundToHalf(value: number): number {
  const step = 2 ** (Math.max(-14, Math.floor(Math.log2(Math.abs(value)))) - 10);
  const steps = value / step;
  const nearest = Math.round(steps);
  return (nearest - steps === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest) * step;
}

/** A number as an output of the type holds it: finite, unless it is a gap that is to be kept. */
export function castNumber(value: number, type: OutputType, keepsGaps: boolean): number {
  if (Number.isNaN(value)) return keepsGaps ? value : 0;
  if (type === 'cell') return value;
  const largest = largestOf(type);
  const finite = Math.max(-largest, Math.min(largest, value));
  if (type === 'float32') return Math.fround(finite);
  if (type === 'float16') return roundToHalf(finite);
  return type === 'float64' ? finite : finite + 0;
}

function castFloats(values: Float64Array, type: OutputType, keepsGaps: boolean): NumberArray {
  const cast = type === 'float32' || type === 'float16' ? new Float32Array(values) : values.slice();
  const largest = type === 'float16' ? -1 : largestOf(type);
  for (let i = 0; i < values.length; i++) {
    if (!(Math.abs(values[i]) <= largest)) cast[i] = castNumber(values[i], type, keepsGaps);
  }
  return cast;
}

/** Integers never wrap round: values that do not fit the type get the next that holds them. */
function castIntegers(values: Float64Array, type: OutputType, keepsGaps: boolean): NumberArray {
  let min = 0;
  let max = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!Number.isInteger(value) && (keepsGaps || !Number.isNaN(value))) return castFloats(values, type, keepsGaps);
    if (value < min) min = value;
    if (value > max) max = value;
  }
  for (let at = INTEGER_TYPES.findIndex((each) => each.type === type); at < INTEGER_TYPES.length; at++) {
    if (min >= INTEGER_TYPES[at].min && max <= INTEGER_TYPES[at].max) return new INTEGER_TYPES[at].Of(values);
  }
  return castFloats(values, type, keepsGaps);
}

function castComputed(computation: Computation, type: OutputType, keepsGaps: boolean): NumberArray | undefined {
  if (type === 'int8' && computation.flags) return new Int8Array(computation.flags);
  const fits = (type === 'float32' || type === 'float64') && computation.largest() <= largestOf(type);
  if (!fits) return undefined;
  const cast = new (type === 'float32' ? Float32Array : Float64Array)(computation.rowCount);
  computation.write(cast, castNumber(Number.NaN, type, keepsGaps));
  return cast;
}

/** Always a new array, so that users may change what they get. */
export function castColumn(column: Column, type: OutputType, keepsGaps: boolean): OutputArray {
  if (column.kind !== 'number') return cellsOf(column);
  const computation = computationOf(column);
  const computed = computation && castComputed(computation, type, keepsGaps);
  if (computed) return computed;
  if (type === 'cell' || isFloatType(type)) return castFloats(column.values, type, keepsGaps);
  return castIntegers(column.values, type, keepsGaps);
}

/** The type that an array turned out to need. */
export function typeOfArray(array: OutputArray, declared: OutputType): OutputType {
  if (Array.isArray(array)) return 'cell';
  if (declared === 'cell' || isFloatType(declared)) return declared;
  return INTEGER_TYPES.find(({ Of }) => array instanceof Of)?.type ?? 'float64';
}
