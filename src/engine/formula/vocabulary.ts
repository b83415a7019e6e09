import { call, minus, negative, number, over, plus, power, times, type Tree } from './tree.ts';

// prettier-ignore
const UNARY = [
  'sin', 'cos', 'tan', 'cot', 'sec', 'csc', 'asin', 'acos', 'atan',
  'sinh', 'cosh', 'tanh', 'coth', 'sech', 'csch', 'asinh', 'acosh', 'atanh',
  'exp', 'expm1', 'log', 'log1p', 'log2', 'log10', 'sqrt', 'cbrt',
  'abs', 'sign', 'floor', 'ceil', 'sigmoid', 'softplus',
] as const;
const VARIADIC = ['max', 'min', 'hypot'] as const;

export type FunctionName = (typeof UNARY)[number] | (typeof VARIADIC)[number] | 'atan2' | 'root';

export interface Signature {
  least: number;
  most: number;
  build(...inputs: Tree[]): Tree;
}

/** By every spelling, in lower case. */
export const FUNCTIONS = new Map<string, Signature>();

function define(spellings: string, least: number, most: number, build: Signature['build']) {
  for (const spelling of spellings.split(' ')) FUNCTIONS.set(spelling, { least, most, build });
}

const ALIASES: Partial<Record<FunctionName, string>> = {
  csc: 'cosec',
  abs: 'fabs absolute',
  sign: 'sgn',
  ceil: 'ceiling',
  sigmoid: 'expit logistic',
  max: 'maximum fmax',
  min: 'minimum fmin',
};

function spellings(name: FunctionName) {
  const inverse = /^a(sin|cos|tan)/.test(name) && `arc${name.slice(1)} ar${name.slice(1)}`;
  const others = inverse || ALIASES[name];
  return others ? `${name} ${others}` : name;
}

function logarithm(input: Tree, base?: Tree): Tree {
  if (!base || (base.kind === 'constant' && base.name === 'e')) return call('log', input);
  if (base.kind === 'number' && (base.value === 2 || base.value === 10)) {
    return call(`log${base.value}`, input);
  }
  return over(call('log', input), call('log', base));
}

for (const name of UNARY) define(spellings(name), 1, 1, (input) => call(name, input));
for (const name of VARIADIC) define(spellings(name), 2, Infinity, (...all) => call(name, ...all));
define(spellings('atan2'), 2, 2, (y, x) => call('atan2', y, x));
define('root nthroot', 2, 2, (input, degree) => call('root', input, degree));
define('log', 1, 2, logarithm);
define('ln', 1, 1, logarithm);
define('pow power float_power', 2, 2, power);
define('square', 1, 1, (input) => power(input, number(2)));
define('relu', 1, 1, (input) => call('max', input, number(0)));
define('reciprocal', 1, 1, (input) => over(number(1), input));
define('rsqrt', 1, 1, (input) => over(number(1), call('sqrt', input)));
define('exp2', 1, 1, (input) => power(number(2), input));
define('clip clamp', 3, 3, (input, low, high) => call('min', call('max', input, low), high));
define('float float32 float64 tensor constant', 1, 1, (input) => input);
define('negative neg', 1, 1, negative);
define('add plus', 2, 2, plus);
define('subtract sub minus', 2, 2, minus);
define('multiply mul times', 2, 2, times);
define('divide div true_divide rational', 2, 2, over);

export const PI: Tree = { kind: 'constant', name: 'pi' };
export const E: Tree = { kind: 'constant', name: 'e' };

/** What follows a library's prefix, as in `Math.SQRT2`, in lower case. */
export const LIBRARY_CONSTANTS = new Map<string, Tree>([
  ['pi', PI],
  ['e', E],
  ['tau', times(number(2), PI)],
  ['sqrt2', call('sqrt', number(2))],
  ['sqrt1_2', call('sqrt', number(0.5))],
  ['ln2', call('log', number(2))],
  ['ln10', call('log', number(10))],
]);

const GREEK_NAMES = `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho
  sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Phi Psi Omega`.split(/\s+/);
const GREEK_LETTERS = 'αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΦΨΩ';

export const GREEK_BY_NAME = new Map(GREEK_NAMES.map((name, i) => [name, GREEK_LETTERS[i]]));
export const GREEK_BY_LETTER = new Map(GREEK_NAMES.map((name, i) => [GREEK_LETTERS[i], name]));
/** Any letter that can start a name, as the source of a regular expression. */
export const LETTER = `[A-Za-z${GREEK_LETTERS}]`;

/** The spelling that parameters are known by: `κ` is `kappa`, and `a1` is `a_1`. */
export function canonicalName(stem: string, subscript?: string) {
  const spell = (part: string) => GREEK_BY_LETTER.get(part) ?? part;
  return subscript ? `${spell(stem)}_${spell(subscript)}` : spell(stem);
}
