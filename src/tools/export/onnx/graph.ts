import { nameClaimer } from '../../../data/columns/frame.ts';
import { type Attribute, type ElementType, elementType, type Node, type Tensor } from './protobuf.ts';

export const ML_DOMAIN = 'ai.onnx.ml';

export const doubles = (values: readonly number[], dims = [values.length]): Tensor => ({
  type: 'double',
  values,
  dims,
});

/** The nodes and constants of a model. Each method returns the name of the tensor that it adds. */
export class Graph {
  readonly nodes: Node[] = [];
  readonly constants = new Map<string, Tensor>();
  readonly #claim: (wanted: string) => string;
  readonly #repeatable = new Map<string, string>();

  constructor(portNames: readonly string[]) {
    this.#claim = nameClaimer(portNames);
  }

  #once(key: string, add: () => string): string {
    if (!this.#repeatable.has(key)) this.#repeatable.set(key, add());
    return this.#repeatable.get(key) as string;
  }

  constant(tensor: Tensor): string {
    const name = this.#claim(`constant${this.constants.size}`);
    this.constants.set(name, tensor);
    return name;
  }

  number(value: number): string {
    return this.#once(`number ${Object.is(value, -0) ? '-0' : value}`, () => this.constant(doubles([value], [])));
  }

  integers(values: readonly number[], dims = [values.length]): string {
    return this.#once(`integers ${values} ${dims}`, () => this.constant({ type: 'int64', values, dims }));
  }

  /** A node with large attributes, which is not looked for among the earlier ones. */
  add(op: string, inputs: readonly string[], attributes: Record<string, Attribute>, domain?: string): string {
    const output = this.#claim(`${op}${this.nodes.length}`);
    this.nodes.push({ op, domain, inputs, output, attributes });
    return output;
  }

  node(op: string, inputs: readonly string[], attributes: Record<string, number> = {}): string {
    return this.#once(JSON.stringify([op, inputs, attributes]), () => this.add(op, inputs, attributes));
  }

  cast(input: string, type: ElementType): string {
    return this.node('Cast', [input], { to: elementType(type) });
  }

  flattened(column: string): string {
    return this.node('Reshape', [column, this.integers([-1])]);
  }

  /**
   * Runs `work` on the rows that a flag marks, and gives the others any result. One more row comes first, since some
   * operators fail on none.
   */
  onRows(flag: string, input: string, spareRow: Tensor, work: (rows: string) => string): string {
    const marks = this.flattened(flag);
    const rows = this.node('Concat', [this.constant(spareRow), this.node('Compress', [input, marks], { axis: 0 })], {
      axis: 0,
    });
    const places = this.node('CumSum', [this.cast(marks, 'int64'), this.integers([0], [])]);
    return this.node('Gather', [work(rows), places], { axis: 0 });
  }
}
