// Writes a program as one SELECT.
import { plural, show } from '../../../base/errors.ts';
import { checkLimit } from '../../../base/limits.ts';
import type { Warn } from '../../../base/warnings.ts';
import type { Expr, Forest } from '../../../contract/expression.ts';
import { nameClaimer } from '../../../data/columns/frame.ts';
import { plainSplitCount } from '../forests.ts';
import { notExportable } from '../lower/refusals.ts';
import type { Program, ProgramFeature, ProgramLabel } from '../program.ts';
import { type Dialect, literal } from './dialects.ts';
import { FormulaWriter } from './formulas.ts';
import { type Piece, sql } from './piece.ts';
import { attribute, writeSelect } from './steps.ts';

export interface SqlRequest {
  dialect: Dialect;
  table: readonly string[];
  /** The columns that come first, as they are. */
  carried: readonly string[];
  warn: Warn;
}

const SHORTER =
  'Export to ONNX, or make it shorter: fewer trees, a constant infill for the columns with many levels, or fewer levels in data.';

function forestsOf({ stages }: Program): Set<Forest> {
  const forests = new Set<Forest>();
  const met = new Set(stages.flatMap(({ values }) => values.map(({ value }) => value)));
  for (const { operation, operands } of met) {
    if (operation.op === 'score') forests.add(operation.forest);
    for (const operand of operands) met.add(operand);
  }
  return forests;
}

/** The first name of each pair that the engine takes for one. */
function confused(names: readonly string[], { comparable }: Dialect): [string, string][] {
  const first = new Map<string, string>();
  return [...new Set(names)].flatMap((name): [string, string][] => {
    const other = first.get(comparable(name));
    if (other === undefined) first.set(comparable(name), name);
    return other === undefined ? [] : [[other, name]];
  });
}

function checkNames(read: readonly string[], returned: readonly string[], { dialect, warn }: SqlRequest): void {
  const { title } = dialect;
  const refusals = [
    ...[...new Set([...read, ...returned])]
      .filter((name) => name === '' || name.includes('\0'))
      .map((column) => ({
        column,
        reason: 'A name in SQL cannot be empty, or hold the character 0. Rename it, and fit again.',
      })),
    ...confused(read, dialect).map(([other, column]) => ({
      column,
      reason: `${title} takes its name for ${show(other)}. Rename it, and fit again.`,
    })),
  ];
  if (refusals.length > 0) throw notExportable(refusals);
  const [pair] = confused(returned, dialect);
  if (pair) {
    const message = `${title} takes the outputs ${show(pair[0])} and ${show(pair[1])} for one name. Read them by position.`;
    warn({ code: 'CHANGED_NAME', message });
  }
  const cut = returned.filter((name) => dialect.comparable(name).length < name.length);
  if (cut.length > 0) {
    const message = `${title} cuts short the names of ${plural(cut.length, 'output')}, such as ${show(cut[0])}.`;
    warn({ code: 'CHANGED_NAME', message, count: cut.length });
  }
}

export function writeSql(program: Program, request: SqlRequest): string {
  const { dialect, table, carried, warn } = request;
  const { title, limits, types } = dialect;
  const splits = [...forestsOf(program)].reduce((sum, forest) => sum + plainSplitCount(forest), 0);
  const writer = new FormulaWriter(dialect, splits > limits.splits);

  const asItCame = (column: string): Piece => ({
    ...sql`${dialect.name(column)}`,
    isSource: true,
    isNamed: true,
    origin: { stage: 0, name: column },
  });
  function number(value: Expr, isFloat = false): Piece {
    if (value.operation.op === 'float') return writer.asFloat(value);
    const piece = writer.write(value);
    if (isFloat) return sql`CAST(${piece} AS ${types.float})`;
    if (piece.isInteger) return piece;
    return value.isWhole && value.low > -(2 ** 53) && value.high < 2 ** 53 ? sql`CAST(${piece} AS BIGINT)` : piece;
  }
  function feature({ value, type }: ProgramFeature): Piece {
    if ('column' in value) return asItCame(value.column);
    return type === 'float64'
      ? writer.asDouble(writer.write(value))
      : number(value, type === 'float32' || type === 'float16');
  }
  function label({ value, classes }: ProgramLabel): Piece {
    if (!classes) return writer.asDouble(writer.write(value));
    const spelled = (each: string | boolean): string =>
      typeof each === 'string' ? dialect.text(each) : String(each).toUpperCase();
    return writer.cases(
      value,
      classes.map((each) => (typeof each === 'number' ? literal(each, dialect) : sql`${spelled(each)}`)),
    );
  }

  for (const [stage, { name: stageName, values }] of program.stages.entries()) {
    for (const { name, value } of values) {
      const piece = writer.write(value);
      piece.isNamed ||= (stageName === 'read' || stageName === 'infill') && value.constant === undefined;
      attribute(piece, { stage, name });
    }
  }
  const features = program.features.map(({ name }) => name);
  const results = [
    ...carried.filter((name) => !features.includes(name)).map((name) => ({ name, piece: asItCame(name) })),
    ...program.features.map((each) => ({ name: each.name, piece: feature(each) })),
  ];
  const claim = nameClaimer(results.map(({ name }) => dialect.comparable(name)));
  for (const [wanted, piece] of [
    ['label', program.label && label(program.label)],
    ['unknown', program.unknown && number(program.unknown)],
  ] as const) {
    if (!piece) continue;
    const name = claim(wanted);
    if (name !== wanted)
      warn({
        code: 'CHANGED_NAME',
        message: `The output ${wanted} is named ${show(name)}, since a column has its name.`,
      });
    results.push({ name, piece });
  }
  checkNames(
    [...carried, ...program.inputs.map(({ column }) => column)],
    results.map(({ name }) => name),
    request,
  );

  const stageNames = program.stages.map(({ name }) => name);
  for (const { name, piece } of results) attribute(piece, { stage: stageNames.length - 1, name });
  const { query, width } = writeSelect(
    results.map(({ name, piece }) => ({ piece, alias: dialect.name(name) })),
    { stageNames, table, dialect },
  );
  checkLimit(
    `The number of columns in a step of the query for ${title}`,
    width,
    limits.columns,
    'Export to ONNX or DuckDB, or assign categories with fewer columns, such as 1010 or ordl.',
  );
  checkLimit(`The number of characters in the query for ${title}`, query.length, limits.characters, SHORTER);
  return query;
}
