import {
  asNumbers,
  asText,
  columnFromCells,
  defineKernel,
  GAP,
  is,
  numberColumn,
  type Omission,
  oncePer,
  setting,
} from '../../src/contract/for-kernels.ts';
import { countLevels } from '../categoric/vocabulary.ts';
import { columnLevels, columnNames, columnOf, commonLevels, commonLevelTypes, poolingParams } from './common-levels.ts';

export interface ListSyntax {
  delimiters: readonly string[];
  conjunctions: readonly string[];
}

export const LIST_DELIMITERS = [',', ';', '|'];

const someText = is.type<string>('text that is not empty', (value) => typeof value === 'string' && value !== '');
const someTexts = is.type<readonly string[]>(
  'a list of one or more texts, none empty',
  (value) => is.listOf(someText).accepts(value) && value.length > 0,
);

const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

const separatorOf = oncePer(({ delimiters, conjunctions }: ListSyntax) => {
  const marks = delimiters.toSorted((a, b) => b.length - a.length).map(literal);
  return new RegExp([...marks, ...conjunctions.map((word) => `(?<=\\s)${literal(word)}(?=\\s)`)].join('|'));
});

/** A list's distinct items, trimmed. One written `["a", "b"]` loses its brackets and quotes. */
export function listItems(text: string, syntax: ListSyntax): string[] {
  const inner = /^\[(.*)\]$/s.exec(text.trim())?.[1];
  const items = (inner ?? text).split(separatorOf(syntax)).map((item) => item.trim());
  const bare = inner === undefined ? items : items.map((item) => item.replace(/^(["'])(.*)\1$/s, '$2'));
  return [...new Set(bare)].filter((item) => item !== '');
}

const UNSEEN_ITEM: Omission = {
  code: 'UNSEEN_ITEM',
  fault: 'an item that training lacked',
  outcome: 'That item is left out.',
};

/** A column for each item of a delimited list. */
export const multiHot = defineKernel({
  input: 'text',
  params: {
    delimiters: setting(someTexts, LIST_DELIMITERS),
    conjunctions: setting(is.listOf(someText), []),
    ...poolingParams(1, 1000),
  },
  state: is.shape({ delimiters: someTexts, conjunctions: is.listOf(someText), ...commonLevelTypes }),
  fit(column, { delimiters, conjunctions, ...pooling }) {
    const syntax = { delimiters, conjunctions };
    const counts = new Map<string, number>();
    for (const [list, count] of countLevels(column)) {
      for (const item of listItems(list, syntax)) counts.set(item, (counts.get(item) ?? 0) + count);
    }
    return { ...syntax, ...commonLevels(counts, pooling) };
  },
  names: (state, naming) => columnNames(state, naming),
  apply({ codes, levels }, state, context) {
    const outputs = columnLevels(state).map(() => new Float64Array(codes.length));
    const hotOf = new Array<number[] | undefined>(levels.length);
    for (let row = 0; row < codes.length; row++) {
      const code = codes[row];
      if (code === GAP) continue;
      hotOf[code] ??= listItems(levels[code], state).map((item) => columnOf(item, state));
      for (const hot of hotOf[code]) {
        if (hot === GAP) context.omit(UNSEEN_ITEM, row);
        else outputs[hot][row] = 1;
      }
    }
    return outputs.map(numberColumn);
  },
  invert(columns, state) {
    const items = columnLevels(state);
    const scores = columns.map((column) => asNumbers(column).values);
    const listAt = (_: number, row: number): string =>
      items.filter((_item, at) => scores[at][row] >= 0.5).join(state.delimiters[0]);
    return asText(columnFromCells(Array.from(scores[0], listAt)));
  },
});
