import type { Options } from '../../engine/options.ts';

export const ANALYSE_VIEW = {} as const satisfies Options;
