import type { FieldMap } from '../../analysis/phase/field.ts';
import type { Frame, Mark, Point } from '../../plots/chart.ts';
import { contains } from '../../plots/frame.ts';
import { line, polygon } from '../../plots/marks/lines.ts';
import type { Pen, Stroke } from '../../plots/painter.ts';

/** The colours that mean the same in every panel. */
export const SCHEME = 'run-0';
export const FLOW = 'run-2';
export const FLAT = 'run-1';

export function levelLines({ levels }: FieldMap): Mark[] {
  const style = { colour: 'terrain-line', width: 0.9 };
  return levels.flatMap(({ q, p }) => [p, p.map((up) => -up)].map((half) => line(q, half, style)));
}

/** The two barbs of an arrowhead at a pixel, pointing along an angle. */
function barbs(pen: Pen, [x, y]: Point, angle: number, size: number): void {
  pen.moveTo(x - size * Math.cos(angle - 0.5), y - size * Math.sin(angle - 0.5));
  pen.lineTo(x, y);
  pen.lineTo(x - size * Math.cos(angle + 0.5), y - size * Math.sin(angle + 0.5));
}

/** The direction on screen of a vector in the data's units. */
function angleOf([dq, dp]: Point, { x, y, width, height }: Frame): number {
  return Math.atan2(
    (-dp * height) / (y.domain[1] - y.domain[0]),
    (dq * width) / (x.domain[1] - x.domain[0]),
  );
}

/** Arrows of one length: they show the flow's direction, and not its speed. */
export function fieldArrows({ arrows }: FieldMap): Mark {
  return (painter, frame) =>
    painter.stroke(
      (pen) => {
        const half = 6.5 * painter.theme.scale;
        for (const { at, velocity } of arrows) {
          const [x, y, angle] = [frame.x(at[0]), frame.y(at[1]), angleOf(velocity, frame)];
          if (!velocity.some(Boolean) || Number.isNaN(angle) || !contains(frame, x, y)) continue;
          const [dx, dy] = [half * Math.cos(angle), half * Math.sin(angle)];
          pen.moveTo(x - dx, y - dy);
          pen.lineTo(x + dx, y + dy);
          barbs(pen, [x + dx, y + dy], angle, 0.65 * half);
        }
      },
      { colour: 'muted', opacity: 0.45 },
    );
}

/** An arrowhead on a ring, which shows the way round it runs. */
export function heading(q: Float64Array, p: Float64Array, style: Stroke): Mark {
  const i = q.length >> 2;
  return (painter, frame) => {
    const at: Point = [frame.x(q[i]), frame.y(p[i])];
    const angle = angleOf([q[i + 1] - q[i], p[i + 1] - p[i]], frame);
    if (!contains(frame, ...at) || Number.isNaN(angle)) return;
    painter.stroke((pen) => barbs(pen, at, angle, 9 * painter.theme.scale), style);
  };
}

export function crosses(points: readonly Point[], size: number): Mark {
  return (painter, frame) =>
    painter.stroke(
      (pen) => {
        const arm = size * painter.theme.scale;
        for (const [q, p] of points) {
          const [x, y] = [frame.x(q), frame.y(p)];
          if (!contains(frame, x, y)) continue;
          for (const tilt of [-arm, arm]) {
            pen.moveTo(x - arm, y - tilt);
            pen.lineTo(x + arm, y + tilt);
          }
        }
      },
      { colour: FLAT, width: 1.4 },
    );
}

/** The strip of the plane where x + βy lies in the flat stretch. */
export function flatStrip([from, to]: readonly [number, number], beta: number): Mark {
  return (painter, frame) => {
    const [low, high] = frame.y.domain;
    const xs = [from - beta * low, to - beta * low, to - beta * high, from - beta * high];
    polygon(xs, [low, low, high, high], { colour: FLAT, opacity: 0.09 })(painter, frame);
  };
}
