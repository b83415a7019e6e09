import { create } from 'zustand';
import { InputError } from '../engine/input-error.ts';
import { clamp } from '../engine/vector.ts';
import type { Tour } from '../scene/tour.ts';
import { openScene } from './scene.ts';

/** The tour that is being shown, if any. */
export const useTour = create<{ tour?: Tour; index: number }>(() => ({ index: 0 }));

export function showTour(tour: Tour, wanted = 0): void {
  if (tour.steps.length === 0) throw new InputError('This tour has no steps.');
  const index = clamp(wanted, 0, tour.steps.length - 1);
  useTour.setState({ tour, index });
  openScene(tour.steps[index].scene);
}

export function moveInTour(by: number): void {
  const { tour, index } = useTour.getState();
  if (tour?.steps[index + by]) showTour(tour, index + by);
}

export function leaveTour(): void {
  useTour.setState({ tour: undefined, index: 0 });
}
