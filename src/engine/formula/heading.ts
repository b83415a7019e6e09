import { FormulaError } from './error.ts';
import type { Source } from './source.ts';
import { canonicalName, LETTER } from './vocabulary.ts';

const NAME = String.raw`\p{L}[\p{L}\d_]*(?:\s?\{[^{}]*\})?`;
const LIST = String.raw`\((?<list>[^()]*)\)`;
const TYPE = String.raw`(?:\s?:\s?\w+)?`;

/** What may stand before the expression, and what then closes the text. */
const HEADINGS = (
  [
    [String.raw`def\s\w+\s?${LIST}\s?(?:->[^:]*)?:`],
    [String.raw`function\s\w+\s?=\s?\w+\s?${LIST}`, /[\s;]+end$/g],
    [String.raw`function\b\s?\w*\s?${LIST}${TYPE}\s?\{`, /[\s;]*\}$/g],
    [String.raw`\{(?=\s?(?:return|const|let)\b)`, /[\s;]*\}$/g],
    [String.raw`(?:export|const|let|var|return)\b`],
    [String.raw`lambda\s(?<list>[^:()]*):`],
    [String.raw`@\s?${LIST}`],
    [String.raw`(?:${NAME}\s?:\s?)?${LIST}${TYPE}\s?[=-]>`],
    [String.raw`(?:${NAME}\s?:\s?)?(?<list>${NAME})\s?[=-]>`],
    [String.raw`[[(]?(?<list>\w+(?:\s?,\s?\w+)+)[\])]?\s?=\s?\w+[;\n]`],
    [String.raw`(?<list>\w+, ?\w+) ?= ?(?<vector>\w+)\[0\], ?\k<vector>\[1\][;\n]`],
    [String.raw`${NAME}\s?(?:${LIST}\s?)?:?=(?![=>])`],
  ] satisfies [string, RegExp?][]
).map(([opening, closing]) => ({ opening: new RegExp(`^${opening}\\s?`, 'gu'), closing }));

const ARGUMENT = new RegExp(`^(${LETTER}+)_?(\\w*)$`);

function argumentNames(list: string) {
  // In f(x, y; a) the parameters follow the semicolon.
  const entries = list.split(';')[0].split(',');
  return entries.flatMap((entry) => {
    const match = ARGUMENT.exec(entry.replace(/:.*|[\s{}[\]]/g, ''));
    return match ? [canonicalName(match[1], match[2])] : [];
  });
}

/** Removes a left-hand side or a function's wrapping, and returns the arguments that it names. */
export function removeHeading(source: Source): string[] {
  let declared: string[] = [];
  // Bounded, because each pass copies the text. Real wrappings have at most six parts.
  for (let pass = 0; pass < 8; pass++) {
    const heading = HEADINGS.find(({ opening }) => source.text.search(opening) === 0);
    if (!heading) break;
    const [match] = source.text.matchAll(heading.opening);
    const list = match.groups?.list;
    if (list?.includes('=')) {
      const at = source.text.indexOf(list) + list.indexOf('=');
      throw new FormulaError(
        'Leave out default values: each parameter gets a slider.',
        source.span(at, at + 1),
      );
    }
    if (list) declared = argumentNames(list);
    source.rewrite(heading.opening, '');
    if (heading.closing) source.rewrite(heading.closing, '');
  }
  return declared;
}
