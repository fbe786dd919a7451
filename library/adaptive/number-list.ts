import {
  asNumbers,
  asText,
  columnFromCells,
  decimalPlaces,
  defineKernel,
  is,
  isOnlyRounding,
  levelsToNumbers,
  mapNumbers,
  type NumberColumn,
  readNumberList,
  summarize,
  type TextColumn,
} from '../../src/contract/for-kernels.ts';

interface Positions {
  means: number[];
  deviations: number[];
  /** The most decimal places in training, if few. An inversion rounds to them. */
  decimals?: number;
}

function positionsOf(column: TextColumn, length?: number): NumberColumn[] {
  const lists = column.levels.map(readNumberList);
  const count = length ?? lists.reduce((most, list) => Math.max(most, list?.length ?? 0), 1);
  return Array.from({ length: count }, (_, at) =>
    levelsToNumbers(column, (_level, code) => lists[code]?.[at] ?? Number.NaN),
  );
}

/** A z-score for each position of a list of numbers. A missing item is 0, as the mean is. */
export const numberList = defineKernel({
  input: 'text',
  params: {},
  state: is.shape(
    { means: is.numbers, deviations: is.listOf(is.positive), decimals: is.optional(is.integer(0, 100)) },
    ({ means, deviations }) => means.length === deviations.length,
  ),
  fit(column): Positions {
    const positions = positionsOf(column).map(({ values }) => values);
    const summaries = positions.map(summarize);
    const decimals = positions.reduce((most, values) => Math.max(most, decimalPlaces(values) ?? Infinity), 0);
    return {
      means: summaries.map(({ mean }) => mean + 0),
      deviations: summaries.map((summary) => (isOnlyRounding(summary.deviation, summary) ? 1 : summary.deviation)),
      ...(decimals < Infinity && { decimals }),
    };
  },
  names: ({ means }, { stem }) => means.map((_, at) => `${stem}_${at}`),
  apply: (column, { means, deviations }) =>
    positionsOf(column, means.length).map(({ kind, values }, at) => ({
      kind,
      values: values.map((value) => (Number.isNaN(value) ? 0 : (value - means[at]) / deviations[at])),
    })),
  invert(columns, { means, deviations, decimals }) {
    const rounded = (value: number): number => (decimals === undefined ? value : Number(value.toFixed(decimals)));
    const positions = columns.map((column, at) =>
      mapNumbers(asNumbers(column), (score) => rounded(score * deviations[at] + means[at])),
    );
    const lists = Array.from(positions[0].values, (_, row) => positions.map(({ values }) => values[row]));
    return asText(columnFromCells(lists));
  },
});
