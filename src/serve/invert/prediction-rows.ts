// The forms in which models give their output, as one row of numbers for each prediction.
import { MungeError, plural, show } from '../../base/errors.ts';
import { isRecord } from '../../base/json.ts';
import { is } from '../../base/settings.ts';
import { isList } from '../../data/table/input.ts';

/** Row-major numbers, as TensorFlow.js (`shape`) and ONNX Runtime (`dims`) describe them. */
export type Tensor = { readonly data: ArrayLike<unknown> } & (
  | { readonly shape: readonly number[] }
  | { readonly dims: readonly number[] }
);

export type Rows = readonly ArrayLike<unknown>[];

export const invalidPredictions = (message: string): MungeError => new MungeError('INVALID_DATA', message);

export function cutIntoRows(flat: ArrayLike<unknown>, width: number): Rows {
  const values = Array.from(flat);
  return Array.from({ length: values.length / width }, (_, row) => values.slice(row * width, (row + 1) * width));
}

/** The rows of the predictions, or all their numbers where nothing says where a row ends, or neither for a table. */
export function layoutOf(predictions: unknown): { rows?: Rows; flat?: ArrayLike<unknown> } {
  if (isList(predictions)) {
    const first = predictions[0];
    if (isList(first)) return { rows: predictions as Rows };
    return isRecord(first) ? {} : { flat: predictions };
  }
  if (!isRecord(predictions)) return {};
  const { data } = predictions;
  const shape = predictions.shape ?? predictions.dims;
  if (data === undefined || !is.listOf(is.integer(0)).accepts(shape)) return {};
  if (!isList(data)) throw invalidPredictions('Pass a tensor as { data: await tensor.data(), shape: tensor.shape }.');
  const [height = 1, ...others] = shape;
  const width = others.reduce((product, size) => product * size, 1);
  if (data.length !== height * width || others.filter((size) => size > 1).length > 1) {
    throw invalidPredictions(
      `${plural(data.length, 'number')} of shape ${show(shape)} cannot be one row for each prediction.`,
    );
  }
  return others.length === 0 ? { flat: data } : { rows: cutIntoRows(data, width) };
}
