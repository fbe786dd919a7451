// The work on a file that threads can share. A task turns one piece into its results, and knows nothing of the pieces
// before it. Its settings, pieces and results can all be sent to a thread.

export type Task<Piece, Result> = (piece: Piece) => Iterable<Result>;

/** Each gives the function that makes the task from its settings. */
const TASKS = {
  csv: async () => (await import('../csv/row-encoder.ts')).csvEncoder,
  json: async () => (await import('../json/row-encoder.ts')).jsonEncoder,
  parquet: async () => (await import('../parquet/row-group.ts')).rowGroupEncoder,
  csvRows: async () => (await import('../csv/rows.ts')).rowReader,
  flatChunk: async () => (await import('../parquet/flat-column.ts')).flatChunkDecoder,
};

export type TaskName = keyof typeof TASKS;

type Maker<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
type Made<Name extends TaskName> = Awaited<ReturnType<Maker<Name>>>;

export type PieceOf<Name extends TaskName> = Made<Name> extends Task<infer Piece, unknown> ? Piece : never;
export type ResultOf<Name extends TaskName> = Made<Name> extends Task<never, infer Result> ? Result : never;

export interface TaskRequest<Name extends TaskName = TaskName> {
  name: Name;
  settings: Parameters<Maker<Name>>[0];
}

export async function openTask<Name extends TaskName>(
  request: TaskRequest<Name>,
): Promise<Task<PieceOf<Name>, ResultOf<Name>>> {
  const make = await TASKS[request.name]();
  return (await make(request.settings as never)) as unknown as Task<PieceOf<Name>, ResultOf<Name>>;
}
