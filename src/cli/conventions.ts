// The flags that say how a file writes its numbers and dates.
import { type Command, Option } from 'commander';
import { MungeError } from '../base/errors.ts';
import type { Warn } from '../base/warnings.ts';
import type { DecimalMark } from '../data/reader/number-format.ts';

export interface Conventions {
  dayFirst?: boolean;
  decimalMark?: DecimalMark;
}

export interface ConventionFlags extends Conventions {
  monthFirst?: boolean;
}

export const addConventionFlags = (command: Command): Command =>
  command
    .option('--day-first', 'read 03/05/2022 as 3 May')
    .addOption(new Option('--month-first', 'read 03/05/2022 as 5 March').conflicts('dayFirst'))
    .addOption(new Option('--decimal-mark <mark>', 'the decimal mark of numbers').choices(['.', ',']));

export const conventionsOf = ({ dayFirst, monthFirst, decimalMark }: ConventionFlags): Conventions => ({
  dayFirst: monthFirst ? false : dayFirst,
  decimalMark,
});

/** A cell with two readings stops a command, since one flag mends it and no one may be reading the warnings. */
export const stoppingAtDoubt =
  (warn: Warn): Warn =>
  (warning) => {
    if (warning.code === 'AMBIGUOUS_NUMBER' || warning.code === 'AMBIGUOUS_DATE') {
      throw new MungeError('INVALID_DATA', warning.message);
    }
    warn(warning);
  };
