import { Cursor, isOpening } from './cursor.ts';
import { FormulaError, type Span } from './error.ts';
import type { Source } from './source.ts';
import { nameOf, tokenise, type Name, type Token } from './tokens.ts';
import { call, negative, number, over, power, type Leaf, type Operand, type Tree } from './tree.ts';
import { E, FUNCTIONS, PI, type Signature } from './vocabulary.ts';

/** One use of a name. Whether it is a coordinate depends on the whole formula. */
export type Mention = Name & Span & { leaf: Leaf };

const AMBIGUOUS = 'can be read in two ways.';
const ROOT_SIGNS = ['√', '∛', '∜'];
const ENCLOSURES = { '|': 'abs', '⟦': 'abs', '⌊': 'floor', '⌈': 'ceil' } as const;

const joined = (kind: 'sum' | 'product', operands: Operand[]): Tree =>
  operands.length === 1 && !operands[0].inverted ? operands[0].tree : { kind, operands };

const unsigned = (tree: Tree) =>
  tree.kind === 'sum' && tree.operands.length === 1 ? tree.operands[0].tree : tree;

const isNumeral = (tree: Tree) => unsigned(tree).kind === 'number';

function root(input: Tree, degree: Tree) {
  const value = degree.kind === 'number' && degree.value;
  if (value === 2 || value === 3) return call(value === 2 ? 'sqrt' : 'cbrt', input);
  return call('root', input, degree);
}

/** Recursive descent with no backtracking, so the time is linear in the text. */
class Parser extends Cursor {
  readonly mentions: Mention[] = [];
  private lastOfExponent?: Token;

  sum(): Tree {
    const operands: Operand[] = [];
    do operands.push({ inverted: this.signs(), tree: this.product() });
    while (this.sees('+', '-'));
    return joined('sum', operands);
  }

  /** Takes a run of signs, and tells whether it negates. */
  private signs() {
    let negated = false;
    while (this.sees('+', '-')) negated = negated !== (this.take().text === '-');
    return negated;
  }

  private signed(parse: () => Tree) {
    return this.signs() ? negative(parse()) : parse();
  }

  private startsFactor() {
    const { next } = this;
    if (next.kind !== 'sign') return next.kind !== 'method';
    if (next.text === '|') return !this.insideBars;
    return isOpening(next) || this.sees('\\frac', '\\sqrt', ...ROOT_SIGNS);
  }

  private product(): Tree {
    let start = this.next;
    const operands = [{ inverted: false, tree: this.power() }];
    for (;;) {
      const operator = this.accept('*', '/');
      if (operator) {
        if (operator.text === '*') start = this.next;
        operands.push({ inverted: operator.text === '/', tree: this.signed(() => this.power()) });
      } else if (this.startsFactor()) {
        const [above, below] = operands.slice(-2);
        // 1/2 x is a coefficient, but x/2y and 1/2π are often meant as one denominator.
        if (below?.inverted) {
          const coefficient = !above.inverted && isNumeral(above.tree) && isNumeral(below.tree);
          if (!coefficient || (this.next.kind === 'constant' && this.next.tree === PI)) {
            this.refuse(`${AMBIGUOUS} Put brackets round the denominator.`, start, this.next);
          }
        }
        operands.push({ inverted: false, tree: this.adjoiningFactor() });
      } else return joined('product', operands);
    }
  }

  private adjoiningFactor() {
    const { previous, next } = this;
    if (next.kind === 'number' || next.gap === '\n') {
      this.refuse('needs an operator before it, such as +, * or ^.', next);
    }
    const afterNumber = previous.kind === 'number' && previous !== this.lastOfExponent;
    const factor = this.power();
    if (next.text === '(' && next.gap && factor.kind === 'number' && !this.next.text) {
      this.refuse(
        'looks like an equation number. Remove it, or put * before it.',
        next,
        this.previous,
      );
    }
    if (afterNumber && next.text === '\\frac' && factor.kind === 'product') {
      if (factor.operands.every(({ tree }) => isNumeral(tree))) {
        this.refuse(`${AMBIGUOUS} Put + or * before the fraction.`, previous, this.previous);
      }
    }
    return factor;
  }

  private power(inExponentOf?: Token): Tree {
    const start = this.next;
    const base = this.methods(this.primary());
    const operator = this.accept('^', '.^');
    if (!operator) return base;
    // MATLAB groups a chain of powers from the left, and everyone else from the right.
    if (
      inExponentOf &&
      (inExponentOf.text !== '^' || operator.text !== '^' || start.text === '{')
    ) {
      this.refuse(`${AMBIGUOUS} Put brackets round one of the powers.`, inExponentOf, operator);
    }
    const exponent = this.signed(() =>
      isOpening(this.next) && !inExponentOf
        ? this.power(operator)
        : this.nested(() => this.power(operator)),
    );
    const { previous, next } = this;
    this.lastOfExponent = previous;
    // x^2y is x²y to everyone, but e^2x and a^xy are often meant as one exponent.
    const runsOn = previous.kind !== 'sign' && !next.gap && /name|constant/.test(next.kind);
    const startsAnother = next.kind === 'constant' && next.tree === E;
    if (
      runsOn &&
      !startsAnother &&
      (base === E || base.kind === 'number' || !isNumeral(exponent))
    ) {
      this.refuse(`${AMBIGUOUS} Put brackets round the exponent.`, start, next);
    }
    return power(base, exponent);
  }

