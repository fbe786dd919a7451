import { collectWarnings, type Warn, type Warning } from './warnings.ts';

/** Where a call's warnings and remarks go: into data, into the user's logger, and to standard error if asked. */
export interface Journal {
  warnings: Warning[];
  warn: Warn;
  info(line: string): void;
  debug(line: string): void;
}

export interface JournalOptions {
  strict: boolean;
  printstatus: boolean | 'summary' | 'silent';
  logger: Logger | false;
}

const REPORTS = ['warningReport', 'infoReport', 'debugReport'] as const;

/** These say what was done where the result is likely right, so `strict` lets them pass. */
const MILD_CODES: readonly Warning['code'][] = ['SAVED_INDEX'];

export function openJournal({ strict, printstatus, logger }: JournalOptions): Journal {
  const { warnings, warn } = collectWarnings(strict);
  const printedDetail = ['silent', false, 'summary', true].indexOf(printstatus) - 1;
  const write = (detail: number, line: string): void => {
    if (detail <= printedDetail) console.error(line);
    if (logger) for (const report of REPORTS.slice(detail)) logger[report] = `${logger[report] ?? ''}${line}\n`;
  };
  if (logger) for (const report of REPORTS) logger[report] ??= '';
  return {
    warnings,
    warn(warning) {
      const before = warnings.length;
      if (MILD_CODES.includes(warning.code)) warnings.push(warning);
      else warn(warning);
      if (warnings.length > before) write(0, `Warning: ${warning.message}`);
    },
    info: (line) => write(1, line),
    debug: (line) => write(2, line),
  };
}

/** Filled with what a call would print at each level. */
export interface Logger {
  debugReport?: string;
  infoReport?: string;
  warningReport?: string;
}
