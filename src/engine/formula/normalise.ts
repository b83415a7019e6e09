import { Source } from './source.ts';
import { FUNCTIONS, GREEK_BY_NAME } from './vocabulary.ts';

const commands = (names: string, symbol: string) =>
  names.split(' ').map((name): [string, string] => [name, symbol]);

const COMMANDS = new Map([
  ...commands('cdot cdotp times ast', '*'),
  ...commands('div', '/'),
  ...commands('vert mid', '|'),
  ...commands('lvert', '⟦'),
  ...commands('rvert', '⟧'),
  ...commands('lfloor', '⌊'),
  ...commands('rfloor', '⌋'),
  ...commands('lceil', '⌈'),
  ...commands('rceil', '⌉'),
  ...commands('lbrace', ' ('),
  ...commands('rbrace', ')'),
  ...commands('lbrack', ' ['),
  ...commands('rbrack', ']'),
  ...commands('Vert lVert rVert', '‖'),
  ...commands('coloneqq triangleq equiv', '='),
  ...commands('mapsto', '=>'),
  ...commands('colon', ':'),
  ...commands('ell', ' l'),
  ...commands('dfrac tfrac cfrac nicefrac sfrac', '\\frac'),
  ...commands('quad qquad enspace thinspace displaystyle textstyle nonumber notag rm bf it', ' '),
]);

const SYMBOLS: [RegExp, string][] = [
  [/[‐-―−]/g, '-'],
  [/[·⋅∙•×✕∗\u2062]/g, '*'],
  [/[÷⁄∕]/g, '/'],
  [/[ˆ∧]/g, '^'],
  [/∣/g, '|'],
  [/[≔≡≜]/g, '='],
  [/↦/g, '=>'],
  [/\u2063/g, ','],
  [/\u2064/g, '+'],
  [/[\u00ad\u200b-\u200f\u2060\ufeff]/g, ''],
  [/\u2061/g, ' '],
];

const plain = (text: string) => text.normalize('NFKC');

function normaliseUnicode(source: Source) {
  // Unicode has one level of superscripts, so e⁻ˣ² stands for e^(−x²).
  source.rewrite(
    /[²³¹⁰ⁱ⁴-ⁿʰ-ʸˡ-ˣᵃ-ᵡᶜᶠᶻ]+/g,
    (run) => `^{${plain(run).replace(/(?<=\p{L})\d/gu, '^$&')}}`,
  );
  source.rewrite(/[₀-ₜᵢ-ᵪ]+/g, (run) => `_{${plain(run)}}`);
  source.rewrite(/[¼-¾⅐-⅞]/g, (glyph) => `\\frac{${plain(glyph).replace('⁄', '}{')}}`);
  // Of the signs, only full-width ones are folded: NFKC would also turn ② or ™ into mathematics.
  source.rewrite(/(?![ˆªº])[\p{L}\p{Nd}！-～]/gu, plain);
  for (const [pattern, symbol] of SYMBOLS) source.rewrite(pattern, symbol);
}

/** `%` and `//` are also remainder and floor division, so only clear remarks count as comments. */
function isRemark(remark: string) {
  const word = /^[%/\s]*([A-Za-z]{3,})(?![\w(]|\.\w)/.exec(remark)?.[1];
  if (!word) return !/[^%/\s]/.test(remark) || /^[%/\s]+[a-z]{2,} [a-z]{2}/i.test(remark);
  return !FUNCTIONS.has(word.toLowerCase()) && !GREEK_BY_NAME.has(word);
}

function removeComments(source: Source) {
  source.rewrite(/\r\n?|[\u2028\u2029]/g, '\n');
  source.rewrite(/"""[^]*?"""|'''[^]*?'''|\/\*[^]*?\*\/|#.*|^```.*|`/gm, ' ');
  source.rewrite(/(?:%|\/\/)(?<=(?:^|;)[ \t]*(?:%|\/\/)).*/gm, ' ');
  source.rewrite(/(?:%|\/\/).*/g, (remark) => (isRemark(remark) ? ' ' : remark));
  source.rewrite(/^[ \t]*(?:import |from [\w.]+ import |@[\w.]+$).*/gm, ' ');
  source.rewrite(/(?:(?<!\\)\\|\.\.\.)[ \t]*\n/g, ' ');
}

function normaliseLatex(source: Source) {
  source.rewrite(/\\\\(?:\[\d+\w\w\])?|\\[,;:! ()[\]]|[$~]|(?<!&)&(?!&)/g, ' ');
  source.rewrite(
    /\\(?:begin|end)\{(?:equation|align|gather|multline|split|eqnarray)\w*\*?\}/g,
    ' ',
  );
  source.rewrite(/\\(?:begin|end)\{(?:display)?math\}|\\(?:label|tag|hspace)\*?\{[^{}]*\}/g, ' ');
  source.rewrite(/\\(?:left|[bB]igg?l)\s*(?:\||\\l?vert)/g, '⟦');
  source.rewrite(/\\(?:right|[bB]igg?r)\s*(?:\||\\r?vert)/g, '⟧');
  source.rewrite(/\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])\.?/g, ' ');
  source.rewrite(/\\[{}|]/g, (escaped) => ({ '{': ' (', '}': ')' })[escaped[1]] ?? '‖');
  source.rewrite(
    /\\(?:var|up(?=pi))?([A-Za-z]+)/g,
    (command, name) => GREEK_BY_NAME.get(name) ?? COMMANDS.get(name) ?? command,
  );
  source.rewrite(
    /\\(?:math(?:rm|it|bf|sf|cal|op)|text(?:rm|it)?|operatorname\*?|boldsymbol|bm|vec)\s*(?:\{([^{}]*)\}|(?<=\s)(\w))/g,
    (_, group, letter) => ` ${group ?? letter} `,
  );
  source.rewrite(/\\(?:frac|sqrt)\s+[A-Za-z]/g, (all) => `${all.slice(0, 5)}{${all.at(-1)}}`);
  source.rewrite(/\{\s*(\p{L})\s*\}(?=_)/gu, (_, letter) => ` ${letter}`);
}

/** Brings every notation to one alphabet, with no comments and no two blanks in a row. */
export function normalise(text: string): Source {
  const source = new Source(text);
  normaliseUnicode(source);
  removeComments(source);
  // A line break ends a statement in code, but is only a space in LaTeX.
  if (/\\[A-Za-z[]|\$/.test(source.text)) source.rewrite(/\n/g, ' ');
  normaliseLatex(source);
  source.rewrite(/\s+/g, (blank) => (blank.includes('\n') ? '\n' : ' '));
  source.rewrite(/^\s|[\s.,;]+$/g, '');
  return source;
}
