import type { Options } from '../../engine/options.ts';

export const TUNE_VIEW = {} as const satisfies Options;
