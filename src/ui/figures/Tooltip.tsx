import { useLayoutEffect, useRef } from 'react';
import type { Point, Readout } from '../../plots/chart.ts';
import { Swatch } from '../controls/Swatch.tsx';

export interface Pointed {
  /** In the window's pixels. */
  at: Point;
  readout?: Readout;
  byKeyboard?: boolean;
}

const GAP = 14;

/** Exact values beside the pointer, on whichever side has room. */
export function Tooltip({ at: [x, y], readout, byKeyboard }: Pointed) {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!box.current) return;
    const { offsetWidth: width, offsetHeight: height, style } = box.current;
    const place = (at: number, size: number, room: number) =>
      at + GAP + size < room ? at + GAP : Math.max(at - GAP - size, 0);
    style.translate = `${place(x, width, innerWidth)}px ${place(y, height, innerHeight)}px`;
  });

  return (
    <>
      {byKeyboard && <div className="cursor" style={{ translate: `${x}px ${y}px` }} />}
      {readout && (
        <div
          ref={box}
          className="tooltip"
          role={byKeyboard ? 'status' : 'tooltip'}
          aria-label="Values"
        >
          <strong>{readout.title}</strong>
          {readout.rows.map(({ label, value, colour, shape }, index) => (
            <div key={index}>
              {colour && <Swatch colour={colour} shape={shape} />}
              <span>{label}</span>
              <span>{value}</span>
            </div>
          ))}
        </div>
      )}
    </>
  );
}
