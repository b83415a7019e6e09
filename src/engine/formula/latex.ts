import type { Operand, Tree } from './tree.ts';
import { GREEK_BY_NAME, type FunctionName } from './vocabulary.ts';

function wordLatex(word: string) {
  if (GREEK_BY_NAME.has(word)) return `\\${word}`;
  return /^(?:.|\d+)$/.test(word) ? word : `\\mathrm{${word.replace(/[^A-Za-z\d]/g, '')}}`;
}

/** KaTeX source for a canonical name, such as `kappa` or `a_1`. */
export function parameterLatex(name: string): string {
  const [stem, ...rest] = name.split('_');
  return wordLatex(stem) + (rest.length ? `_{${wordLatex(rest.join(''))}}` : '');
}

const bracket = (latex: string) => `\\left(${latex}\\right)`;

const OPERATORS: Partial<Record<FunctionName, string>> = {
  asin: '\\arcsin',
  acos: '\\arccos',
  atan: '\\arctan',
  log: '\\ln',
  log2: '\\log_{2}',
  log10: '\\log_{10}',
};

function callLatex(name: FunctionName, inputs: string[]) {
  const [first, second] = inputs;
  if (name === 'sqrt') return `\\sqrt{${first}}`;
  if (name === 'cbrt' || name === 'root') return `\\sqrt[{${second ?? 3}}]{${first}}`;
  if (name === 'abs') return `\\left|${first}\\right|`;
  if (name === 'floor' || name === 'ceil') return `\\left\\l${name} ${first}\\right\\r${name} `;
  const builtIn = /^(?:(?:sin|cos|tan|cot)h?|sec|csc|exp|max|min)$/.test(name);
  const operator = OPERATORS[name] ?? (builtIn ? `\\${name}` : `\\operatorname{${name}}`);
  return operator + bracket(inputs.join(', '));
}

const termLatex = (tree: Tree) => (tree.kind === 'sum' ? bracket(toLatex(tree)) : toLatex(tree));

/** Sets factors side by side, with a dot where they would run together or look like a call. */
function adjoin(factors: string[]) {
  const needsDot = (factor: string, before: string) =>
    /^(?:\d|\\frac\{\d|\\mathrm)/.test(factor) ||
    /\\mathrm\{\w+\}$/.test(before) ||
    (/^[fgh]$/.test(before) && factor.startsWith('\\left('));
  return factors
    .map((factor, i) => (i && needsDot(factor, factors[i - 1]) ? `\\cdot ${factor}` : factor))
    .join(' ');
}

function productLatex(operands: Operand[]) {
  const side = (trees: Tree[]) =>
    trees.length === 1 ? toLatex(trees[0]) : adjoin(trees.map(termLatex));
  const parts: string[] = [];
  let above: Tree[] = [];
  let below: Tree[] = [];
  operands.forEach(({ inverted, tree }, i) => {
    (inverted ? below : above).push(tree);
    if (!inverted || operands[i + 1]?.inverted) return;
    parts.push(`\\frac{${side(above)}}{${side(below)}}`);
    above = [];
    below = [];
  });
  return adjoin([...parts, ...above.map(termLatex)]);
}

export function toLatex(tree: Tree): string {
  switch (tree.kind) {
    case 'number':
      return String(tree.value).replace(/e\+?(.*)/, ' \\times 10^{$1}');
    case 'constant':
    case 'name':
      return parameterLatex(tree.name);
    case 'sum':
      return tree.operands
        .map(({ inverted, tree }, i) => (inverted ? '- ' : i ? '+ ' : '') + termLatex(tree))
        .join(' ');
    case 'product':
      return productLatex(tree.operands);
    case 'power': {
      const { base, exponent } = tree;
      const latex = toLatex(base);
      const bare =
        base.kind === 'call'
          ? base.name === 'abs'
          : /name|constant/.test(base.kind) || /^[\d.]+$/.test(latex);
      return `${bare ? latex : bracket(latex)}^{${toLatex(exponent)}}`;
    }
    case 'call':
      return callLatex(tree.name, tree.inputs.map(toLatex));
  }
}
