import { located, show } from '../../base/errors.ts';
import { sampleRows, seededRandom } from '../../base/random.ts';
import { type Column, cellsOf, rowCountOf, takeRows } from '../../data/columns/column.ts';
import { distinctNumbers } from '../../data/columns/distinct.ts';
import type { Conventions } from '../../data/reader/fit-reader.ts';
import { Survey } from '../../data/reader/survey.ts';
import { chooseForLabel } from '../label-task.ts';
import type { FitSettings } from '../options/fit-options.ts';
import { chooseAdaptively } from './adaptive.ts';
import { chooseScaling } from './choose-scaling.ts';
import { chooseForModel } from './for-model.ts';
import { chooseForSpecial } from './special-columns.ts';

export interface Choice {
  category: string;
  /** A sentence, for `explain` and the report. */
  reason: string;
}

interface Candidate {
  name: string;
  column: Column;
  isLabel: boolean;
}

export type EvaluationSettings = Pick<
  FitSettings,
  | 'powertransform'
  | 'numbercategoryheuristic'
  | 'evalRatio'
  | 'evalcat'
  | 'preset'
  | 'task'
  | 'groupColumn'
  | 'timeColumn'
> & {
  hasLabel: boolean;
  conventions: Conventions;
  seed: number;
};

/** Above this share of distinct values, a column is free text, or its integers are amounts. */
const NEARLY_ALL_DISTINCT = 0.75;
const FEWEST_ROWS_TO_SAMPLE = 2000;

function defaultChoice(
  { type, distinct, rowCount, whyNames, isMeasured }: Survey,
  isLabel: boolean,
  mostLevels: number | false,
): Choice {
  const pick = (forFeature: string, forLabel: string, reason: string): Choice => ({
    category: isLabel ? forLabel : forFeature,
    reason: whyNames ? `${reason} ${whyNames}` : reason,
  });
  if (type === 'empty') return pick('null', 'null', 'It has no values.');
  if (type === 'date') return pick('dat6', 'lbda', 'It holds dates.');
  if (distinct === 2 && !isMeasured) return pick('bnry', 'lbbn', 'It has two values.');
  if (type === 'number') return pick('nmbr', 'lbnb', 'It holds numbers.');
  if (distinct === 1) return pick('bnry', 'lbbn', 'It has one value.');
  if (!isLabel && distinct > NEARLY_ALL_DISTINCT * rowCount) {
    return pick('hash', 'lbor', `Its text is nearly all different: ${distinct} values in ${rowCount} rows.`);
  }
  if (!isLabel && mostLevels !== false && distinct > mostLevels) {
    return pick('hsh2', 'lbor', `It has ${distinct} levels, more than the ${mostLevels} of numbercategoryheuristic.`);
  }
  return pick('1010', 'lbor', `It has ${distinct} levels.`);
}

function passThroughChoice({ numbers, rowCount }: Survey): Choice {
  if (!numbers.every(Number.isInteger))
    return { category: 'exc2', reason: 'It holds fractions, and is passed through.' };
  const isAmount =
    numbers.some((value) => value < 0) || distinctNumbers(numbers).values.length > NEARLY_ALL_DISTINCT * rowCount;
  return isAmount
    ? { category: 'exc8', reason: 'It holds integer amounts, and is passed through.' }
    : { category: 'exc5', reason: 'It holds integer codes, and is passed through.' };
}

/** What each default category becomes under the first and the second noise mode, after the family's prefix. */
const NOISY_FORMS = new Map([
  ['nmbr', ['nb', 'rt']],
  ['1010', ['10', 'od']],
  ['bnry', ['bn', 'bn']],
  ['hash', ['hs', 'hs']],
  ['hsh2', ['h2', 'h2']],
]);

function builtInChoice(candidate: Candidate, settings: EvaluationSettings): Choice {
  const { powertransform: mode, conventions } = settings;
  if (mode === 'excl' || mode === 'exc2') return { category: mode, reason: `powertransform is ${show(mode)}.` };
  const found = new Survey(candidate.name, candidate.column, conventions);
  const special = candidate.isLabel || String(mode).startsWith('infill') ? undefined : chooseForSpecial(found);
  if (special) return special;
  if (settings.preset === 'model' && !candidate.isLabel) {
    // An estimate of the label is out of fold by row, so it would carry labels across groups and back in time.
    return chooseForModel(found, settings.hasLabel && settings.groupColumn === false && settings.timeColumn === false);
  }
  if (settings.preset && !candidate.isLabel) return chooseAdaptively(found, settings.hasLabel);
  const usual = defaultChoice(found, candidate.isLabel, settings.numbercategoryheuristic);
  const choice = candidate.isLabel ? chooseForLabel(found, usual, settings.task) : usual;
  if (mode === false || found.type === 'empty') return choice;
  if (mode === 'infill' || mode === 'infill2') {
    if (found.type === 'number') return passThroughChoice(found);
    if (mode === 'infill2') return { category: 'excl', reason: 'It holds no numbers.' };
    const reason = "It holds no numbers, and powertransform 'infill' takes only those. 'infill2' passes it through.";
    return candidate.isLabel ? choice : { category: 'null', reason };
  }
  if (mode === true) return choice.category === 'nmbr' ? chooseScaling(found.numbers) : choice;
  const noisy = NOISY_FORMS.get(choice.category)?.[Number(mode[2]) - 1];
  return noisy ? { category: mode.slice(0, 2) + noisy, reason: `${choice.reason} powertransform adds noise.` } : choice;
}

function sampled(column: Column, { evalRatio, seed }: EvaluationSettings): Column {
  const rowCount = rowCountOf(column);
  if (evalRatio === 1 || rowCount <= FEWEST_ROWS_TO_SAMPLE) return column;
  const size = Math.ceil(evalRatio < 1 ? evalRatio * rowCount : evalRatio);
  return takeRows(column, sampleRows(rowCount, size, seededRandom(seed, 'evaluate')));
}

/** The root category of a column that was assigned none. */
export function chooseCategory(candidate: Candidate, settings: EvaluationSettings): Choice {
  const { name, isLabel } = candidate;
  const column = sampled(candidate.column, settings);
  const choice = builtInChoice({ name, column, isLabel }, settings);
  if (!settings.evalcat) return choice;
  try {
    const category = settings.evalcat(cellsOf(column), { column: name, isLabel, suggested: choice.category });
    return category === undefined ? choice : { category, reason: 'evalcat chose it.' };
  } catch (error) {
    throw located(error, { column: name });
  }
}
