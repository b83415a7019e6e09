import type { Options } from '../../engine/options.ts';

export const PHASE_VIEW = {} as const satisfies Options;
