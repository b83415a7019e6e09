import { HOST_FUNCTIONS } from './graph.ts';
import { memory } from './memory.ts';

export type Kernel = (...inputs: number[]) => number;

// Codes from the WebAssembly core specification, chapter 5: Binary Format.
const MAGIC_AND_VERSION = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { type: 1, import: 2, function: 3, export: 7, code: 10 };
export const TYPE = { i32: 0x7f, f64: 0x7c, v128: 0x7b, none: 0x40 };
// prettier-ignore
export const CODE = {
  block: 0x02, loop: 0x03, end: 0x0b, branchIf: 0x0d, call: 0x10, select: 0x1b,
  get: 0x20, set: 0x21, tee: 0x22, load: 0x2b, store: 0x39, i32: 0x41, f64: 0x44,
  isZero: 0x45, integerLessThan: 0x49, notEqual: 0x62, lessThan: 0x63,
  integerAdd: 0x6a, and: 0x71, fromBoolean: 0xb8,
};

export const leb128 = (n: number): number[] =>
  n < 128 ? [n] : [(n & 127) | 128, ...leb128(n >> 7)];
const signed = (n: number): number[] => (n < 64 ? [n] : [(n & 127) | 128, ...signed(n >> 7)]);
const sized = (bytes: number[]) => leb128(bytes.length).concat(bytes);
const vector = (items: number[][]) => leb128(items.length).concat(...items);
const section = (id: number, items: number[][]) => [id].concat(sized(vector(items)));
const label = (text: string) => sized([...text].map((letter) => letter.charCodeAt(0)));
const signature = (inputs: number[], results: number[]) => [
  0x60,
  ...sized(inputs),
  ...sized(results),
];

export const integer = (value: number) => [CODE.i32, ...signed(value)];
export const get = (local: number) => [CODE.get, ...leb128(local)];
export const set = (local: number) => [CODE.set, ...leb128(local)];

/** The alignment and offset that follow a load or a store, which adds them to an address. */
export const atCell = (cell: number) => [3, ...leb128(8 * cell)];

export function constant(value: number): number[] {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value, true);
  return [CODE.f64, ...new Uint8Array(view.buffer)];
}

/** Code that moves the address in a local on by some cells, and repeats the loop while it is below another's. */
export function repeat(address: number, cells: number, end: number): number[] {
  const moved = [get(address), integer(8 * cells), CODE.integerAdd, CODE.tee, address];
  return [...moved, get(end), CODE.integerLessThan, CODE.branchIf, 0].flat();
}

export const HOST_NAMES = Object.keys(HOST_FUNCTIONS);

interface Definition {
  inputs: number[];
  results: number[];
  /** Further locals, numbered after the inputs. */
  locals: [count: number, type: number][];
  code: number[];
}

/** Compiles one function, which can call the host functions and reach the shared memory. */
export function instantiate({ inputs, results, locals, code }: Definition): Kernel {
  const { f64 } = TYPE;
  const imports = HOST_NAMES.map((name) => [
    ...label('host'),
    ...label(name),
    0,
    name === 'pow' || name === 'atan2' ? 2 : 1,
  ]);
  const body = vector(locals.map(([count, type]) => [...leb128(count), type])).concat(
    code,
    CODE.end,
  );
  const bytes = MAGIC_AND_VERSION.concat(
    section(SECTION.type, [
      signature(inputs, results),
      signature([f64], [f64]),
      signature([f64, f64], [f64]),
    ]),
    section(SECTION.import, [...imports, [...label('host'), ...label('memory'), 2, 0, 1]]),
    section(SECTION.function, [[0]]),
    section(SECTION.export, [[...label('kernel'), 0, imports.length]]),
    section(SECTION.code, [sized(body)]),
  );
  const module = new WebAssembly.Module(Uint8Array.from(bytes));
  const host = { ...HOST_FUNCTIONS, memory };
  return new WebAssembly.Instance(module, { host }).exports.kernel as Kernel;
}
