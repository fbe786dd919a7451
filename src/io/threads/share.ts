// Workers do a task on some pieces of a file while the calling thread prepares rows. Every warning and error arises on
// the calling thread, and errors come in the order of the pieces, so the outcome is the same on any number of threads.
import { coreCount } from '../../base/start-worker.ts';
import { addHelper, type Helper, helpers, holdHelpers } from './helpers.ts';
import { openTask, type PieceOf, type ResultOf, type Task, type TaskName, type TaskRequest } from './tasks.ts';

/** On less work than this, starting a worker takes longer than it saves. */
const BYTES_PER_HELPER = 2 ** 22;
/** A file of this size is known from the start to be worth a worker. */
export const LARGE_BYTES = 2 ** 24;
/** The calling thread can hardly supply more, and each takes about 30 MB. */
const MOST_HELPERS = 2;
const MOST_BYTES_AHEAD = 2 ** 25;

interface Job<Result> {
  size: number;
  /** Settles when a worker has answered. */
  answered?: Promise<void>;
  results?: () => Iterable<Result>;
}

export interface Sharing<Piece> {
  /** About how many bytes a piece stands for. */
  sizeOf(piece: Piece): number;
  /** The most threads, with the calling one, or 0 for one a core. */
  threads?: number;
  /** About how many bytes there are in all, where that is known. Workers then start before they are missed. */
  totalSize?: number;
}

/** Does the work now, and keeps its results for their turn. Work that fails is done again then, as a worker's is. */
function doneAhead<Result>(work: () => Iterable<Result>): () => Iterable<Result> {
  try {
    const results = [...work()];
    return () => results;
  } catch {
    return work;
  }
}

const failing = (error: unknown) => (): never => {
  throw error;
};

let taskCount = 0;

/** The results of a task for each piece, in order. */
export async function* shareTask<Name extends TaskName>(
  request: TaskRequest<Name>,
  source: AsyncIterable<PieceOf<Name>>,
  { sizeOf, threads, totalSize = 0 }: Sharing<PieceOf<Name>>,
): AsyncGenerator<ResultOf<Name>> {
  const taskId = taskCount++;
  const mostHelpers = Math.min((threads || coreCount()) - 1, MOST_HELPERS);
  const pieces = source[Symbol.asyncIterator]();
  const jobs: Job<ResultOf<Name>>[] = [];
  let task: Task<PieceOf<Name>, ResultOf<Name>>;
  let hasMore = true;
  let bytesAhead = 0;
  let bytesDoneHere = 0;

  const isOpen = (helper: Helper): boolean => helper.knows(taskId, request);
  const freeHelper = (): Helper | undefined =>
    helpers.slice(0, mostHelpers).find((each) => isOpen(each) && each.hasRoom);

  function startHelper(): void {
    bytesDoneHere = 0;
    addHelper();
    helpers.forEach(isOpen);
  }

  function jobFor(piece: PieceOf<Name>): Job<ResultOf<Name>> {
    const job: Job<ResultOf<Name>> = { size: sizeOf(piece) };
    const work = () => task(piece);
    const helper = freeHelper();
    if (helper) {
      job.answered = helper.send({ taskId, piece }, job.size).then((results) => {
        job.results = results ? () => results as ResultOf<Name>[] : work;
      });
      return job;
    }
    if (helpers.length < mostHelpers && helpers.every(isOpen)) bytesDoneHere += job.size;
    if (bytesDoneHere >= BYTES_PER_HELPER) startHelper();
    // Where nothing can come between, the results are made only as they are asked for.
    job.results = helpers.length === 0 || mostHelpers === 0 ? work : doneAhead(work);
    return job;
  }

  async function takePiece(): Promise<void> {
    try {
      const next = await pieces.next();
      if (next.done) hasMore = false;
      else bytesAhead += jobs[jobs.push(jobFor(next.value)) - 1].size;
    } catch (error) {
      hasMore = false;
      jobs.push({ size: 0, results: failing(error) });
    }
  }

  const release = holdHelpers();
  try {
    if (helpers.length < mostHelpers && totalSize >= LARGE_BYTES) startHelper();
    task = await openTask(request);
    while (hasMore || jobs.length > 0) {
      // The workers' answers only come in when the event loop turns.
      if (helpers.length > 0) await new Promise(setImmediate);
      const [first] = jobs;
      // Keeping the workers busy comes first, then handing results on, and then doing a piece here.
      if (hasMore && bytesAhead < MOST_BYTES_AHEAD && (freeHelper() || !first?.results)) {
        await takePiece();
        continue;
      }
      await first.answered;
      bytesAhead -= first.size;
      yield* jobs.shift()?.results?.() ?? [];
    }
  } finally {
    release();
    await pieces.return?.();
  }
}
