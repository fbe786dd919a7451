import { MungeError, plural, show } from '../../base/errors.ts';
import { rowRange } from '../../base/random.ts';
import { ignoreWarning, type Warn } from '../../base/warnings.ts';
import { type Column, takeRows } from '../../data/columns/column.ts';
import { asNumbers, asText } from '../../data/columns/convert.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { columnFromCells } from '../../data/columns/from-cells.ts';
import { usedLevels } from '../../data/reader/tallies.ts';
import { resolveColumns } from '../../data/table/column-refs.ts';
import type { Label } from '../../serve/final-model/predict.ts';
import { readSource } from '../../serve/replay/read-source.ts';
import { labelledRows } from '../labels.ts';
import { labelRefs } from '../options/consolidation.ts';
import { conventionsOf, type FitSettings } from '../options/fit-options.ts';
import { type Root, RootAssigner } from '../plan/assign-roots.ts';
import { Registry } from '../registry/registry.ts';

function labelRoot(frame: Frame, settings: FitSettings, seed: number): Root {
  const names = resolveColumns(labelRefs(settings.labelsColumn, frame.names), frame.names, 'labelsColumn');
  const evaluation = { ...settings, conventions: conventionsOf(settings), seed, hasLabel: true };
  const roots = new RootAssigner(settings, frame.names, new Registry(settings), evaluation);
  const root = names.length === 1 ? roots.rootOf(names[0], frame, true, ignoreWarning) : undefined;
  if (root?.readers.length === 1) return root;
  throw new MungeError('INVALID_OPTION', 'Cross-validation scores one label column. Name one in labelsColumn.');
}

/** The label, read once from every row, so that all folds are scored against the same classes or numbers. */
export class KnownLabel {
  /** The positions of the rows that have a label. */
  readonly rows: Int32Array;
  /** The label of each of those rows. */
  readonly column: Column;
  readonly #root: Root;

  constructor(frame: Frame, settings: FitSettings, seed: number, warn: Warn) {
    this.#root = labelRoot(frame, settings, seed);
    const { name, category } = this.#root;
    this.rows = labelledRows([this.#root], frame, rowRange(0, frame.rowCount), 'training', warn);
    if (this.rows.length === 0 || category === 'null') {
      throw new MungeError('INVALID_DATA', 'The label has no values to predict.', { column: name });
    }
    this.column = this.#read(takeRows(frame.column(name), this.rows));
  }

  get hasClasses(): boolean {
    return this.column.kind === 'levels';
  }

  /** Predicted numbers, on the scale of `column`. A date or a duration is predicted in its own spelling. */
  numbersOf(labels: readonly Label[]): Float64Array {
    const given = columnFromCells(labels);
    return asNumbers(given.kind === 'number' && this.column.kind === 'number' ? given : this.#read(given)).values;
  }

  /** The text under which `column` holds each class, however a fold's dict spells it. */
  levelsOf(classes: readonly Label[]): string[] {
    const { codes, levels } = asText(this.#read(columnFromCells(classes)));
    return Array.from(codes, (code) => levels[code]);
  }

  /** Refuses rows that could teach no model, as they hold one class. */
  requireClasses(rows: Int32Array, which: string, remedy: string): void {
    if (this.column.kind !== 'levels') return;
    const [only, ...others] = usedLevels(takeRows(this.column, rows));
    if (others.length > 0) return;
    const message = `${which} has the class ${show(only.level)}, and a model needs two classes. ${remedy}`;
    throw new MungeError('INVALID_DATA', message, { column: this.#root.name });
  }

  warnOfRareClasses(foldCount: number, warn: Warn): void {
    if (this.column.kind !== 'levels') return;
    const rare = usedLevels(this.column).filter(({ count }) => count < foldCount);
    if (rare.length === 0) return;
    const rarest = rare.reduce((least, each) => (each.count < least.count ? each : least));
    const { name: column } = this.#root;
    const message = `The label ${show(column)} has fewer rows than folds in ${rare.length} of its classes, such as ${show(rarest.level)} with ${plural(rarest.count, 'row')}. A class that a fold's training rows lack gets no probability there, which raises the log loss.`;
    warn({ code: 'RARE_CLASS', message, column, count: rare.length });
  }

  #read(arrived: Column): Column {
    return readSource(this.#root, undefined, [arrived], ignoreWarning).valid;
  }
}
