import type { Motion } from './motion.ts';
import type { Objective } from './objective.ts';
import type { Options, OptionValues } from './options.ts';

export interface MethodDescription {
  id: string;
  name: string;
  /** LaTeX lines, for the given options. */
  equation(values: OptionValues): string[];
  /** One plain sentence on what it does. */
  summary: string;
  /** Its own options, beside those that its kind shares. */
  ownOptions: Options;
}

/** A discrete method or a flow. */
export interface Method extends MethodDescription {
  kind: 'discrete' | 'flow';
  options: Options;
  /** Whether its `steps` counts one batch of many. */
  batched?: boolean;
  startsAtRest?: boolean;
  /** The most steps that it may take with these options. */
  plannedSteps(values: OptionValues): number;
  create(objective: Objective, start: ArrayLike<number>, values: OptionValues): Motion;
}
