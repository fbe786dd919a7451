import { type OutputTable, sliceOutput } from '../../data/table/output-table.ts';
import { shareTask } from './share.ts';
import type { PieceOf, ResultOf, TaskRequest } from './tasks.ts';

type EncoderName = 'csv' | 'json' | 'parquet';

const PART_CELLS = 2 ** 20;
const USUAL_CELL_BYTES = 4;

const sizeOf = ({ rowCount, names }: OutputTable): number => USUAL_CELL_BYTES * rowCount * names.length;

async function* cutUp(parts: AsyncIterable<OutputTable>, mostRows?: number): AsyncGenerator<OutputTable> {
  for await (const part of parts) {
    const { rowCount, names } = part;
    const size = mostRows ?? Math.ceil(PART_CELLS / names.length);
    for (let start = 0; start < rowCount; start += size) {
      yield rowCount <= size ? part : sliceOutput(part, start, Math.min(rowCount, start + size));
    }
  }
}

/** What an encoder gives for the parts of a table, in order. Long parts are cut up, and empty ones passed over. */
export const encodeParts = <Name extends EncoderName>(
  request: TaskRequest<Name>,
  parts: AsyncIterable<OutputTable>,
  threads?: number,
  mostRows?: number,
): AsyncGenerator<ResultOf<Name>> =>
  shareTask(request, cutUp(parts, mostRows) as AsyncIterable<PieceOf<Name>>, {
    sizeOf: (part) => sizeOf(part as OutputTable),
    threads,
  });
