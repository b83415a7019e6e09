import type { FunctionName } from './vocabulary.ts';

/** A coordinate where it has an index, and otherwise a parameter. */
export interface Leaf {
  kind: 'name';
  name: string;
  index?: number;
}

/** An inverted operand is subtracted in a sum, and divides in a product. */
export interface Operand {
  inverted: boolean;
  tree: Tree;
}

/** Sums and products are flat, so a tree is no deeper than its formula's nesting. */
export type Tree =
  | Leaf
  | { kind: 'number'; value: number }
  | { kind: 'constant'; name: 'pi' | 'e' }
  | { kind: 'sum' | 'product'; operands: Operand[] }
  | { kind: 'power'; base: Tree; exponent: Tree }
  | { kind: 'call'; name: FunctionName; inputs: Tree[] };

const pair = (kind: 'sum' | 'product', inverted: boolean) => (left: Tree, right: Tree) =>
  ({
    kind,
    operands: [
      { inverted: false, tree: left },
      { inverted, tree: right },
    ],
  }) satisfies Tree;

export const plus = pair('sum', false);
export const minus = pair('sum', true);
export const times = pair('product', false);
export const over = pair('product', true);
export const number = (value: number): Tree => ({ kind: 'number', value });
export const power = (base: Tree, exponent: Tree): Tree => ({ kind: 'power', base, exponent });
export const negative = (tree: Tree): Tree => ({
  kind: 'sum',
  operands: [{ inverted: true, tree }],
});
export const call = (name: FunctionName, ...inputs: Tree[]): Tree => ({
  kind: 'call',
  name,
  inputs,
});
