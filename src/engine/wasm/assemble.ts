import {
  atCell,
  CODE,
  constant,
  get,
  HOST_NAMES,
  instantiate,
  integer,
  type Kernel,
  repeat,
  set,
  TYPE,
} from './binary.ts';
import type { Graph, Node } from './graph.ts';

// prettier-ignore
const INSTRUCTIONS: Partial<Record<Node['operation'], number[]>> = {
  abs: [0x99], neg: [0x9a], ceil: [0x9b], floor: [0x9c], sqrt: [0x9f],
  add: [0xa0], sub: [0xa1], mul: [0xa2], div: [0xa3], min: [0xa4], max: [0xa5],
  less: [CODE.lessThan, CODE.fromBoolean],
};

/** A loop's first two locals: the offset of the present round, and the offset to stop at, in bytes. */
const OFFSET = 0;
const END = 1;

const load = (cell: number, offset = integer(0)) => [offset, CODE.load, atCell(cell)].flat();
const store = (cell: number, value: number[], offset = integer(0)) =>
  [offset, value, CODE.store, atCell(cell)].flat();

/** Code that leaves a node's value on the stack, given code that fetches each input. */
function instructions({ operation, value }: Node, [a = [], b = []]: number[][]) {
  const isNonzero = (fetch: number[]) => [fetch, constant(0), CODE.notEqual].flat();
  switch (operation) {
    case 'load':
      return load(value);
    case 'element':
      return load(value, get(OFFSET));
    case 'nonzero':
      return [a, constant(NaN), isNonzero(a), CODE.select];
    case 'chain': {
      const product = [a, b, INSTRUCTIONS.mul ?? []].flat();
      return [product, constant(0), isNonzero(a), isNonzero(b), CODE.and, CODE.select];
    }
    default:
      return [a, b, INSTRUCTIONS[operation] ?? [CODE.call, HOST_NAMES.indexOf(operation)]];
  }
}

/** Code that computes `outputs`, in locals from `firstFree` on. Argument 0 is the local `firstArgument`. */
function compute(graph: Graph, outputs: Node[], firstArgument: number, firstFree: number) {
  const lastUses = new Map<Node, Node | undefined>(outputs.map((node) => [node, undefined]));
  for (const node of graph.nodes.toReversed()) {
    if (!lastUses.has(node)) continue;
    for (const input of node.inputs) if (!lastUses.has(input)) lastUses.set(input, node);
  }

  // Locals are reused, because engines allow only 50,000 and a long Hessian has more nodes.
  const locals = new Map<Node, number>();
  const free: number[] = [];
  let count = firstFree;
  const fetch = (node: Node) =>
    node.operation === 'constant'
      ? constant(node.value)
      : get(locals.get(node) ?? firstArgument + node.value);

  const code: number[] = [];
  for (const node of graph.nodes) {
    if (!lastUses.has(node) || /constant|argument/.test(node.operation)) continue;
    code.push(...instructions(node, node.inputs.map(fetch)).flat());
    for (const input of new Set(node.inputs)) {
      const local = locals.get(input);
      if (local !== undefined && lastUses.get(input) === node) free.push(local);
    }
    const local = free.pop() ?? count++;
    locals.set(node, local);
    code.push(...set(local));
  }
  return { code, fetch, count };
}

/** Compiles a function of `arity` numbers that stores `outputs` in the first cells. */
export function assemble(graph: Graph, arity: number, outputs: Node[]): Kernel {
  const { code, fetch, count } = compute(graph, outputs, 0, arity);
  return instantiate({
    inputs: Array<number>(arity).fill(TYPE.f64),
    results: [],
    locals: [[count - arity, TYPE.f64]],
    code: code.concat(...outputs.map((node, cell) => store(cell, fetch(node)))),
  });
}

export interface Loop {
  /** The cells by which `element` leaves and `stores` move on in each round. */
  stride: number;
  /** The graph's arguments, in order: each starts from its cell, takes its next value in each round, and ends in that cell. */
  carried: { cell: number; next: Node }[];
  stores: { cell: number; value: Node }[];
  /** A round counts only if a < b for each of these. The first that does not count ends the loop. */
  guards?: [a: Node, b: Node][];
}

/** Compiles a loop. It takes the number of rounds, at least 1, and the first one's index, and returns how many counted. */
export function assembleLoop(
  graph: Graph,
  { stride, carried, stores, guards = [] }: Loop,
): (rounds: number, first?: number) => number {
  const first = END + 1;
  const outputs = [
    ...carried.map(({ next }) => next),
    ...stores.map(({ value }) => value),
    ...guards.flat(),
  ];
  const { code, fetch, count } = compute(graph, outputs, first, first + carried.length);
  const round = [
    code,
    ...guards.map(([a, b]) =>
      [fetch(a), fetch(b), CODE.lessThan, CODE.isZero, CODE.branchIf, 1].flat(),
    ),
    ...stores.map(({ cell, value }) => store(cell, fetch(value), get(OFFSET))),
    // All are fetched before any is set, since one may be another's next value.
    ...carried.map(({ next }) => fetch(next)),
    ...carried.map((_, i) => set(first + i)).reverse(),
    repeat(OFFSET, stride, END),
  ];
  const kernel = instantiate({
    inputs: [TYPE.i32, TYPE.i32],
    results: [TYPE.i32],
    locals: [[count - first, TYPE.f64]],
    code: [
      ...carried.map(({ cell }, i) => [...load(cell), ...set(first + i)]),
      [CODE.block, TYPE.none, CODE.loop, TYPE.none],
      ...round,
      [CODE.end, CODE.end],
      ...carried.map(({ cell }, i) => store(cell, get(first + i))),
      get(OFFSET),
    ].flat(),
  });
  const bytes = 8 * stride;
  return (rounds, from = 0) => kernel(bytes * from, bytes * (from + rounds)) / bytes - from;
}
