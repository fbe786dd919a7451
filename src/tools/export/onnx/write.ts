// Writes a program as an ONNX model. Each formula is a tensor of doubles, or of booleans, shaped [N, 1].
import { show } from '../../../base/errors.ts';
import { oncePer } from '../../../base/json.ts';
import { VERSION } from '../../../base/version.ts';
import type { Warn } from '../../../base/warnings.ts';
import { type Expr, type Forest, LARGEST_FLOAT } from '../../../contract/expression.ts';
import { nameClaimer } from '../../../data/columns/frame.ts';
import { FARTHEST_TIME } from '../../../data/reader/cell-parser.ts';
import { EXPANSIONS } from '../expansions.ts';
import { notExportable } from '../lower/refusals.ts';
import { oncePerFormula, type Program, type ProgramInput } from '../program.ts';
import { doubles, Graph, ML_DOMAIN } from './graph.ts';
import { encodeModel, type Port } from './protobuf.ts';
import { addExactMatch, addLooseMatch, addParse } from './texts.ts';
import { addForest } from './trees.ts';

const OPSETS = { '': 21, [ML_DOMAIN]: 5 };

const OPERATORS = {
  '+': 'Add',
  '-': 'Sub',
  '*': 'Mul',
  '/': 'Div',
  '<': 'Less',
  '<=': 'LessOrEqual',
  '=': 'Equal',
  and: 'And',
  or: 'Or',
  not: 'Not',
  isGap: 'IsNaN',
  choose: 'Where',
  greatest: 'Max',
  abs: 'Abs',
  floor: 'Floor',
  sqrt: 'Sqrt',
  ln: 'Log',
  exp: 'Exp',
  sin: 'Sin',
  cos: 'Cos',
};

class FormulaWriter {
  readonly #graph: Graph;
  readonly #anyInput: string;
  readonly #forests = oncePer((_: Forest): { scores?: string } => ({}));
  /** The tensor of a formula. That of a constant is a scalar. */
  readonly write = oncePerFormula((formula) => this.#add(formula));

  constructor(graph: Graph, anyInput: string) {
    this.#graph = graph;
    this.#anyInput = anyInput;
  }

  /** As `write`, with a row for each row of the input. */
  column(formula: Expr): string {
    if (formula.constant === undefined) return this.write(formula);
    return this.#graph.node('Expand', [this.write(formula), this.#graph.node('Shape', [this.#anyInput])]);
  }

  matrix(formulas: readonly Expr[]): string {
    return this.#graph.node(
      'Concat',
      formulas.map((formula) => this.column(formula)),
      { axis: 1 },
    );
  }

  #scores(forest: Forest, [isNeeded, ...features]: readonly Expr[]): string {
    const graph = this.#graph;
    const flag = isNeeded.constant === undefined ? this.write(isNeeded) : graph.cast(this.column(isNeeded), 'bool');
    const spareRow = doubles(
      features.map(() => 0),
      [1, features.length],
    );
    return graph.onRows(flag, this.matrix(features), spareRow, (rows) => addForest(graph, forest, rows));
  }

  #add({ operation, operands }: Expr): string {
    const graph = this.#graph;
    const [first, second] = operands;
    const where = (test: string, x: string, limit: number, yes: string, no: string): string =>
      graph.node('Where', [graph.node(test, [x, graph.number(limit)]), yes, no]);
    switch (operation.op) {
      case 'constant':
        return graph.number(operation.value);
      case 'input': {
        const { column, type, keepsInfinity } = operation;
        if (type === 'text' || keepsInfinity) return column;
        const limit = type === 'date' ? FARTHEST_TIME : Number.MAX_VALUE;
        const value = type === 'date' ? graph.node('Floor', [column]) : column;
        return where('LessOrEqual', graph.node('Abs', [column]), limit, value, graph.number(Number.NaN));
      }
      case 'float':
        return graph.cast(graph.cast(this.write(first), 'float'), 'double');
      case 'clamp': {
        // Runtimes differ in what Clip, Min and Max make of NaN.
        const { low, high } = operation;
        const x = this.write(first);
        if (!first.mayBeGap) return graph.node('Clip', [x, graph.number(low), graph.number(high)]);
        const raised = low === -Infinity ? x : where('Less', x, low, graph.number(low), x);
        return high === Infinity ? raised : where('Greater', x, high, graph.number(high), raised);
      }
      case 'power':
        return graph.node('Pow', [this.write(first), graph.number(operation.exponent)]);
      case 'sum': {
        // Not MatMul, into which a runtime may fold a following factor as a 32-bit float.
        const terms = graph.node('Mul', [this.matrix(operands), graph.constant(doubles(operation.weights))]);
        return graph.node('ReduceSum', [terms, graph.integers([1])]);
      }
      case 'pick':
        return graph.node('Gather', [graph.constant(doubles(operation.table)), graph.cast(this.write(first), 'int64')]);
      case 'match':
        return operation.leeway === 'none'
          ? addExactMatch(graph, this.write(first), operation.codes)
          : addLooseMatch(graph, this.write(first), this.column(second), operation.codes, operation.leeway);
      case 'parse':
        return addParse(graph, this.write(first), this.column(second));
      case 'score': {
        const known = this.#forests(operation.forest);
        known.scores ??= this.#scores(operation.forest, operands);
        return graph.node('Gather', [known.scores, graph.integers([operation.score])], { axis: 1 });
      }
      case '+':
      case '-':
      case '*':
      case '/': {
        // onnxruntime drops an operation whose constant is 0 or 1 in 32 bits, unless it comes as a column.
        const isNearly = (value = 0): boolean =>
          [0, 1].some((whole) => value !== whole && Math.fround(value) === whole);
        const tensors = operands.map((each) => (isNearly(each.constant) ? this.column(each) : this.write(each)));
        return graph.node(OPERATORS[operation.op], tensors);
      }
      case 'tan':
      case 'asin':
      case 'acos':
      case 'atan':
      case 'asinh':
      case 'log10':
        return this.write(EXPANSIONS[operation.op](first));
      default:
        return graph.node(OPERATORS[operation.op], operands.map(this.write));
    }
  }
}

