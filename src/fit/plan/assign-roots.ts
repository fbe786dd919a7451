import { numberList } from '../../../library/adaptive/number-list.ts';
import { located, MungeError, show } from '../../base/errors.ts';
import { getOwn, isRecord } from '../../base/json.ts';
import { is, readSettings, setting } from '../../base/settings.ts';
import { ignoreWarning, type Warn } from '../../base/warnings.ts';
import { UPSTREAM } from '../../contract/category.ts';
import type { SourcePlan } from '../../contract/dict-format.ts';
import { ignoresGaps, wantsNumbers } from '../../contract/gap-rules.ts';
import { type Cell, isGapCell } from '../../data/columns/column.ts';
import { levelText } from '../../data/columns/convert.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { type Conventions, fitReader } from '../../data/reader/fit-reader.ts';
import { readColumn } from '../../data/reader/reader.ts';
import type { Reader } from '../../data/reader/reader-format.ts';
import { listOf, resolveColumn, resolveColumns } from '../../data/table/column-refs.ts';
import { type Choice, chooseCategory, type EvaluationSettings } from '../evaluate/choose-category.ts';
import { raiseDoubts } from '../evaluate/doubts.ts';
import type { FitSettings } from '../options/fit-options.ts';
import type { Registry } from '../registry/registry.ts';

/** A source whose category and readers are settled, and whose tree is still to be fitted. */
export type Root = Pick<SourcePlan, 'name' | 'category' | 'reason' | 'readers' | 'gaps'>;

const anyValues = is.type<unknown>('values', () => true);
const ASSIGNNAN_SETTINGS = {
  global: setting(anyValues, [], 'Gaps in every column but those passed through.'),
  categories: setting(is.record, {}, 'Gaps by root category.'),
  columns: setting(is.record, {}, 'Gaps by column.'),
  injections: setting(is.record, {}, 'Gaps to make, by column.'),
};

/** These stand for a choice by evaluation, with `powertransform` off or on. */
const EVALUATED = new Map([
  ['eval', false],
  ['ptfm', true],
]);

const membersOf = (given: unknown): readonly unknown[] => (given instanceof Set ? [...given] : listOf(given));

const gapTexts = (values: unknown): string[] =>
  membersOf(values)
    .filter((value) => !isGapCell(value))
    .map((value) => levelText(value as Cell));

/** Settles each column's root category and readers, from `assigncat`, `assignnan` and evaluation. */
export class RootAssigner {
  readonly #registry: Registry;
  readonly #evaluation: EvaluationSettings;
  readonly #assigned = new Map<string, { category: string; columns: string[] }>();
  readonly #assignnan;
  readonly #mergeSpellings: FitSettings['mergeSpellings'];

