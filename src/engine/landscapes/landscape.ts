import { LIMITS } from '../limits.ts';
import type { Objective } from '../objective.ts';
import { type Options, type OptionValues, type ValuesOf, withDefaults } from '../options.ts';

interface Definition<Values, Declared = Options> {
  id: string;
  name: string;
  dimensions: readonly [least: number, most: number];
  options: Declared;
  /** A telling start in its usual dimension, and a step size that suits it. */
  example: { start: number[]; stepSize: number };
  latex(n: number): string;
  /** The same function, as text that the formula reader takes. */
  formula(n: number, values: Values): string;
  create(n: number, values: Values): Objective;
}

export type Landscape = Definition<OptionValues>;

export const ANY_DIMENSION = [1, LIMITS.dimensions] as const;

export function landscape<const Declared extends Options>(
  definition: Definition<ValuesOf<Declared>, Declared>,
): Landscape {
  const complete = (n: number, given: OptionValues) => withDefaults(definition.options, given, n);
  return {
    ...definition,
    formula: (n, given) => definition.formula(n, complete(n, given)),
    create: (n, given) => ({
      ...definition.create(n, complete(n, given)),
      definedEverywhere: true,
    }),
  };
}

/** x and y in one or two dimensions, and x1, x2, … in more. */
export function variableNames(n: number): string[] {
  return n <= 2 ? ['x', 'y'].slice(0, n) : Array.from({ length: n }, (_, i) => `x${i + 1}`);
}
