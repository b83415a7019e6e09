import { readTour, type Tour } from '../../scene/tour.ts';
import { PAPERS } from '../papers.ts';
import { tour } from '../scenes.ts';
import { CONVEX_FIGURES } from './convex.ts';
import { ENVELOPE_FIGURES } from './envelopes.ts';
import type { GalleryFigure } from './figure.ts';
import { PHASE_FIGURES } from './phase.ts';
import { ROSENBROCK_FIGURES } from './rosenbrock.ts';

export const FIGURES = [
  ...ROSENBROCK_FIGURES,
  ...CONVEX_FIGURES,
  ...ENVELOPE_FIGURES,
  ...PHASE_FIGURES,
].sort((a, b) => a.number - b.number);

/** A figure is shown as a tour of its panels, under its citation. */
export function tourOf({ paper, number, title, panels }: GalleryFigure): Tour {
  const steps = panels.map(({ name, caption, scene }) => ({
    title: `Figure ${number}. ${title}${name ? `: ${name}` : ''}`,
    note: caption,
    scene,
  }));
  return readTour(tour(PAPERS[paper], steps));
}
