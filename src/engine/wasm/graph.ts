// prettier-ignore
const FROM_MATH = [
  'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh',
  'exp', 'expm1', 'log', 'log1p', 'log2', 'log10', 'cbrt', 'sign', 'pow', 'atan2',
] as const;

/** What WebAssembly has no instruction for. */
export const HOST_FUNCTIONS = {
  ...Object.fromEntries(FROM_MATH.map((name) => [name, Math[name]])),
  sigmoid: (a: number) => 1 / (1 + Math.exp(-a)),
  softplus: (a: number) => Math.max(a, 0) + Math.log1p(Math.exp(-Math.abs(a))),
};

/**
 * `less` is 1 where a < b and otherwise 0. `nonzero` is its input, with NaN for 0.
 * `chain` is a product in which 0 · ∞ = 0.
 */
// prettier-ignore
export type Operation =
  | (typeof FROM_MATH)[number] | keyof typeof HOST_FUNCTIONS
  | 'add' | 'sub' | 'mul' | 'div' | 'neg' | 'sqrt' | 'abs' | 'floor' | 'ceil' | 'max' | 'min'
  | 'less' | 'nonzero' | 'chain';

/** A `load` reads one cell of memory. An `element` reads a further one in each round of a loop. */
type LeafKind = 'constant' | 'argument' | 'load' | 'element';

export interface Node {
  id: number;
  operation: Operation | LeafKind;
  inputs: Node[];
  /** A constant's value, an argument's position, or a load's cell in memory. */
  value: number;
  /** Whether it can be infinite at an ordinary point. */
  singular: boolean;
}

const FOLDS: Partial<Record<Operation, (a: number, b: number) => number>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  neg: (a) => -a,
  nonzero: (a) => a || NaN,
};

export const isConstant = (node: Node) => node.operation === 'constant';

/** Straight-line arithmetic in which equal expressions are one node. Inputs precede their uses. */
export class Graph {
  readonly nodes: Node[] = [];
  private readonly known = new Map<string, Node>();

  private intern(operation: Node['operation'], inputs: Node[], value: number) {
    const key = `${operation} ${value} ${inputs[0]?.id} ${inputs[1]?.id}`;
    let node = this.known.get(key);
    if (!node) {
      const singular =
        operation === 'pow' ||
        (operation === 'div' && !isConstant(inputs[1])) ||
        inputs.some((input) => input.singular);
      node = { id: this.nodes.length, operation, inputs, value, singular };
      this.nodes.push(node);
      this.known.set(key, node);
    }
    return node;
  }

  leaf(operation: LeafKind, value: number) {
    return this.intern(operation, [], value);
  }

  /** Copies another graph, with new nodes for its inputs. Nothing is folded, so it rounds the same. */
  include(other: Graph, outputs: Node[], replace: (input: Node) => Node): Node[] {
    const copies: Node[] = [];
    for (const node of other.nodes) {
      const inputs = node.inputs.map(({ id }) => copies[id]);
      const isInput = inputs.length === 0 && !isConstant(node);
      copies.push(isInput ? replace(node) : this.intern(node.operation, inputs, node.value));
    }
    return outputs.map(({ id }) => copies[id]);
  }

  /** Never folds 0 · a, which would hide that a has left its domain. */
  readonly apply = (operation: Operation, ...operands: (Node | number)[]): Node => {
    const inputs = operands.map((it) => (typeof it === 'number' ? this.leaf('constant', it) : it));
    if (operation === 'mul' || operation === 'add') {
      inputs.sort((a, b) => Number(isConstant(b)) - Number(isConstant(a)) || a.id - b.id);
    }
    const [a, b] = inputs;
    const fold = FOLDS[operation];
    if (fold && inputs.every(isConstant)) return this.leaf('constant', fold(a.value, b?.value));
    if (operation === 'add' && a === b) return this.apply('mul', 2, a);
    if (operation === 'mul' && isConstant(a)) {
      if (a.value === 1) return b;
      if (b.operation === 'mul' && isConstant(b.inputs[0])) {
        return this.apply('mul', a.value * b.inputs[0].value, b.inputs[1]);
      }
    }
    return this.intern(operation, inputs, 0);
  };
}
