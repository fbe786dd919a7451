import { layoutNames } from '../../../library/categoric/code-layout.ts';
import { codeCountOf, fitCombinations } from '../../../library/reduce/combinations.ts';
import { MungeError, show } from '../../base/errors.ts';
import type { Output, SourcePlan } from '../../contract/dict-format.ts';
import { isCategoric, makerOfSlots } from '../../contract/summaries.ts';
import type { Column } from '../../data/columns/column.ts';
import { stackColumns } from '../../data/columns/stack.ts';
import { ordinalType } from '../../serve/replay/cast.ts';
import type { FittedSide } from '../fit-side.ts';
import type { ColumnGroup } from '../options/consolidation.ts';
import { addReduction, outputsNamed, type Reducing, trainingColumns } from './reducer.ts';

const LAYOUTS = {
  binary: { suffix: '1010', yields: '1010' },
  ordinal: { suffix: 'ord3', yields: 'singlct' },
  oneHot: { suffix: 'onht', yields: 'multirt' },
} as const;

const STEMS = { binary: 'Binary', labelsColumn: 'LabelBinary' };

const [SOLE_CODE, MARKER, OTHER] = [0, 1, 2];

/**
 * Combinations are numbered in sorted order, so their codes depend on the order of the columns. These ranks
 * give Python's: a code that takes its source's place, then the gap marker, then the rest.
 */
function ranksOf(sources: readonly SourcePlan[]): Map<Output, number> {
  return new Map(
    sources.flatMap((source) => {
      const makers = makerOfSlots(source);
      return source.outputs.map((output): [Output, number] => {
        const step = source.steps[makers[output.slot] ?? -1];
        if (step?.inputs[0] !== 0) return [output, OTHER];
        if (output.yields === 'boolexclude') return [output, MARKER];
        return [output, ['binary', 'singlct', 'ordlexclude'].includes(output.yields) ? SOLE_CODE : OTHER];
      });
    }),
  );
}

/** Encodes each group of categoric columns as one. */
export function consolidate(
  side: FittedSide,
  groups: readonly ColumnGroup[],
  option: keyof typeof STEMS,
  reducing: Reducing,
): void {
  if (groups.length === 0) return;
  const ranks = ranksOf(side.plan.sources);
  const returned = new Set(side.plan.columns.map(({ from }) => from));
  const eligible = (outputs: readonly Output[]): Output[] =>
    outputs
      .filter(({ name, yields }) => returned.has(name) && isCategoric(yields))
      .sort((a, b) => Number(ranks.get(a)) - Number(ranks.get(b)));
  const warnIdle = (what: string): void =>
    reducing.warn({ code: 'UNUSED_OPTION', message: `${option} finds no categoric output to consolidate in ${what}.` });

  function inputsOf(columns: ColumnGroup['columns']): Output[] {
    if (columns.length > 0) {
      const named = columns.map((ref) => eligible(outputsNamed(ref, side.plan, reducing, option)));
      for (const [at, outputs] of named.entries()) if (outputs.length === 0) warnIdle(show(columns[at]));
      return [...new Set(named.flat())];
    }
    const all = side.plan.sources.flatMap(({ outputs }) => eligible(outputs));
    if (all.length === 0) warnIdle('any column');
    return [...new Set([...all.filter((output) => ranks.get(output) === SOLE_CODE), ...all])];
  }

  // The rows come again without noise at replay, so their own combinations need codes as well as the noised ones.
  const clean = side.withoutNoise?.();
  function combinationsOf(inputs: readonly Output[]): Column[] {
    const columns = trainingColumns(side, inputs);
    if (!clean) return columns;
    return trainingColumns({ ...side, outputs: clean }, inputs).map((column, at) => stackColumns(column, columns[at]));
  }

  const replaced = new Set<Output>();
  for (const [position, { mode = true, columns }] of groups.entries()) {
    const inputs = inputsOf(columns);
    if (inputs.length === 0) continue;
    const retainsInputs = String(mode).endsWith('retain');
    for (const input of retainsInputs ? [] : inputs) {
      if (replaced.has(input)) {
        throw new MungeError(
          'INVALID_OPTION',
          `Two groups of ${option} both replace ${show(input.name)}. Name it once, or give one group a retaining mode.`,
        );
      }
      replaced.add(input);
    }
    const layout =
      (['ordinal', 'oneHot'] as const).find((each) => String(mode).startsWith(each.toLowerCase())) ?? 'binary';
    const { suffix, yields } = LAYOUTS[layout];
    const state = fitCombinations(combinationsOf(inputs), layout);
    const stem = `${STEMS[option]}${groups.length > 1 ? position : ''}__${suffix}`;
    const type = layout === 'ordinal' ? ordinalType(codeCountOf(state)) : 'int8';
    const outputs = layoutNames(stem, layout, codeCountOf(state)).map((name): Output => ({ name, type, yields }));
    addReduction(side, { kernel: 'combinations', state, inputs, outputs, retainsInputs }, reducing);
  }
}
