import { HOST_FUNCTIONS, type Graph, type Node } from './graph.ts';

export type Kernel = (...inputs: number[]) => void;

// One page serves every kernel: each memory reserves gigabytes of address space.
const memory = new WebAssembly.Memory({ initial: 1, maximum: 1 });
/** Where kernels load from and store to. Nothing in it outlasts a call. */
export const cells = new Float64Array(memory.buffer);

// Codes from the WebAssembly core specification, chapter 5: Binary Format.
const MAGIC_AND_VERSION = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const F64 = 0x7c;
// prettier-ignore
const CODE = {
  end: 0x0b, call: 0x10, select: 0x1b, get: 0x20, set: 0x21, load: 0x2b, store: 0x39,
  i32: 0x41, f64: 0x44, notEqual: 0x62, lessThan: 0x63, and: 0x71, fromBoolean: 0xb8,
};
// prettier-ignore
const INSTRUCTIONS: Partial<Record<Node['operation'], number[]>> = {
  abs: [0x99], neg: [0x9a], ceil: [0x9b], floor: [0x9c], sqrt: [0x9f],
  add: [0xa0], sub: [0xa1], mul: [0xa2], div: [0xa3], min: [0xa4], max: [0xa5],
  less: [CODE.lessThan, CODE.fromBoolean],
};

const leb128 = (n: number): number[] => (n < 128 ? [n] : [(n & 127) | 128, ...leb128(n >> 7)]);
const sized = (bytes: number[]) => leb128(bytes.length).concat(bytes);
const vector = (items: number[][]) => leb128(items.length).concat(...items);
const section = (id: number, items: number[][]) => [id].concat(sized(vector(items)));
const label = (text: string) => sized([...text].map((letter) => letter.charCodeAt(0)));
const doubles = (count: number) => sized(Array<number>(count).fill(F64));
const signature = (inputs: number, results: number) => [
  0x60,
  ...doubles(inputs),
  ...doubles(results),
];
const access = (code: number, cell: number) => [code, 3, ...leb128(8 * cell)];

function constant(value: number) {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value, true);
  return [CODE.f64, ...new Uint8Array(view.buffer)];
}

const HOST_NAMES = Object.keys(HOST_FUNCTIONS);
const BASE_ADDRESS = [CODE.i32, 0];

/** Code that leaves a node's value on the stack, given code that fetches each input. */
function instructions({ operation, value }: Node, [a = [], b = []]: number[][]) {
  const isNonzero = (fetch: number[]) => [fetch, constant(0), CODE.notEqual].flat();
  switch (operation) {
    case 'load':
      return [BASE_ADDRESS, access(CODE.load, value)];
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

function functionBody(graph: Graph, arity: number, outputs: Node[]) {
  const lastUses = new Map<Node, Node | undefined>(outputs.map((node) => [node, undefined]));
  for (const node of graph.nodes.toReversed()) {
    if (!lastUses.has(node)) continue;
    for (const input of node.inputs) if (!lastUses.has(input)) lastUses.set(input, node);
  }

  // Locals are reused, because engines allow only 50,000 and a long Hessian has more nodes.
  const locals = new Map<Node, number>();
  const free: number[] = [];
  let count = arity;
  const fetch = (node: Node) =>
    node.operation === 'constant'
      ? constant(node.value)
      : [CODE.get, ...leb128(locals.get(node) ?? node.value)];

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
    code.push(CODE.set, ...leb128(local));
  }
  outputs.forEach((node, cell) => {
    code.push(...BASE_ADDRESS, ...fetch(node), ...access(CODE.store, cell));
  });
  return sized(vector([[...leb128(count - arity), F64]]).concat(code, CODE.end));
}

/** Compiles a function of `arity` numbers that stores `outputs` in the first cells. */
export function assemble(graph: Graph, arity: number, outputs: Node[]): Kernel {
  const imports = HOST_NAMES.map((name) => {
    const inputs = name === 'pow' || name === 'atan2' ? 2 : 1;
    return [...label('host'), ...label(name), 0, inputs];
  });
  const bytes = MAGIC_AND_VERSION.concat(
    section(SECTION.type, [signature(arity, 0), signature(1, 1), signature(2, 1)]),
    section(SECTION.import, [...imports, [...label('host'), ...label('memory'), 2, 1, 1, 1]]),
    section(SECTION.function, [[0]]),
    section(SECTION.export, [[...label('kernel'), 0, imports.length]]),
    section(SECTION.code, [functionBody(graph, arity, outputs)]),
  );
  const module = new WebAssembly.Module(Uint8Array.from(bytes));
  const host = { ...HOST_FUNCTIONS, memory };
  return new WebAssembly.Instance(module, { host }).exports.kernel as Kernel;
}
