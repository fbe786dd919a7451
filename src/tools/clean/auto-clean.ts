import { MungeError, plural, show } from '../../base/errors.ts';
import type { Warning } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import { takeRows } from '../../data/columns/column.ts';
import { type TableInput, toFrame } from '../../data/table/input.ts';
import { type OutputForm, type OutputForms, present } from '../../data/table/output.ts';
import type { OutputTable } from '../../data/table/output-table.ts';
import { automunge } from '../../fit/automunge.ts';
import { chooseRows } from './choose-rows.ts';
import { describeTreatment } from './describe.ts';
import { finishDict } from './finish-dict.ts';
import { CleaningLog } from './log.ts';
import { type CleanOptions, readCleanOptions } from './options.ts';
import { chooseTreatments, engineOptions, isUntouched } from './plan.ts';
import { gapMethodOf, readColumns } from './read-columns.ts';

export interface CleanResult<Form extends OutputForm = 'table'> {
  /** The source columns, cleaned, and then the date parts and encodings. */
  output: OutputForms[Form];
  /** What was done, a sentence to a line. */
  log: string[];
  /** With this, `postmunge` cleans the columns of new rows in the same way. It deletes no rows. */
  postprocessDict: PostprocessDict;
  /** For each row of `output`, its position in the table that was passed. */
  keptRows: Int32Array;
}

/** The engine's training set, in the finished dict's order and under its names. */
function renamed({ names, arrays, rowCount }: OutputTable, { features: { columns } }: PostprocessDict): OutputTable {
  const arrayOf = new Map(names.map((name, at) => [name, arrays[at]]));
  return {
    names: columns.map(({ name }) => name),
    arrays: columns.map(({ from }) => arrayOf.get(from) ?? []),
    rowCount,
  };
}

/** Deletes duplicates, fills gaps, tames outliers, extracts date parts and encodes levels. */
export function autoClean<Form extends OutputForm = 'table'>(
  table: TableInput,
  options?: CleanOptions<Form>,
): CleanResult<Form> {
  const settings = readCleanOptions(options);
  const frame = toFrame(table);
  if (frame.rowCount === 0 || frame.names.length === 0) {
    throw new MungeError('INVALID_TABLE', 'The table is empty. Pass at least one row and one column.');
  }
  const log = new CleaningLog(settings);
  log.say(
    `Cleaning ${plural(frame.rowCount, 'row')} of ${plural(frame.names.length, 'column')} in ${settings.mode} mode.`,
  );

  const faults: Warning[] = [];
  const columns = readColumns(frame, settings, (warning) => faults.push(warning));
  const keptRows = chooseRows(frame, columns, settings, log.warn);
  const kept = columns.map((column) => ({ ...column, values: takeRows(column.values, keptRows) }));
  const treatments = chooseTreatments(kept, settings);
  // A cell that cannot be read does no harm in a column that is copied as it came.
  const read = treatments.filter((each) => !isUntouched(each, treatments) || gapMethodOf(each, settings));
  for (const fault of faults) if (read.some(({ name }) => name === fault.column)) log.warn(fault);

  const { train, postprocessDict: fitted } = automunge(frame.take(keptRows), engineOptions(treatments, settings));
  for (const warning of fitted.warnings) {
    const { code, column } = warning;
    if (faults.some((fault) => fault.code === code && fault.column === column)) continue;
    log.warn(
      code === 'DROPPED_COLUMN' ? { ...warning, message: `Column ${show(column)} is empty, and is dropped.` } : warning,
    );
  }
  const postprocessDict = finishDict(fitted, log.warnings);
  for (const [at, source] of postprocessDict.features.sources.entries()) {
    for (const line of describeTreatment(treatments[at], source, postprocessDict)) log.say(line);
  }
  const finished = renamed(train, postprocessDict);
  const output = present(finished, settings.output, 64, false) as OutputForms[Form];
  log.say(`The result has ${plural(finished.rowCount, 'row')} of ${plural(finished.names.length, 'column')}.`);
  log.save();
  return { output, log: log.lines, postprocessDict, keptRows };
}
