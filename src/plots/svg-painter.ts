import { pathRound } from 'd3';
import { spansOf } from './lettering.ts';
import type { Box, Painter, Pen } from './painter.ts';
import type { Theme } from './theme.ts';

type Attributes = Record<string, string | number | false | undefined>;

const NAMESPACE = 'http://www.w3.org/2000/svg';

function element(name: string, attributes: Attributes, parent?: Element): Element {
  const created = document.createElementNS(NAMESPACE, name);
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) continue;
    created.setAttribute(key, String(typeof value === 'number' ? Number(value.toFixed(2)) : value));
  }
  parent?.append(created);
  return created;
}

const placed = ({ left, top, width, height }: Box) => ({ x: left, y: top, width, height });

/** XML has no way to write most control characters. */
const printable = (text: string) => text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');

/** Builds the SVG through the DOM, so that users' text can only ever be text. */
export function paintSvg(
  { width, height }: { width: number; height: number },
  theme: Theme,
  draw: (painter: Painter) => void,
): string {
  const root = element('svg', {
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    'font-family': theme.font,
  });
  let parent = root;
  let clips = 0;

  function addPath(trace: (pen: Pen) => void, attributes: Attributes): void {
    const path = pathRound(2);
    trace(path);
    if (String(path)) element('path', { d: String(path), ...attributes }, parent);
  }

  draw({
    theme,
    stroke: (trace, { colour, opacity, width = 1, dash }) =>
      addPath(trace, {
        fill: 'none',
        stroke: theme.colour(colour),
        'stroke-width': width * theme.scale,
        'stroke-linejoin': 'round',
        'stroke-dasharray': dash?.map((length) => length * theme.scale).join(' '),
        opacity,
      }),
    fill: (trace, { colour, opacity, holes }) =>
      addPath(trace, { fill: theme.colour(colour), 'fill-rule': holes && 'evenodd', opacity }),
    bars: (boxes, { colour, opacity }) =>
      addPath(
        (pen) =>
          boxes.forEach(({ left, top, width, height }) => pen.rect(left, top, width, height)),
        {
          fill: theme.colour(colour),
          opacity,
        },
      ),
    text(text, x, y, style = {}) {
      const line = element(
        'text',
        {
          transform: `translate(${x.toFixed(2)} ${y.toFixed(2)})${style.upright ? ' rotate(-90)' : ''}`,
          'text-anchor': { left: 'start', center: 'middle', right: 'end' }[style.align ?? 'left'],
          'font-weight': style.bold && 600,
          fill: theme.colour(style.colour ?? 'ink'),
          ...(style.halo && {
            stroke: theme.colour('surface'),
            'stroke-width': 3,
            'paint-order': 'stroke',
          }),
        },
        parent,
      );
      let drop = 0;
      for (const span of spansOf(text, style, theme).filter((piece) => piece.text)) {
        element('tspan', { 'font-size': span.size, dy: span.drop - drop }, line).textContent =
          printable(span.text);
        drop = span.drop;
      }
    },
    image(source, box) {
      const looks = { preserveAspectRatio: 'none', style: 'image-rendering:pixelated' };
      element('image', { ...placed(box), ...looks, href: source.toDataURL() }, parent);
    },
    clip(box, drawInside) {
      const id = `clip${clips++}`;
      const outer = parent;
      element('rect', placed(box), element('clipPath', { id }, outer));
      parent = element('g', { 'clip-path': `url(#${id})` }, outer);
      drawInside();
      parent = outer;
    },
  });
  return new XMLSerializer().serializeToString(root);
}
