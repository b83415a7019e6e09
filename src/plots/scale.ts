export type Range = readonly [number, number];

/** Maps values to pixels. On a log scale, a value at or below zero lands far off the low end. */
export interface Scale {
  (value: number): number;
  invert(pixel: number): number;
  domain: Range;
  range: Range;
  log: boolean;
}

/** Not d3's scales: these run for every point of every frame, and are several times quicker. */
export function createScale(domain: Range, range: Range, log = false): Scale {
  const [low, high] = log ? domain.map(Math.log) : domain;
  const [start] = range;
  const slope = (range[1] - start) / (high - low);
  const map = log
    ? (value: number) => start + slope * ((value <= 0 ? -1e4 : Math.log(value)) - low)
    : (value: number) => start + slope * (value - low);
  const invert = (pixel: number) => {
    const along = low + (pixel - start) / slope;
    return log ? Math.exp(along) : along;
  };
  return Object.assign(map, { invert, domain, range, log });
}

/** The least and greatest of some values, leaving out those that the axis cannot show. */
export function extent(values: Iterable<number>, log = false): Range | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value) || (log && value <= 0)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return low <= high ? [low, high] : undefined;
}

const LARGEST = 1e300;

/** A range that a scale can use: finite, rising, and positive if it is logarithmic. */
export function drawable([from, to]: Range, log = false): Range {
  let high = Math.max(Math.min(to, LARGEST), -LARGEST);
  let low = Math.min(Math.max(from, -LARGEST), LARGEST);
  if (Number.isNaN(low + high)) [low, high] = [0, 1];
  if (log && high <= 1 / LARGEST) high = 1;
  if (log && low < 1 / LARGEST) low = low > 0 ? 1 / LARGEST : high / 1e4;
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > Math.max(size * (log ? 1e-12 : 1e-15), 1 / LARGEST)) return [low, high];
  return log
    ? [high / 2, high * 2]
    : [low - (size / 10 + 1 / LARGEST) - +!size, high + size / 10 + +!size];
}

/** A domain that holds the values, with a margin as a share of their spread. */
export function domainOf(values: Iterable<number>, log = false, margin = 0.05): Range {
  const [low, high] = drawable(extent(values, log) ?? [0, 1], log);
  if (!log) return [low - margin * (high - low), high + margin * (high - low)];
  const factor = Math.exp(margin * (Math.log(high) - Math.log(low)));
  return [low / factor, high * factor];
}
