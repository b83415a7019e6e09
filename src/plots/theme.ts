/** A token's name without its dashes, such as `ink` or `run-2`, or else any CSS colour. */
export type Colour = string;

/** The page's design tokens, as canvas and SVG need them. */
export interface Theme {
  colour(name: Colour): string;
  font: string;
  fontSize: number;
  /** Multiplies every line width, marker and type size. */
  scale: number;
}

export function readTheme(): Theme {
  const style = getComputedStyle(document.documentElement);
  const token = (name: string) => style.getPropertyValue(`--${name}`).trim();
  const colours = new Map<string, string>();
  return {
    colour(name) {
      const colour = colours.get(name) ?? (token(name) || name);
      colours.set(name, colour);
      return colour;
    },
    font: token('font'),
    fontSize: parseFloat(token('plot-type')),
    scale: parseFloat(token('plot-scale')),
  };
}

export const runColour = (index: number): Colour => `run-${index}`;
