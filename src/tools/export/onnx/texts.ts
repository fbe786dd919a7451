// Texts into numbers. ONNX cannot trim a text, and changes its case only by a locale, so a loose match is made by patterns.
import type { Leeway } from '../../../contract/expression.ts';
import { BLANK, capitalsOf, NUMBER_PATTERN } from '../spellings.ts';
import { doubles, type Graph, ML_DOMAIN } from './graph.ts';
import type { Tensor } from './protobuf.ts';

const SPARE_TEXT: Tensor = { type: 'string', values: [''], dims: [1, 1] };

/** A pattern of so many characters stays far within the memory that RE2 allows one. */
const LONGEST_PATTERN = 20_000;

export const addExactMatch = (graph: Graph, text: string, codes: ReadonlyMap<string, number>): string =>
  graph.add(
    'LabelEncoder',
    [text],
    {
      keys_strings: { strings: [...codes.keys()] },
      values_tensor: doubles([...codes.values()]),
      default_tensor: doubles([Number.NaN]),
    },
    ML_DOMAIN,
  );

const escaped = (letter: string): string =>
  /[a-z\d]/i.test(letter) ? letter : `\\x{${letter.codePointAt(0)?.toString(16)}}`;

function patternOf(key: string, leeway: Leeway): string {
  const parts = Array.from(key, (letter) => {
    if (letter === ' ') return `${BLANK}+`;
    const capitals = leeway === 'case' ? capitalsOf(letter) : [];
    return capitals.length > 0 ? `[${[letter, ...capitals].map(escaped).join('')}]` : escaped(letter);
  });
  return parts.join('');
}

/** The keys are numbered, and one pattern for each bit of that number matches the keys that set it. */
function addGroupMatch(graph: Graph, text: string, group: readonly [pattern: string, code: number][]): string {
  const codes = [Number.NaN, ...new Set(group.map(([, code]) => code))];
  const bits: string[] = [];
  for (let bit = 1; bit < codes.length; bit *= 2) {
    const keys = group.filter(([, code]) => codes.indexOf(code) & bit).map(([pattern]) => pattern);
    const isMatched = graph.add('RegexFullMatch', [text], { pattern: `${BLANK}*(?:${keys.join('|')})${BLANK}*` });
    bits.push(graph.node('Where', [isMatched, graph.number(bit), graph.number(0)]));
  }
  return graph.node('Gather', [graph.constant(doubles(codes)), graph.cast(graph.node('Sum', bits), 'int64')]);
}

const firstOf = (graph: Graph, earlier: string, later: string): string =>
  graph.node('Where', [graph.node('IsNaN', [earlier]), later, earlier]);

/** `earlier`, or else the code of the text. */
export function addLooseMatch(
  graph: Graph,
  text: string,
  earlier: string,
  codes: ReadonlyMap<string, number>,
  leeway: Leeway,
): string {
  const groups: [string, number][][] = [];
  let length = Infinity;
  for (const [key, code] of codes) {
    const pattern = patternOf(key, leeway);
    if (length + pattern.length > LONGEST_PATTERN) {
      groups.push([]);
      length = 0;
    }
    groups[groups.length - 1].push([pattern, code]);
    length += pattern.length;
  }
  const matched = graph.onRows(graph.node('IsNaN', [earlier]), text, SPARE_TEXT, (rows) =>
    groups.map((group) => addGroupMatch(graph, rows, group)).reduce((found, next) => firstOf(graph, found, next)),
  );
  return firstOf(graph, earlier, matched);
}

export function addParse(graph: Graph, text: string, earlier: string): string {
  return graph.onRows(graph.node('IsNaN', [earlier]), text, SPARE_TEXT, (rows) => {
    const isNumber = graph.add('RegexFullMatch', [rows], { pattern: NUMBER_PATTERN });
    const digits = graph.node('Where', [isNumber, rows, graph.constant({ type: 'string', values: ['0'], dims: [] })]);
    return graph.node('Where', [isNumber, graph.cast(digits, 'double'), graph.number(Number.NaN)]);
  });
}