  constructor(settings: FitSettings, names: readonly string[], registry: Registry, evaluation: EvaluationSettings) {
    this.#registry = registry;
    this.#evaluation = evaluation;
    this.#mergeSpellings = settings.mergeSpellings;
    for (const column of isRecord(settings.mergeSpellings) ? Object.keys(settings.mergeSpellings) : []) {
      resolveColumn(column, names, 'mergeSpellings');
    }
    this.#assignnan = readSettings(ASSIGNNAN_SETTINGS, settings.assignnan, 'option', 'assignnan');
    for (const column of Object.keys(this.#assignnan.columns)) resolveColumn(column, names, 'assignnan');
    for (const category of Object.keys(this.#assignnan.categories)) registry.process(category);
    for (const [category, features] of Object.entries(settings.assigncat)) {
      if (!EVALUATED.has(category)) registry.process(category);
      for (const feature of listOf(features ?? []))
        this.#assign(category, resolveColumns(membersOf(feature), names, `assigncat.${category}`));
    }
  }

  get injections(): Record<string, unknown> {
    return this.#assignnan.injections;
  }

  isAssigned(name: string): boolean {
    return this.#assigned.has(name);
  }

  /** The root that a column leads, or nothing if it is a later column of a multi-column feature. */
  rootOf(name: string, frame: Frame, isLabel: boolean, warn: Warn): Root | undefined {
    const { category: assigned, columns = [name] } = this.#assigned.get(name) ?? {};
    if (columns[0] !== name) return undefined;
    try {
      const isAssigned = assigned !== undefined && !EVALUATED.has(assigned);
      const { category, reason } = isAssigned
        ? { category: assigned, reason: 'assigncat names it.' }
        : this.#choose(name, assigned, frame, isLabel);
      const { gaps } = this.#registry.process(category);
      const type = this.#readerType(category);
      const notes: string[] = [];
      const readers = columns.map((each) => {
        const column = frame.column(each);
        const gapValues = this.#gapValues(each, category, gaps !== 'totalexclude');
        const conventions = this.#conventionsFor(each, isAssigned);
        const reader = fitReader(type, { name: each, column, gapValues, conventions }, warn);
        // A hash lists no levels that a new spelling could be matched with.
        if (reader.type === 'levels' && reader.overlooks && category === 'hsh2') reader.tidies = true;
        if (!ignoresGaps(gaps)) notes.push(...raiseDoubts({ column, reader, category, isAssigned }, warn));
        return reader;
      });
      return { name, category, reason: [reason, ...notes].join(' '), readers, gaps };
    } catch (error) {
      throw located(error, { column: name });
    }
  }

  #assign(category: string, columns: string[]): void {
    for (const column of columns) {
      const earlier = this.#assigned.get(column)?.category;
      if (earlier !== undefined && earlier !== category) {
        throw new MungeError(
          'INVALID_OPTION',
          `assigncat gives the column ${show(column)} to both ${earlier} and ${category}. Keep one, or put both in a family tree.`,
        );
      }
      this.#assigned.set(column, { category, columns });
    }
  }

  #choose(name: string, assigned: string | undefined, frame: Frame, isLabel: boolean): Choice {
    const powertransform = EVALUATED.get(assigned ?? '') ?? this.#evaluation.powertransform;
    const gapValues = this.#gapValues(name, undefined, true);
    const column = readColumn(
      frame.column(name),
      { type: 'raw', column: name, storage: 'text', gapValues },
      ignoreWarning,
    );
    const conventions = this.#conventionsFor(name, false);
    return chooseCategory(
      { name, column, isLabel: isLabel && assigned !== 'ptfm' },
      { ...this.#evaluation, conventions, powertransform, preset: !powertransform && this.#evaluation.preset },
    );
  }

  /** A category that a user named keeps each spelling apart, as in Python, unless `mergeSpellings` says otherwise. */
  #conventionsFor(column: string, isAssigned: boolean): Conventions {
    const asked = this.#mergeSpellings;
    const own = asked !== null && typeof asked === 'object' ? getOwn(asked, column) : asked;
    return { ...this.#evaluation.conventions, mergeSpellings: own ?? (!isAssigned && 'auto') };
  }

  #gapValues(column: string, category: string | undefined, takesGlobal: boolean): string[] {
    const { global, columns, categories } = this.#assignnan;
    const lists = [takesGlobal ? global : [], getOwn(columns, column), category && getOwn(categories, category)];
    return [...new Set(lists.flatMap(gapTexts))];
  }

  #readerType(category: string): Reader['type'] {
    const registry = this.#registry;
    const { gaps } = registry.process(category);
    if (registry.kernel(registry.process(category)) === numberList) return 'list';
    if (wantsNumbers(gaps)) return 'number';
    if (gaps === 'datetime') return 'date';
    if (!ignoresGaps(gaps)) return 'levels';
    const tree = registry.tree(category);
    const members = UPSTREAM.flatMap((primitive) => tree[primitive] ?? []).filter((member) => member !== 'NArw');
    const inputs = new Set(members.map((member) => registry.kernel(registry.process(member))?.input));
    const [only] = inputs;
    return inputs.size === 1 && (only === 'number' || only === 'date') ? only : 'raw';
  }
}
