import type { OutputArray } from '../data/table/output-table.ts';
import { toMatrix } from '../data/table/plain-output.ts';
import type { Writing } from './formats.ts';
import { Buffer } from './host.ts';
import type { Written } from './written.ts';

const HEADER_BYTES = 128;
const MAGIC = '\x93NUMPY\x01\x00';

function header(precision: number, rowCount: number, width: number): Uint8Array {
  const length = HEADER_BYTES - MAGIC.length - 2;
  const fields = `{'descr': '<f${precision / 8}', 'fortran_order': False, 'shape': (${rowCount}, ${width}), }`;
  return Buffer.from(`${MAGIC}${String.fromCharCode(length, 0)}${fields.padEnd(length - 1)}\n`, 'latin1');
}

const fitsFloat32 = (array: OutputArray): boolean =>
  array instanceof Float32Array || (!Array.isArray(array) && array.BYTES_PER_ELEMENT <= 2);

/** One row-major matrix: float32 if that holds every column's type exactly, and otherwise float64. */
export async function* writeNpy({ first, parts }: Writing): Written {
  const precision = first.arrays.every(fitsFloat32) ? 32 : 64;
  let rowCount = 0;
  yield { start: header(precision, rowCount, first.names.length) };
  for await (const part of parts) {
    rowCount += part.rowCount;
    yield new Uint8Array(toMatrix(part, precision).data.buffer);
  }
  yield { start: header(precision, rowCount, first.names.length) };
}
