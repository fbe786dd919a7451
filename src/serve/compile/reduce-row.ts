import type { Warn } from '../../base/warnings.ts';
import { numberColumn } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import type { LoadedSide } from '../load/load-side.ts';
import { castNumber } from '../replay/cast.ts';
import { reducedColumns } from '../replay/encode-side.ts';
import type { Run } from '../replay/encode-source.ts';

/** Applies a side's reductions to one row at a time, in an array that has a place for every output. */
export class RowReducer {
  /** The name of the output in each place. */
  readonly names: string[];
  /** The sources' outputs go here before each `finish`. */
  readonly numbers: Float64Array;
  readonly #steps: ((warn: Warn) => void)[];
  readonly #returned: Int32Array;

  constructor({ plan, reductions }: LoadedSide, run: Run) {
    this.names = [...plan.sources, ...plan.reductions].flatMap(({ outputs }) => outputs.map(({ name }) => name));
    const numbers = new Float64Array(this.names.length);
    const places = new Map(this.names.map((name, place) => [name, place]));
    const placeOf = (name: string): number => places.get(name) as number;
    this.numbers = numbers;
    this.#returned = Int32Array.from(plan.columns, ({ from }) => placeOf(from));
    this.#steps = reductions.map(({ reduction, kernel }) => {
      const inputs = reduction.inputs.map(placeOf).map((place) => numberColumn(numbers.subarray(place, place + 1)));
      const first = placeOf(reduction.outputs[0].name);
      return (warn) => {
        for (const [at, column] of reducedColumns(reduction, kernel, inputs, run, warn).entries()) {
          numbers[first + at] = castNumber(asNumbers(column).values[0], reduction.outputs[at].type, false);
        }
      };
    });
  }

  finish<Numbers extends Float32Array | Float64Array>(result: Numbers, warn: Warn): Numbers {
    for (const step of this.#steps) step(warn);
    for (let i = 0; i < result.length; i++) result[i] = this.numbers[this.#returned[i]];
    return result;
  }
}
