import { closingTheLoop } from './closing-the-loop.ts';
import { lookAhead } from './look-ahead.ts';
import { momentum } from './momentum.ts';
import { narrowValley } from './narrow-valley.ts';
import { saddles } from './saddles.ts';
import { stepSize } from './step-size.ts';

export const LESSONS = [stepSize, narrowValley, momentum, lookAhead, closingTheLoop, saddles];
