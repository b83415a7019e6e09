import { FormulaError, type Span } from './error.ts';
import type { Source } from './source.ts';
import { number, type Tree } from './tree.ts';
import {
  canonicalName,
  E,
  FUNCTIONS,
  GREEK_BY_NAME,
  LETTER,
  LIBRARY_CONSTANTS,
  PI,
  type Signature,
} from './vocabulary.ts';

export interface Name {
  kind: 'name';
  stem: string;
  subscript?: string;
  /** How the subscript is attached: x_1, x1, x[1] or x(1). */
  joint?: '_' | '' | '[' | '(';
}

type Meaning =
  | Name
  | { kind: 'number' | 'constant'; tree: Tree }
  | { kind: 'function' | 'method'; signature: Signature }
  | { kind: 'sign' };

/** The last token is a sign with empty text. `gap` is the blank before the token. */
export type Token = Meaning & Span & { text: string; gap: string };

const NUMBER = /(?:\d+(?:_\d{3})*(?:\.(?![*/^])\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const SIGN = /\*\*|\.[*/^]|\/(?!\/)|[-+*^_,|()[\]{}⟦⟧⌊⌋⌈⌉√∛∜]|\\(?:frac|sqrt)(?![A-Za-z])/y;
const LIBRARY =
  /(?:(?:np|numpy|[mM]ath|torch|jax|jnp|lax|scipy|sp|sympy|sym|tf|tensorflow|cp|cupy|mpmath|special|nn|functional|F)\.)+([A-Za-z][\w.]*)/y;
const WORD = new RegExp(`${LETTER}+`, 'y');
const SUBSCRIPT = new RegExp(
  String.raw`\s?_\s?(?:\{\s?(\w+|${LETTER})\s?\}|(\d+|max|[A-Za-z]{2,}(?<![xyz])(?![A-Za-z(])|${LETTER}))`,
  'y',
);
const INDEX = /\[\s?(?:(?::|\.\.\.),\s?)?(\d+)\s?\]|\((?::,\s?)?(\d+)\)/y;
/** LaTeX allows x^2_1 for x_1^2. */
const POWER_FIRST = /(?<=\p{L})(\^(?:\d|\{[^{}]*\}))(_(?:\d|\{\w+\}))/gu;

const WRITE_OUT = 'Write it out in coordinates, such as x^2 + y^2.';
const ADVICE: [RegExp, string][] = [
  [/^[‖∑∏Σ@]|(?:norm|sum|prod|dot|mean)$/, `works on whole vectors. ${WRITE_OUT}`],
  [/^(?:%|\/\/)/, 'is not supported. Divide with /, and start a comment with #.'],
  [/^(?:[<>≤≥?]|if$|where$)/, 'is not supported. For cases, use max, min or abs.'],
  [/^[=;]/, 'cannot stand here. Give one expression, with at most f(x, y) = before it.'],
];

/** Splits normalised text into tokens. `words` are names to be taken whole. */
export function tokenise(source: Source, words: string[]): Token[] {
  source.rewrite(POWER_FIRST, (_, exponent, subscript) => subscript + exponent);
  const { text } = source;
  const tokens: Token[] = [];
  let at = 0;
  let gap = '';

  function match(pattern: RegExp, from = at) {
    pattern.lastIndex = from;
    return pattern.exec(text);
  }

  function emit(meaning: Meaning, length: number, spelling = text.slice(at, at + length)) {
    tokens.push({ ...meaning, ...source.span(at, at + length), text: spelling, gap });
    at += length;
    gap = '';
  }

  function refuse(found: string, cause: string): never {
    const span = source.span(at, at + found.length);
    const advice = ADVICE.find(([pattern]) => pattern.test(found))?.[1];
    throw new FormulaError(`${source.quote(span)} ${advice ?? cause}`, span);
  }

  function emitFunction(name: string, length: number, kind: 'function' | 'method' = 'function') {
    const signature = FUNCTIONS.get(name.toLowerCase());
    if (!signature) refuse(text.slice(at, at + length), 'is not a known function.');
    emit({ kind, signature }, length, name.toLowerCase());
  }

  function emitName(stem: string) {
    if (/^(?:pi|π)$/i.test(stem)) return emit({ kind: 'constant', tree: PI }, stem.length);
    const after = at + stem.length;
    const found = match(SUBSCRIPT, after) ?? match(/(\d+)/y, after) ?? match(INDEX, after);
    if (found) {
      const joint = (['_', '[', '('] as const).find((sign) => found[0].includes(sign)) ?? '';
      const name: Name = { kind: 'name', stem, subscript: found[1] ?? found[2], joint };
      return emit(name, stem.length + found[0].length);
    }
    if (stem === 'e') return emit({ kind: 'constant', tree: E }, 1);
    const slice = stem === 'x' && match(/x\[[^\]]*\]?/y);
    if (slice) refuse(slice[0], 'needs a plain number as its index, as in x[0].');
    const applied = match(/(?:[fgh]\(\w(?:,\s?\w)*\)|(?:[gG]amma|zeta)(?=\()|Γ(?=\s?\())/y);
    if (applied)
      refuse(applied[0], 'is not a known function. To multiply, put * before the bracket.');
    emit({ kind: 'name', stem }, stem.length);
  }

  const isFunction = (piece: string) => FUNCTIONS.has(piece.toLowerCase());
  const isWord = (piece: string) =>
    isFunction(piece) || GREEK_BY_NAME.has(piece) || words.includes(piece) || /^pi$/i.test(piece);

  /** Splits a run such as `axsin` at the longest known words, and otherwise into letters. */
  function split(run: string) {
    const pieces: string[] = [];
    for (let from = 0; from < run.length;) {
      let length = Math.min(16, run.length - from);
      while (length > 1 && !isWord(run.slice(from, from + length))) length--;
      pieces.push(run.slice(from, (from += length)));
    }
    return pieces;
  }

  function emitRun(run: string) {
    const after = at + run.length;
    const identifier = match(/\w+/y)?.[0];
    if (identifier && isFunction(identifier)) return emitFunction(identifier, identifier.length);
    const based = match(/log(?:2|10)(?=[A-Za-z])/y)?.[0];
    if (based) refuse(based, 'can be read in two ways. Put brackets round the argument.');
    if (!run.endsWith('x') && !isFunction(run) && match(/\[\d+\]/y, after)) return emitName(run);

    // Most words could be split into letters, which would hide a misspelt or unknown name.
    const pieces = split(run);
    const strays = pieces.filter((piece) => /^[a-w]$/i.test(piece) && !isWord(piece)).length;
    const suffix = match(/\d*\s?\(/y, after)?.[0];
    const buried = pieces.slice(0, -1).some(isFunction) && !isFunction(pieces[pieces.length - 1]);
    const numbered = suffix && /^\d/.test(suffix) && pieces.some(isFunction);
    if (suffix && (strays > 1 || buried || numbered)) {
      refuse(identifier ?? run, 'is not a known function. To multiply, put * between the factors.');
    }
    if (strays > 2 || /^(?:if|or|in|tg|lg|Re|Im)$/.test(run)) {
      refuse(run, 'is not a known name. A parameter is one letter, and a product can use *.');
    }
    for (const piece of pieces) {
      if (isFunction(piece)) emitFunction(piece, piece.length);
      else emitName(piece);
    }
  }

  while (at < text.length) {
    let found;
    if (/\s/.test(text[at])) gap = text[at++];
    else if ((found = match(/0x[\da-f]{2,}/iy))) refuse(found[0], 'must be written in decimal.');
    else if ((found = match(NUMBER))) {
      const value = Number(found[0].replaceAll('_', ''));
      if (value === Infinity) refuse(found[0], 'is too large a number.');
      emit({ kind: 'number', tree: number(value) }, found[0].length);
    } else if ((found = match(SIGN))) {
      const spelling = found[0] === '**' ? '^' : found[0].replace(/\.(?!\^)/, '');
      emit({ kind: 'sign' }, found[0].length, spelling);
    } else if ((found = match(LIBRARY))) {
      const tree = LIBRARY_CONSTANTS.get(found[1].toLowerCase());
      if (tree) emit({ kind: 'constant', tree }, found[0].length);
      else emitFunction(found[1], found[0].length);
    } else if ((found = match(/\.(\w+)(?=\()/y))) emitFunction(found[1], found[0].length, 'method');
    else if ((found = match(/\\([A-Za-z]+)/y))) emitFunction(found[1], found[0].length);
    else if ((found = match(WORD))) emitRun(found[0]);
    else refuse(match(/\/\/|./suy)?.[0] ?? text[at], 'has no meaning in a formula.');
  }
  emit({ kind: 'sign' }, 0);
  return tokens;
}

export const nameOf = ({ stem, subscript }: Name) => canonicalName(stem, subscript);
