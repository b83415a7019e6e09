import { readScene } from './read-scene.ts';
import type { Scene } from './scene.ts';

export function openingScene(): Scene {
  return readScene({
    version: 1,
    landscape: { id: 'rosenbrock' },
    start: [-1.6, 1.2],
    stepSize: 2e-4,
    duration: 50,
    runs: ['whiplash', 'whiplash-flow', 'nesterov', 'gradient-descent'].map((method) => ({
      method,
    })),
    view: { lab: { window: [-2.2, 2.4, -1, 3.8] } },
  });
}
