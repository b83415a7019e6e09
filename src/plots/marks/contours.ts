import { interpolateRgb } from 'd3';
import type { Frame, Mark } from '../chart.ts';
import type { Pen } from '../painter.ts';

/** Closed rings, each as x, y pairs. */
type Region = readonly Float64Array[];

interface Terrain {
  window: readonly number[];
  bands: readonly { region: Region }[];
  blank: Region;
}

function outline(region: Region, { x, y }: Frame) {
  return (pen: Pen) => {
    for (const ring of region) {
      let [lastX, lastY] = [x(ring[0]), y(ring[1])];
      pen.moveTo(lastX, lastY);
      for (let i = 2; i < ring.length; i += 2) {
        const [nextX, nextY] = [x(ring[i]), y(ring[i + 1])];
        if (Math.abs(nextX - lastX) + Math.abs(nextY - lastY) < 1.5) continue;
        pen.lineTo((lastX = nextX), (lastY = nextY));
      }
      pen.closePath();
    }
  };
}

/** Level lines, over tints that deepen with height unless `linesOnly`. */
export function contours({ window, bands, blank }: Terrain, linesOnly = false): Mark {
  return (painter, frame) => {
    const [left, right, bottom, top] = window.map((edge, i) => (i < 2 ? frame.x : frame.y)(edge));
    // A map from before a deep zoom would be one vast cell.
    if (!(right - left < 200 * frame.width && bottom - top < 200 * frame.height)) return;
    const tint = interpolateRgb(
      painter.theme.colour('terrain-low'),
      painter.theme.colour('terrain-high'),
    );
    if (!linesOnly)
      painter.fill((pen) => pen.rect(left, top, right - left, bottom - top), { colour: tint(0) });
    bands.forEach(({ region }, index) => {
      const trace = outline(region, frame);
      if (!linesOnly)
        painter.fill(trace, { colour: tint((index + 1) / bands.length), holes: true });
      painter.stroke(trace, { colour: 'terrain-line', width: 0.7 });
    });
    painter.fill(outline(blank, frame), { colour: 'surface', holes: true });
    painter.stroke(outline(blank, frame), { colour: 'surface', width: 3 });
  };
}
