import { present } from '../../base/stats/describe.ts';
import { ignoreWarning, type Warn } from '../../base/warnings.ts';
import { type Column, hasGaps, rowCountOf } from '../columns/column.ts';
import { asNumbers, asText } from '../columns/convert.ts';
import { findSpellings, saidTallies } from './find-spellings.ts';
import { type Finding, findType } from './find-type.ts';
import { type Conventions, fitReader } from './fit-reader.ts';
import { readColumn } from './reader.ts';
import type { Reader } from './reader-format.ts';
import { usedLevels } from './tallies.ts';

/** What is known of a training column. Every chooser of an encoding reads this, and none reads the cells again. */
export class Survey implements Finding {
  readonly name: string;
  readonly column: Column;
  readonly rowCount: number;
  readonly type: Finding['type'];
  readonly distinct: number;
  readonly digitCode?: string;
  readonly whyNames?: string;
  readonly listLength?: number;
  readonly isMeasured?: boolean;
  readonly #conventions: Conventions;
  #levelCounts?: ReadonlyMap<string, number>;
  #numbers?: Float64Array;

  constructor(name: string, column: Column, conventions: Conventions) {
    this.name = name;
    this.column = column;
    this.rowCount = rowCountOf(column);
    this.#conventions = conventions;
    const found = findType(column, conventions);
    ({ type: this.type, digitCode: this.digitCode, whyNames: this.whyNames } = found);
    ({ listLength: this.listLength, isMeasured: this.isMeasured } = found);
    this.distinct = found.distinct ?? this.levelCounts.size;
  }

  get hasGaps(): boolean {
    return hasGaps(this.column) || (this.type === 'levels' && hasGaps(this.read('levels')));
  }

  /** How many rows hold each value, taken as text, with the spellings of one level counted together. Blanks are gaps. */
  get levelCounts(): ReadonlyMap<string, number> {
    if (this.#levelCounts) return this.#levelCounts;
    const { mergeSpellings } = this.#conventions;
    const said = saidTallies(usedLevels(asText(this.column)), mergeSpellings);
    const counts = new Map(said.map(({ level, count }) => [level, count]));
    const merged = mergeSpellings === false ? [] : findSpellings(said, mergeSpellings === true).merged;
    for (const [spelling, level] of merged) {
      counts.set(level, (counts.get(level) ?? 0) + (counts.get(spelling) ?? 0)).delete(spelling);
    }
    this.#levelCounts = counts;
    return counts;
  }

  /** The cells that can be read as numbers. */
  get numbers(): Float64Array {
    this.#numbers ??= present(asNumbers(this.read('number')).values);
    return this.#numbers;
  }

  /** The column's values, read as a type by the conventions that its cells show. */
  read(type: Reader['type'], warn: Warn = ignoreWarning): Column {
    const { name, column } = this;
    const reader = fitReader(type, { name, column, gapValues: [], conventions: this.#conventions }, warn);
    return readColumn(column, reader, warn);
  }
}
