import { MungeError, show } from '../../base/errors.ts';
import { type Journal, openJournal } from '../../base/journal.ts';
import { LIMITS } from '../../base/limits.ts';
import { rowRange } from '../../base/random.ts';
import { readSettings } from '../../base/settings.ts';
import { ignoreWarning, type Warn } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { rowCountIn, type TableInput } from '../../data/table/input.ts';
import { sliceOutput } from '../../data/table/output-table.ts';
import type { Presenter } from '../../data/table/plain-output.ts';
import { type LoadedDict, loadDict } from '../load/load-dict.ts';
import { STREAM_SETTINGS, type StreamSettings } from '../options/replay-options.ts';
import { readSources } from './encode-side.ts';
import { type Arrival, Intake } from './intake.ts';
import type { Omissions } from './omissions.ts';
import { formOf, mapPrepared, type PreparedRows } from './prepared-rows.ts';
import { presentReplayed, type Replayed } from './replay.ts';
import { readLabels, replayRows, runOn } from './replay-rows.ts';
import { type NeighbourUse, Window } from './window.ts';

/** What is learned from encoding a window, of which only some rows will be returned. */
interface Trial {
  uses: NeighbourUse[];
  omissions: Omissions[];
}

/** Encodes batch after batch, giving each row what it would get in one table of them all. */
class BatchEncoder {
  readonly #loaded: LoadedDict;
  readonly #settings: StreamSettings;
  readonly #window?: Window;
  readonly #intake: Intake;
  /** The latest batch. Rows that are held back are encoded with its sides and ID columns. */
  #latest?: Arrival;
  #rowsReturned = 0;

  constructor(loaded: LoadedDict, settings: StreamSettings) {
    this.#loaded = loaded;
    this.#settings = settings;
    this.#intake = new Intake(loaded, { testIdColumn: settings.testIdColumn, isBatched: true });
    const sources = [...loaded.features.sources, ...loaded.labels.sources];
    const lookback = sources.reduce((most, source) => Math.max(most, source.lookback), 0);
    if (lookback > 0 || sources.some((source) => source.readsNeighbours)) this.#window = new Window(lookback);
  }

  push(batch: TableInput, warn: Warn): PreparedRows | undefined {
    if (rowCountIn(batch) === 0) return undefined;
    this.#latest = this.#intake.take(batch, warn);
    const { frame, presence } = this.#latest;
    if (!this.#window) return this.#encode(frame, 0, warn);
    // Reading the new rows alone counts each fault once, though a row may be encoded again as context.
    if (presence.features) readSources(this.#loaded.features, frame, warn);
    if (presence.labels) readLabels(this.#loaded, frame, presence, warn);
    return this.#release(this.#window, this.#window.add(frame), false, warn);
  }

  finish(warn: Warn): PreparedRows | undefined {
    this.#intake.finish();
    const held = this.#window?.held;
    return this.#window && held && held.rowCount > this.#window.returned
      ? this.#release(this.#window, held, true, warn)
      : undefined;
  }

  #encode(frame: Frame, context: number, warn: Warn, trial?: Trial): PreparedRows {
    const first = this.#rowsReturned - context;
    const run = runOn(frame, this.#settings, 'test', ...(first > 0 ? [first] : []));
    if (trial) {
      run.onNeighbours = (gaps, fill) => trial.uses.push({ gaps, fill });
      run.omissions = trial.omissions;
    } else this.#rowsReturned += frame.rowCount;
    return replayRows(
      this.#loaded,
      { ...(this.#latest as Arrival), frame },
      rowRange(first, first + frame.rowCount),
      run,
      warn,
    );
  }

  #release(window: Window, frame: Frame, isLast: boolean, warn: Warn): PreparedRows | undefined {
    const uses: NeighbourUse[] = [];
    const omissions: Omissions[] = [];
    const start = window.returned;
    const prepared = this.#encode(frame, start, ignoreWarning, { uses, omissions });
    let end = isLast ? frame.rowCount : window.settled(frame.rowCount, uses);
    if (frame.rowCount - end > LIMITS.waitingRows) {
      const message = `More than ${LIMITS.waitingRows} rows in a run have a gap that waits for a later value. They are filled without it.`;
      warn({ code: 'LONG_GAP', message, count: frame.rowCount - end });
      end = frame.rowCount;
    }
    if (end === start) return undefined;
    for (const each of omissions) each.report(warn, start, end);
    window.advance(end, uses);
    this.#rowsReturned += end - start;
    return mapPrepared(prepared, (finished) => sliceOutput(finished, start, end));
  }
}

export async function* replayStream(
  dict: PostprocessDict,
  batches: AsyncIterable<TableInput> | Iterable<TableInput>,
  options: unknown,
  presenter: Presenter,
): AsyncGenerator<Replayed<unknown, unknown>, void, void> {
  const settings = readSettings(STREAM_SETTINGS, options, 'option');
  const loaded = loadDict(dict, settings);
  if (!(Symbol.asyncIterator in Object(batches) || Symbol.iterator in Object(batches))) {
    throw new MungeError(
      'INVALID_TABLE',
      `The batches are ${show(batches)}, where an iterable of tables was expected.`,
    );
  }
  const encoder = new BatchEncoder(loaded, settings);
  // A journal lasts until its rows are returned, so that waiting rows keep their warnings.
  let journal: Journal = openJournal(settings);
  const warn: Warn = (warning) => journal.warn(warning);
  if (loaded.dict.privacyEncode === 'private') {
    warn({
      code: 'UNSHUFFLED_ROWS',
      message: "A stream keeps the order of its rows, though privacyEncode is 'private'.",
    });
  }
  const result = (prepared: PreparedRows): Replayed<unknown, unknown> => {
    const { warnings } = journal;
    journal = openJournal(settings);
    return presentReplayed(prepared, loaded.dict, formOf(settings), warnings, presenter);
  };
  for await (const batch of batches) {
    const prepared = encoder.push(batch, warn);
    if (prepared) yield result(prepared);
  }
  const rest = encoder.finish(warn);
  if (rest) yield result(rest);
}
