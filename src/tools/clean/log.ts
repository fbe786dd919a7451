import { MungeError, messageOf } from '../../base/errors.ts';
import { collectWarnings, type Warn, type Warning } from '../../base/warnings.ts';
import type { CleanSettings } from './options.ts';

const DEFAULT_FILE = 'autoclean.log';

/** What a cleaning did, a sentence to a line. Warnings are lines too. */
export class CleaningLog {
  readonly lines: string[] = [];
  readonly warnings: Warning[];
  readonly warn: Warn;
  readonly #settings: CleanSettings;

  constructor(settings: CleanSettings) {
    const { warnings, warn } = collectWarnings(settings.strict);
    this.#settings = settings;
    this.warnings = warnings;
    this.warn = (warning) => {
      const before = warnings.length;
      warn(warning);
      if (warnings.length > before) this.say(`Warning: ${warning.message}`);
    };
  }

  say(line: string): void {
    this.lines.push(line);
    if (this.#settings.verbose) console.error(line);
  }

  /** Writes the file, if one was asked for. */
  save(): void {
    const { logfile } = this.#settings;
    if (logfile === false) return;
    // Found at run time, since an import would break a browser bundle.
    const files = globalThis.process?.getBuiltinModule?.('node:fs');
    if (!files) {
      throw new MungeError('INVALID_OPTION', 'logfile needs a file system, and there is none. Use the returned log.');
    }
    const path = logfile === true ? DEFAULT_FILE : logfile;
    try {
      files.writeFileSync(path, `${this.lines.join('\n')}\n`);
    } catch (cause) {
      throw new MungeError('IO_FAILED', `The log cannot be written to ${path}: ${messageOf(cause)}`, { cause });
    }
  }
}