  /** Calls in the manner of `x.abs().pow(3)`. */
  private methods(receiver: Tree): Tree {
    const token = this.next;
    if (token.kind !== 'method') return receiver;
    this.take();
    const inputs = this.bracketed(() => (this.sees(')') ? [] : this.list()));
    const result = this.apply(token, token.signature, [receiver, ...inputs]);
    return this.nested(() => this.methods(result));
  }

  private primary(): Tree {
    const token = this.next;
    if (isOpening(token)) return this.group();
    if (token.kind === 'method' || (token.kind === 'sign' && !this.startsFactor())) {
      this.refuseNext();
    }
    this.take();
    if (token.kind === 'number' || token.kind === 'constant') return token.tree;
    if (token.kind === 'function') return this.application(token, token.signature);
    if (token.kind === 'name') {
      const leaf: Leaf = { kind: 'name', name: nameOf(token) };
      this.mentions.push({ ...token, leaf });
      return leaf;
    }
    if (token.text === '\\frac') return over(this.latexArgument(), this.latexArgument());
    if (token.text === '\\sqrt') {
      const degree = this.sees('[') ? this.group() : number(2);
      return root(this.latexArgument(), degree);
    }
    const degree = number(2 + ROOT_SIGNS.indexOf(token.text));
    if (isOpening(this.next)) return root(this.group(), degree);
    const input = this.nested(() => this.power());
    if (!this.next.gap && /name|constant/.test(this.next.kind)) {
      this.refuse(`${AMBIGUOUS} Put brackets round what is under the root.`, token, this.next);
    }
    return root(input, degree);
  }

  private group(): Tree {
    const opening = this.next;
    const inner = this.bracketed(() => this.sum());
    const name = ENCLOSURES[opening.text as keyof typeof ENCLOSURES];
    if (name === 'abs' && inner.kind === 'call' && inner.name === 'abs') {
      const advice = 'looks like a norm. Write it out, such as sqrt(x^2 + y^2).';
      this.refuse(advice, opening, this.previous);
    }
    return name ? call(name, inner) : inner;
  }

  private atom() {
    return isOpening(this.next) ? this.group() : this.nested(() => this.primary());
  }

  private latexArgument() {
    return this.takeDigit() ?? this.atom();
  }

  private list() {
    const inputs = [this.sum()];
    while (this.accept(',')) inputs.push(this.sum());
    return inputs;
  }

  private application(token: Token, signature: Signature): Tree {
    const base = token.text === 'log' && this.accept('_') ? this.atom() : undefined;
    const exponent = this.accept('^') && this.signed(() => this.atom());
    let inputs;
    if (!this.sees('(', '[', '{')) inputs = [this.nested(() => this.bareArgument(token))];
    else if (signature.most < Infinity) inputs = this.bracketed(() => this.list());
    else inputs = this.bracketed(() => this.listOrArray());

    const result = this.apply(token, signature, base ? [...inputs, base] : inputs);
    if (!exponent) return result;
    const size = unsigned(exponent);
    if (size === exponent) return power(result, exponent);
    const inverse = /^(?:sin|cos|tan)h?$/.test(token.text) && FUNCTIONS.get(`a${token.text}`);
    if (inverse && size.kind === 'number' && size.value === 1) return inverse.build(...inputs);
    this.refuse(`${AMBIGUOUS} Put the power after the argument.`, token, this.previous);
  }

  /** Both `max(x, y)` and `max([x, y])`. */
  private listOrArray() {
    return this.sees('[') ? this.bracketed(() => this.list()) : this.list();
  }

  /** The argument in `sin 2πx cos y` runs up to the next function or operator. */
  private bareArgument(owner: Token): Tree {
    const first = this.mentions.length;
    const hasVariable = () => this.mentions.slice(first).some(({ stem }) => /^[xyzt]$/i.test(stem));
    const refuse = () =>
      this.refuse(`${AMBIGUOUS} Put brackets round the argument.`, owner, this.next);
    const enclosed = isOpening(this.next);
    const operands = [{ inverted: false, tree: this.signed(() => this.power()) }];
    if (enclosed) return operands[0].tree;
    while (this.startsFactor() && this.next.kind !== 'function') {
      if ((this.next.gap || this.next.kind === 'sign') && hasVariable()) refuse();
      operands.push({ inverted: false, tree: this.adjoiningFactor() });
    }
    if (this.sees('*', '/') && !this.next.gap && (this.sees('/') || !hasVariable())) refuse();
    return joined('product', operands);
  }

  private apply(token: Token, { least, most, build }: Signature, inputs: Tree[]) {
    if (inputs.length < least || inputs.length > most) {
      const count = least === most ? least : `${least} or ${most < Infinity ? most : 'more'}`;
      this.refuse(`takes ${count} argument${most > 1 ? 's' : ''}, not ${inputs.length}.`, token);
    }
    return build(...inputs);
  }
}

export function parse(source: Source, words: string[]) {
  if (!source.text) {
    throw new FormulaError('The formula is empty.', source.span(0, 0));
  }
  const parser = new Parser(source, tokenise(source, words));
  const tree = parser.sum();
  if (parser.next.text) parser.refuseNext();
  return { tree, mentions: parser.mentions };
}
