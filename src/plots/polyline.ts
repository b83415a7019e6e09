import type { Box, Pen } from './painter.ts';

/** Points nearer than this to the last one drawn, in pixels, add nothing. */
const FINEST = 1;
const SLACK = 8;
const FAR = 1e15;

/**
 * Draws a line through pixel positions. It drops detail finer than a pixel, and cuts at the edge of
 * a box, because a canvas is slow and inexact with points far outside it. NaN breaks the line.
 */
export class Polyline {
  private readonly pen: Pen;
  private readonly low: [number, number];
  private readonly high: [number, number];
  private x = NaN;
  private y = NaN;
  private down = false;

  constructor(pen: Pen, { left, top, width, height }: Box) {
    this.pen = pen;
    this.low = [left - SLACK, top - SLACK];
    this.high = [left + width + SLACK, top + height + SLACK];
  }

  lift(): void {
    this.x = this.y = NaN;
    this.down = false;
  }

  to(towardX: number, towardY: number): void {
    const x = Math.max(-FAR, Math.min(FAR, towardX));
    const y = Math.max(-FAR, Math.min(FAR, towardY));
    const dx = x - this.x;
    const dy = y - this.y;
    if (Math.abs(dx) < FINEST && Math.abs(dy) < FINEST) return;
    const { low, high } = this;
    if (Number.isNaN(dx + dy)) this.down = false;
    else if (this.down && x >= low[0] && x <= high[0] && y >= low[1] && y <= high[1])
      this.pen.lineTo(x, y);
    else this.cut(dx, dy);
    this.x = x;
    this.y = y;
  }

  /** Liang and Barsky's clipping: the share of the segment that lies within both pairs of edges. */
  private cut(dx: number, dy: number): void {
    let enter = 0;
    let leave = 1;
    for (let axis = 0; axis < 2; axis++) {
      const from = axis ? this.y : this.x;
      const change = axis ? dy : dx;
      const atLow = (this.low[axis] - from) / change;
      const atHigh = (this.high[axis] - from) / change;
      enter = Math.max(enter, Math.min(atLow, atHigh));
      leave = Math.min(leave, Math.max(atLow, atHigh));
    }
    const seen = enter <= leave;
    if (seen && !this.down) this.pen.moveTo(this.x + enter * dx, this.y + enter * dy);
    if (seen) this.pen.lineTo(this.x + leave * dx, this.y + leave * dy);
    this.down = seen && leave === 1;
  }
}
