import { runColour } from '../../plots/theme.ts';
import type { Run } from '../../scene/scene.ts';

/** How a run looks in every plot, legend and table. */
export function styleOf({ colour }: Pick<Run, 'colour'>) {
  return { colour: runColour(colour), shape: colour };
}
