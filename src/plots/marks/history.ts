import type { Channel } from '../../engine/channels.ts';
import { firstOf, highOf, lowOf, type Series } from '../../engine/trace/trace.ts';
import type { Mark, Point } from '../chart.ts';
import { contains } from '../frame.ts';
import { Polyline } from '../polyline.ts';
import { LINE_WIDTH, type LineStyle } from './lines.ts';
import { markerShares, paintMarkers } from './markers.ts';

/** One channel of a series against a clock. */
export interface History {
  series: Series;
  channel: Channel;
  /** The buckets to draw, both included. */
  buckets: readonly [first: number, last: number];
  positionOf(bucket: number): number;
  /** From the channel's value to the plotted one. It must never fall. */
  shown(value: number): number;
}

/** With this many pixels to a step, each step gets a dot. */
const DOTTED_FROM = 7;

/** Draws the extremes of each pixel column, so that a one-step spike shows at any zoom. */
export function history(
  { series, channel, buckets, positionOf, shown }: History,
  style: LineStyle,
): Mark {
  return (painter, frame) => {
    const [first, last] = buckets;
    const heightOf = (value: number) => frame.y(shown(value));
    const columns: Point[] = [];

    painter.stroke(
      (pen) => {
        const polyline = new Polyline(pen, frame);
        for (let bucket = first; bucket <= last;) {
          const x = frame.x(positionOf(bucket));
          const columnEnd = frame.x.invert(Math.floor(x) + 1);
          const opening = firstOf(series, bucket, channel);
          let [low, high] = [Infinity, -Infinity];
          do {
            const least = lowOf(series, bucket, channel);
            const most = highOf(series, bucket, channel);
            if (least < low) low = least;
            if (most > high) high = most;
          } while (++bucket <= last && positionOf(bucket) < columnEnd);

          // A log axis has no place for position 0.
          if (low > high || (frame.x.log && positionOf(bucket - 1) <= 0)) {
            polyline.lift();
            continue;
          }
          const rising = opening - low <= high - opening;
          const y = heightOf(rising ? low : high);
          polyline.to(x, y);
          if (high > low) polyline.to(x, heightOf(rising ? high : low));
          if (contains(frame, x, y, 1)) columns.push([x, y]);
        }
      },
      { width: LINE_WIDTH, ...style },
    );

    const everyStep =
      last < series.exact && (last - first) * DOTTED_FROM < frame.width && !frame.x.log;
    if (everyStep) paintMarkers(painter, columns, { ...style, radius: 2.4 });
    else if (style.shape !== undefined && columns.length > 0) {
      const [from, to] = [columns[0][0], columns[columns.length - 1][0]];
      const places = markerShares(style.shape).map((share) => from + share * (to - from));
      const marked = places.flatMap((place) => {
        const column = columns.find(([x]) => x >= place);
        return column ? [column] : [];
      });
      paintMarkers(painter, marked, { ...style, radius: 3 });
    }
  };
}
