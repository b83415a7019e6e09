import { isConstant, type Graph, type Node } from '../wasm/graph.ts';
import type { Leaf, Tree } from './tree.ts';
import type { FunctionName } from './vocabulary.ts';

const LARGEST_UNROLLED_POWER = 64;
const RECIPROCALS = {
  cot: 'tan',
  sec: 'cos',
  csc: 'sin',
  coth: 'tanh',
  sech: 'cosh',
  csch: 'sinh',
} as const;

/** Spells a tree out in a graph's few operations. A pole counts as outside the domain. */
export function lower(graph: Graph, whole: Tree, nodeOf: (leaf: Leaf) => Node): Node {
  const { apply } = graph;
  const divide = (a: Node | number, b: Node) => apply('div', a, apply('nonzero', b));

  function raise(base: Node, exponent: number): Node {
    if (exponent < 0) return divide(1, raise(base, -exponent));
    if (exponent === 0) return apply('add', 1, apply('mul', 0, base));
    if (exponent === 0.5) return apply('sqrt', base);
    if (exponent === 1) return base;
    if (!Number.isInteger(exponent) || exponent > LARGEST_UNROLLED_POWER) {
      return apply('pow', base, exponent);
    }
    if (exponent % 2) return apply('mul', base, raise(base, exponent - 1));
    const half = raise(base, exponent / 2);
    return apply('mul', half, half);
  }

  const power = (base: Node, exponent: Node) =>
    isConstant(exponent) ? raise(base, exponent.value) : apply('pow', base, exponent);

  function call(name: FunctionName, inputs: Node[]): Node {
    const [a, b] = inputs;
    switch (name) {
      case 'cot':
      case 'sec':
      case 'csc':
      case 'coth':
      case 'sech':
      case 'csch':
        return divide(1, apply(RECIPROCALS[name], a));
      case 'log':
      case 'log2':
      case 'log10':
        return apply(name, apply('nonzero', a));
      case 'max':
      case 'min':
        return inputs.reduce((best, input) => apply(name, best, input));
      case 'hypot': {
        const squares = inputs.map((input) => raise(input, 2));
        return raise(
          squares.reduce((sum, square) => apply('add', sum, square)),
          0.5,
        );
      }
      case 'root':
        if (!isConstant(b) || b.value % 2 !== 1) return power(a, divide(1, b));
        return apply('mul', apply('sign', a), raise(apply('abs', a), 1 / b.value));
      default:
        return apply(name, ...inputs);
    }
  }

  function visit(tree: Tree): Node {
    switch (tree.kind) {
      case 'number':
        return graph.leaf('constant', tree.value);
      case 'constant':
        return graph.leaf('constant', tree.name === 'pi' ? Math.PI : Math.E);
      case 'name':
        return nodeOf(tree);
      case 'sum':
      case 'product': {
        const [first, ...rest] = tree.operands;
        let total = visit(first.tree);
        if (first.inverted) total = apply('neg', total);
        for (const { inverted, tree: operand } of rest) {
          const node = visit(operand);
          if (tree.kind === 'sum') total = apply(inverted ? 'sub' : 'add', total, node);
          else total = inverted ? divide(total, node) : apply('mul', total, node);
        }
        return total;
      }
      case 'power':
        if (tree.base.kind === 'constant' && tree.base.name === 'e') {
          return apply('exp', visit(tree.exponent));
        }
        return power(visit(tree.base), visit(tree.exponent));
      case 'call':
        return call(tree.name, tree.inputs.map(visit));
    }
  }

  return visit(whole);
}
