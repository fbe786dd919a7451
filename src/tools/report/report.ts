import { is, readSettings, setting, type ValuesOf } from '../../base/settings.ts';
import type { Spelled } from '../../base/spellings.ts';
import { collectWarnings } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { TableInput } from '../../data/table/input.ts';
import { type LoadedDict, loadDict, openDict } from '../../serve/load/load-dict.ts';
import { CODE_SETTINGS, CONVENTION_SETTINGS } from '../../serve/options/shared.ts';
import { receive } from '../../serve/replay/intake.ts';
import { compareSources } from '../drift/compare.ts';
import { judge } from '../drift/verdict.ts';
import { type NewRows, page } from './page.ts';

const REPORT_SETTINGS = {
  ...CODE_SETTINGS,
  ...CONVENTION_SETTINGS,
  title: setting(is.text, 'Data preparation report', 'The heading of the page.'),
};

export type ReportOptions = Spelled<ValuesOf<typeof REPORT_SETTINGS>>;

function examine(loaded: LoadedDict, data: TableInput, strict: boolean): NewRows {
  const { warnings, warn } = collectWarnings(strict);
  const comparisons = compareSources(loaded, receive(loaded, data, false, warn).frame, warn);
  return { comparisons, verdicts: judge(comparisons), warnings };
}

/** One self-contained HTML page that shows what a fit did and, given new rows, how they differ from training's. */
export function report(postprocessDict: PostprocessDict, data?: TableInput | null, options?: ReportOptions): string {
  const settings = readSettings(REPORT_SETTINGS, options, 'option');
  const dict = openDict(postprocessDict, settings.encryptKey);
  const newRows = data ? examine(loadDict(postprocessDict, settings), data, settings.strict) : undefined;
  return page(settings.title, dict, newRows).source;
}