function inputPort({ column, type, about }: ProgramInput): Port {
  const unit = type === 'date' ? ', in milliseconds since 1970 in UTC' : '';
  const gap = type === 'text' ? 'Empty text' : 'NaN';
  return {
    name: column,
    type: type === 'text' ? 'string' : 'double',
    shape: ['N', 1],
    about: `It holds ${about}${unit}. ${gap} is a gap.`,
  };
}

export function writeOnnx({ inputs, features, unknown, label }: Program, warn: Warn): Uint8Array {
  const columns = inputs.map(({ column }) => column);
  if (columns.includes(''))
    throw notExportable([{ column: '', reason: 'An input needs a name. Name the column, and fit again.' }]);
  const claim = nameClaimer(columns);
  const graph = new Graph(columns);
  const writer = new FormulaWriter(graph, columns[0]);
  const outputs: Port[] = [];
  function output(wanted: string, tensor: string, port: Omit<Port, 'name'>): void {
    const name = claim(wanted);
    if (name !== wanted)
      warn({
        code: 'CHANGED_NAME',
        message: `The output ${wanted} is named ${show(name)}, since a column has its name.`,
      });
    graph.nodes.push({ op: 'Identity', inputs: [tensor], output: name, attributes: {} });
    outputs.push({ name, ...port });
  }
  const floats = (wanted: string, formulas: readonly Expr[], about: string): void =>
    output(wanted, graph.cast(writer.matrix(formulas), 'float'), {
      type: 'float',
      shape: ['N', formulas.length],
      about,
    });

  floats(
    'features',
    features.map(({ value, type }) =>
      type === 'cell' ? (value as Expr) : (value as Expr).clamp(-LARGEST_FLOAT, LARGEST_FLOAT),
    ),
    'The metadata names them, as features.',
  );
  const metadata: Record<string, string> = { features: JSON.stringify(features.map(({ name }) => name)) };
  if (label) {
    const { value, classes, probabilities } = label;
    let tensor = graph.flattened(writer.column(value));
    const isText = classes !== undefined && typeof classes[0] !== 'number';
    if (classes) {
      const table = isText
        ? { type: 'string' as const, values: classes.map(String), dims: [classes.length] }
        : doubles(classes as number[]);
      tensor = graph.node('Gather', [graph.constant(table), graph.cast(tensor, 'int64')]);
      metadata.classes = JSON.stringify(classes);
    }
    output('label', tensor, { type: isText ? 'string' : 'double', shape: ['N'], about: 'What the model predicts.' });
    if (probabilities) floats('probabilities', probabilities, 'The metadata names them, as classes.');
  }
  if (unknown) {
    const about = "How many of the row's cells could not be looked up, and were encoded as gaps.";
    output('unknown', graph.cast(graph.flattened(writer.column(unknown)), 'int64'), {
      type: 'int64',
      shape: ['N'],
      about,
    });
  }
  const { nodes, constants } = graph;
  return encodeModel({
    version: VERSION,
    opsets: OPSETS,
    nodes,
    constants,
    inputs: inputs.map(inputPort),
    outputs,
    metadata,
  });
}
