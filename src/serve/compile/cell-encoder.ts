import { located } from '../../base/errors.ts';
import { getOwn } from '../../base/json.ts';
import type { Warn, Warning } from '../../base/warnings.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';
import { type Column, cellAt } from '../../data/columns/column.ts';
import { Frame } from '../../data/columns/frame.ts';
import { columnFromCells } from '../../data/columns/from-cells.ts';
import { requireNumber } from '../../data/table/plain-output.ts';
import type { LoadedSource } from '../load/load-side.ts';
import { castNumber } from '../replay/cast.ts';
import { featureColumn } from '../replay/encode-side.ts';
import { type Run, type SourceRows, sourceOutputs } from '../replay/encode-source.ts';
import { Omissions } from '../replay/omissions.ts';
import { readSource, type SourceValues } from '../replay/read-source.ts';
import { runOn } from '../replay/replay-rows.ts';

/** What one cell of a source comes to. */
export interface Reading extends Pick<SourceValues, 'gaps'> {
  values: SourceValues;
  /** The cell as infill models read it, once one has asked. */
  feature?: FeatureColumn;
  warnings: Warning[];
  /** Absent from a gap that a model is to fill. */
  numbers?: number[];
}

export function featureOfReading(reading: Reading): FeatureColumn {
  reading.feature ??= featureColumn(reading.values);
  return reading.feature;
}

const LONGEST_REMEMBERED = 256;

/** Fractions seldom repeat, a Map takes -0 for 0, and a Date can be changed after it is met. */
function isWorthRemembering(cell: unknown): boolean {
  if (typeof cell === 'string') return cell.length <= LONGEST_REMEMBERED;
  if (typeof cell === 'number') return Number.isNaN(cell) || (Number.isInteger(cell) && !Object.is(cell, -0));
  return !(cell instanceof Date);
}

const NO_ROWS = new Frame([], [], 0);
export const PLAIN_RUN: Run = runOn(NO_ROWS, { traindata: false, randomseed: 0 });

export function cellColumn(cell: unknown, column: string): Column {
  try {
    return columnFromCells([cell]);
  } catch (error) {
    throw located(error, { column });
  }
}

/** Encodes one source a cell at a time, through the same steps as a batch, and remembers what it has met. */
export class CellEncoder {
  readonly #source: LoadedSource;
  readonly #capacity: number;
  readonly #key: string;
  readonly #isInherited: boolean;
  readonly #readings = new Map<unknown, Reading>();
  readonly #imputations = new Map<unknown, number[]>();

  /** `capacity` bounds the memory of an encoder that meets ever new values. */
  constructor(source: LoadedSource, capacity: number) {
    this.#source = source;
    this.#capacity = capacity;
    this.#key = source.plan.readers[0].column;
    this.#isInherited = this.#key in Object.prototype;
  }

  read(row: Record<string, unknown>): Reading {
    const cell = this.#isInherited ? getOwn(row, this.#key) : row[this.#key];
    return (isWorthRemembering(cell) ? this.#readings.get(cell) : undefined) ?? this.#readAfresh(cell);
  }

  imputed({ values }: Reading, filled: FeatureColumn): number[] {
    // Outputs that take no model's value depend on what the cell held, so only a plain gap is remembered.
    const { columns, gaps } = values;
    const cell = cellAt(filled, 0);
    const key = cellAt(columns[0], 0) === null && isWorthRemembering(cell) ? cell : undefined;
    const known = this.#imputations.get(key);
    if (known) return known;
    const numbers = this.#numbers({ columns, gaps, imputed: filled });
    if (key !== undefined && this.#imputations.size < this.#capacity) this.#imputations.set(key, numbers);
    return numbers;
  }

  #readAfresh(cell: unknown): Reading {
    const { plan, levels, isImputed } = this.#source;
    const warnings: Warning[] = [];
    const warn: Warn = (warning) => warnings.push(warning);
    const values = readSource(plan, levels, [cellColumn(cell, this.#key)], warn);
    const { columns, gaps } = values;
    const omissions = new Omissions(plan.name, gaps, columns[0]);
    const numbers = isImputed && gaps[0] ? undefined : this.#numbers({ columns, gaps, omit: omissions.note });
    omissions.report(warn);
    const reading = { values, gaps, feature: undefined, warnings, numbers };
    if (this.#readings.size < this.#capacity && isWorthRemembering(cell)) this.#readings.set(cell, reading);
    return reading;
  }

  #numbers(rows: SourceRows): number[] {
    const { plan, keepsGaps } = this.#source;
    const columns = sourceOutputs(this.#source, rows, PLAIN_RUN);
    const numbers: number[] = [];
    for (let position = 0; position < columns.length; position++) {
      const column = columns[position];
      const { name, type } = plan.outputs[position];
      numbers.push(
        column.kind === 'number'
          ? castNumber(column.values[0], type, keepsGaps[position])
          : requireNumber(cellAt(column, 0), name),
      );
    }
    return numbers;
  }
}
