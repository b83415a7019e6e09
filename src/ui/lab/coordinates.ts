import type { Scene } from '../../scene/scene.ts';

const LOWERED = '₀₁₂₃₄₅₆₇₈₉';

/** x and y in the plane, and x₁, x₂, … in more dimensions. `dotted` gives the velocity's name. */
export function coordinateName(index: number, dimension: number, dotted = false): string {
  if (dimension <= 2) return (dotted ? 'ẋẏ' : 'xy')[index];
  return (
    (dotted ? 'ẋ' : 'x') + [...String(index + 1)].map((digit) => LOWERED[Number(digit)]).join('')
  );
}

/** The names of the coordinates on show. */
export function axisNames({ start, view }: Scene, dotted = false): string[] {
  return view.lab.axes
    .slice(0, start.length)
    .map((axis) => coordinateName(axis, start.length, dotted));
}
