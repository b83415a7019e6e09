import type { Scene } from '../../scene/scene.ts';

/** Whether two scenes differ in their view at most. */
export function sameRuns(a: Scene, b: Scene): boolean {
  return JSON.stringify({ ...a, view: null }) === JSON.stringify({ ...b, view: null });
}
