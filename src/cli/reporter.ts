import { SingleBar } from 'cli-progress';
import { plural } from '../base/errors.ts';
import type { Progress } from '../base/task.ts';
import type { Warn, Warning } from '../base/warnings.ts';
import { printable } from '../tools/explain/printable.ts';

const BAR_STEPS = 1000;

/** A warning about one batch, restated for the count over all of them. */
function restated({ message, count }: Warning, total: number): string {
  // Quoted text is the user's, and is passed over.
  const counted = new RegExp(`"(?:[^"\\\\]|\\\\.)*"|\\b${count} ([a-z]+?)s?\\b`, 'g');
  let isDone = count === undefined || count === total;
  return message.replace(counted, (match, noun?: string) => {
    if (isDone || !noun) return match;
    isDone = true;
    return plural(total, noun);
  });
}

/** All that one run says on standard error: progress on a terminal, remarks, and warnings summed over batches. */
export class Reporter {
  readonly #warnings = new Map<string, { first: Warning; total: number }>();
  #bar?: SingleBar;

  /** Keeps a warning until the end, adding its count to that of earlier ones like it. */
  readonly warn: Warn = (warning) => {
    const { code, column, count, message } = warning;
    const wording = count === undefined ? message : message.replace(/such as .*|\d+ [a-z]+/g, '');
    const key = JSON.stringify([code, column, wording]);
    const known = this.#warnings.get(key) ?? { first: warning, total: 0 };
    known.total += count ?? 0;
    this.#warnings.set(key, known);
  };

  /** The library's option of that name. */
  readonly onProgress = ({ stage, done, total }: Progress): void => this.progress(stage, done / Math.max(total, 1));

  /** Shows how far a stage is, from 0 to 1. */
  progress(stage: string, share: number): void {
    if (!process.stderr.isTTY) return;
    if (!this.#bar) {
      // Line wrapping is left on, so that an interrupted run leaves the terminal as it was.
      this.#bar = new SingleBar({
        format: '{bar} {percentage}% {stage}',
        clearOnComplete: true,
        linewrap: true,
        barsize: 30,
      });
      this.#bar.start(BAR_STEPS, 0, { stage });
    }
    this.#bar.update(Math.floor(BAR_STEPS * Math.min(share, 1)), { stage });
  }

  clearProgress(): void {
    this.#bar?.stop();
    this.#bar = undefined;
  }

  say(line: string): void {
    this.clearProgress();
    process.stderr.write(`${printable(line)}\n`);
  }

  finish(): void {
    this.clearProgress();
    for (const { first, total } of this.#warnings.values()) this.say(`warning: ${restated(first, total)}`);
    this.#warnings.clear();
  }
}
