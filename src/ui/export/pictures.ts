import { canvasPainter } from '../../plots/canvas-painter.ts';
import { paintSheet, type Sheet } from '../../plots/sheet.ts';
import { paintSvg } from '../../plots/svg-painter.ts';
import { readTheme } from '../../plots/theme.ts';

/** About 380 dots an inch, at the size that it has on screen. */
const DENSITY = 4;

/** Phones refuse larger canvases. */
const MOST_PIXELS = 16e6;

export function svgOf(sheet: Sheet): Blob {
  return new Blob([paintSvg(sheet, readTheme(), (painter) => paintSheet(painter, sheet))], {
    type: 'image/svg+xml',
  });
}

export async function pngOf(sheet: Sheet): Promise<Blob> {
  const canvas = document.createElement('canvas');
  const density = Math.min(DENSITY, Math.sqrt(MOST_PIXELS / (sheet.width * sheet.height)));
  paintSheet(canvasPainter(canvas, sheet, readTheme(), density), sheet);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new Error('This browser could not make a picture that large.');
  return blob;
}
