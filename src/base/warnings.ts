import type { WarningCode } from './codes.ts';
import { MungeError } from './errors.ts';

export type { WarningCode };

// biome-ignore lint/suspicious/noEmptyInterface: own-build.d.ts adds to it.
export interface Build {}

/** Something that was dropped, guessed or replaced. Warnings are data: nothing depends on a printout. */
export interface Warning {
  /** Stable, in capitals, such as `UNSEEN_LEVEL`. Each is listed in codes.ts. */
  code: Build extends { isOwn: true } ? WarningCode : string;
  message: string;
  column?: string;
  /** How many cells, rows or columns it concerns. */
  count?: number;
}

export type Warn = (warning: Warning) => void;

export const ignoreWarning: Warn = () => {};

/** Collects warnings in a list or, if `strict`, throws the first. */
export function collectWarnings(strict: boolean): { warnings: Warning[]; warn: Warn } {
  const warnings: Warning[] = [];
  const warn: Warn = (warning) => {
    if (strict) throw new MungeError('STRICT_WARNING', `${warning.message} (${warning.code}, an error under strict)`);
    if (!warnings.some(({ message }) => message === warning.message)) warnings.push(warning);
  };
  return { warnings, warn };
}
