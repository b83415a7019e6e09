import { isConstant, type Graph, type Node, type Operation } from '../wasm/graph.ts';

/** ∂node/∂input for its input number `which`, or nothing where that is 0 everywhere. */
function partial({ apply }: Graph, node: Node, which: number): Node | number | undefined {
  const [a, b] = node.inputs;
  const square = (u: Node) => apply('mul', u, u);
  const inverseRoot = (u: Node, scale = 1) => apply('div', scale, apply('sqrt', u));
  const order = (u: Node | number, v: Node | number) =>
    apply('sub', apply('less', v, u), apply('less', u, v));

  // prettier-ignore
  switch (node.operation as Operation) {
    case 'add': case 'nonzero': return 1;
    case 'sub': return which ? -1 : 1;
    case 'neg': return -1;
    case 'mul': case 'chain': return which ? a : b;
    case 'div': return which ? apply('neg', apply('div', node, b)) : apply('div', 1, b);
    case 'pow':
      if (which) return apply('chain', node, apply('log', a));
      return apply('chain', b, apply('pow', a, apply('sub', b, 1)));
    case 'sqrt': return apply('div', 0.5, node);
    case 'cbrt': return apply('div', 1 / 3, square(node));
    case 'exp': return node;
    case 'expm1': return apply('exp', a);
    case 'log': return apply('div', 1, a);
    case 'log1p': return apply('div', 1, apply('add', 1, a));
    case 'log2': return apply('div', Math.LOG2E, a);
    case 'log10': return apply('div', Math.LOG10E, a);
    case 'sin': return apply('cos', a);
    case 'cos': return apply('mul', -1, apply('sin', a));
    case 'tan': return apply('add', 1, square(node));
    case 'asin': return inverseRoot(apply('sub', 1, square(a)));
    case 'acos': return inverseRoot(apply('sub', 1, square(a)), -1);
    case 'atan': return apply('div', 1, apply('add', 1, square(a)));
    case 'atan2': return apply('div', which ? apply('neg', a) : b, apply('add', square(a), square(b)));
    case 'sinh': return apply('cosh', a);
    case 'cosh': return apply('sinh', a);
    case 'tanh': return apply('sub', 1, square(node));
    case 'asinh': return inverseRoot(apply('add', square(a), 1));
    case 'acosh': return inverseRoot(apply('sub', square(a), 1));
    case 'atanh': return apply('div', 1, apply('sub', 1, square(a)));
    case 'sigmoid': return apply('mul', node, apply('sub', 1, node));
    case 'softplus': return apply('sigmoid', a);
    // At a kink, these take the mean of the slopes on either side.
    case 'abs': return order(a, 0);
    case 'max': case 'min': {
      const side = (node.operation === 'max') === (which === 0) ? 0.5 : -0.5;
      return apply('add', 0.5, apply('mul', side, order(a, b)));
    }
    case 'sign': case 'floor': case 'ceil': case 'less': return undefined;
  }
}

/** Adds ∂output/∂variable to the graph for every variable, in one reverse sweep. */
export function differentiate(graph: Graph, output: Node, variables: Node[]): Node[] {
  const { apply } = graph;
  const nodes = graph.nodes.slice(0, output.id + 1);
  const varying = new Set(variables);
  for (const node of nodes) if (node.inputs.some((input) => varying.has(input))) varying.add(node);

  // 0 · ∞ counts as 0, so that the tip of a cone such as √(x² + y²) is a stationary point.
  function scale(adjoint: Node, slope: Node | number) {
    const mayBeInfinite =
      typeof slope !== 'number' &&
      (adjoint.singular || slope.singular) &&
      !isConstant(adjoint) &&
      !isConstant(slope);
    return apply(mayBeInfinite ? 'chain' : 'mul', adjoint, slope);
  }

  const adjoints = new Map([[output, graph.leaf('constant', 1)]]);
  for (const node of nodes.reverse()) {
    const adjoint = adjoints.get(node);
    if (!adjoint) continue;
    const isSquare = node.operation === 'mul' && node.inputs[0] === node.inputs[1];
    (isSquare ? [node.inputs[0]] : node.inputs).forEach((input, which) => {
      const slope = varying.has(input) ? partial(graph, node, which) : undefined;
      if (slope === undefined) return;
      const share = scale(isSquare ? apply('mul', 2, adjoint) : adjoint, slope);
      const sum = adjoints.get(input);
      adjoints.set(input, sum ? apply('add', sum, share) : share);
    });
  }
  return variables.map((variable) => adjoints.get(variable) ?? graph.leaf('constant', 0));
}
