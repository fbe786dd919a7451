import { MungeError, show, suggestion } from '../../base/errors.ts';
import { matchKey } from '../../base/settings.ts';
import type { Warn } from '../../base/warnings.ts';
import { FILL_METHODS, type FillMethod, type OutputKind } from '../../contract/category.ts';
import type { Fill, SourceOutput, SourcePlan } from '../../contract/dict-format.ts';
import { ignoresGaps } from '../../contract/gap-rules.ts';
import { outputsByStep } from '../../contract/summaries.ts';
import { type Column, GAP, numberColumn, takeRows } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import { resolveColumns } from '../../data/table/column-refs.ts';
import { fitFill } from '../infill/fit-fill.ts';
import type { InfillMethod } from '../options/category-types.ts';

const INFILL_METHODS: readonly InfillMethod[] = [...FILL_METHODS, 'stdrdinfill', 'mlInfill'];
const FOR_AMOUNTS_ONLY: readonly InfillMethod[] = ['meaninfill', 'medianinfill', 'interpinfill', 'negzeroinfill'];

export const takesInfill = (kind: OutputKind): boolean => !kind.endsWith('exclude');
const isAmount = (kind: OutputKind): boolean => ['numeric', 'concurrent_nmbr', 'integer'].includes(kind);
const isOneCode = (kind: OutputKind): boolean => kind === 'multirt' || kind === '1010';

/** The method that `assigninfill` gives each source or output column that it names. */
export function readAssignedInfill(assigninfill: object, names: readonly string[]): Map<string, InfillMethod> {
  const methods = new Map<string, InfillMethod>();
  for (const [key, columns] of Object.entries(assigninfill)) {
    const method = matchKey(key, INFILL_METHODS);
    if (!method) {
      throw new MungeError(
        'UNKNOWN_OPTION',
        `There is no infill method ${show(key)}.${suggestion(key, INFILL_METHODS)}`,
      );
    }
    for (const name of resolveColumns(columns ?? [], names, `assigninfill.${key}`)) {
      const earlier = methods.get(name);
      if (earlier && earlier !== method) {
        throw new MungeError(
          'INVALID_OPTION',
          `assigninfill gives ${show(name)} both ${earlier} and ${method}. Keep one.`,
        );
      }
      methods.set(name, method);
    }
  }
  return methods;
}

/** One-hot columns as the position of the hot one, signed so that a tie goes to the last. */
function hotPositions(columns: readonly Column[], sign: number): Column {
  const positions = new Float64Array(asNumbers(columns[0]).values.length).fill(-sign);
  for (const [position, column] of columns.entries()) {
    for (const [row, value] of asNumbers(column).values.entries()) {
      if (value !== 0) positions[row] = Number.isNaN(value) ? value : sign * position;
    }
  }
  return numberColumn(positions);
}

function fitOutputFills(method: FillMethod, kind: OutputKind, encoded: Column[], gaps: Uint8Array): Fill[] {
  const observed = Int32Array.from(gaps, (isGap, row) => (isGap ? GAP : row));
  const columns = encoded.map((column) => takeRows(column, observed));
  const joint =
    kind === 'multirt'
      ? [hotPositions(columns, method === 'modeinfill' ? -1 : 1)]
      : isOneCode(kind)
        ? columns
        : undefined;
  return fitFill(method, columns, joint).values.map((value) => ({
    method,
    values: [kind === 'integer' ? Math.round(Number(value)) : value],
  }));
}

export interface InfillRequest {
  assigned: ReadonlyMap<string, InfillMethod>;
  mlInfill: boolean;
  isLabel: boolean;
  gaps: Uint8Array;
  /** The training values of an output under the standard infill. */
  encoded(output: SourceOutput): Column;
  warn: Warn;
}

/** Settles what fills the gaps of each of a source's outputs. An output's own name outranks its source's. */
export function assignInfill(source: SourcePlan, request: InfillRequest): void {
  const { assigned, gaps, warn } = request;
  const canLearn = !request.isLabel && source.readers.length === 1;
  const infills = new Map<SourceOutput, SourceOutput['infill']>();
  const groups = outputsByStep(source).flatMap((group) =>
    isOneCode(group[0].yields) ? [group] : group.map((one) => [one]),
  );
  let wasHonoured = false;
  const unused = (name: string): void =>
    warn({
      code: 'UNUSED_INFILL',
      column: source.name,
      message: `${assigned.get(name)} does not apply to ${show(name)} under the category ${source.category}, so the standard infill stands.`,
    });
  for (const group of groups) {
    const { yields } = group[0];
    const own = group.find(({ name }) => assigned.has(name))?.name;
    const method = assigned.get(own ?? source.name) ?? (request.mlInfill ? 'mlInfill' : 'stdrdinfill');
    const applies =
      method === 'stdrdinfill' ||
      (takesInfill(yields) &&
        !ignoresGaps(source.gaps) &&
        (method === 'mlInfill' ? canLearn : isAmount(yields) || !FOR_AMOUNTS_ONLY.includes(method)));
    if (own === undefined) wasHonoured ||= applies;
    else if (!applies && own !== source.name) unused(own);
    if (!applies || method === 'stdrdinfill') continue;
    const fills = method === 'mlInfill' ? undefined : fitOutputFills(method, yields, group.map(request.encoded), gaps);
    for (const [position, output] of group.entries()) infills.set(output, fills?.[position] ?? 'learned');
  }
  if (assigned.has(source.name) && !wasHonoured && assigned.get(source.name) !== 'stdrdinfill') unused(source.name);
  for (const [output, infill] of infills) {
    output.infill = infill;
    const isNan = typeof infill === 'object' && infill.method === 'naninfill';
    if (isNan && !output.type.startsWith('float')) output.type = 'float64';
  }
}
