import { BLOCK, createRows } from '../channels.ts';
import type { Runner } from '../runner.ts';
import { Buckets } from './buckets.ts';
import { GrowingArray } from './growing-array.ts';
import type { Trace } from './trace.ts';

const EXACT_STEPS = 2 ** 13;
const BUCKETS_AN_OCTAVE = 2 ** 10;

/** Buckets widen with the step, so a log axis is as well filled early as late. */
function bucketWidth(step: number): number {
  return step < EXACT_STEPS ? 1 : (1 << (31 - Math.clz32(step))) / BUCKETS_AN_OCTAVE;
}

/** Records a run into a trace whose size grows with the logarithm of its length. */
export class Recorder {
  readonly runner: Runner;
  private readonly rows = createRows();
  private readonly buckets = new Buckets(bucketWidth);
  private readonly states = new GrowingArray();
  private readonly stateSteps = new GrowingArray();
  private readonly bucketsACheckpoint: number;

  constructor(runner: Runner) {
    this.runner = runner;
    this.bucketsACheckpoint = runner.motion.body.state.length <= 100 ? 4 : 64;
    this.saveState();
  }

  /** Records for about a millisecond at most. */
  advance(): void {
    const { runner, rows } = this;
    for (let blocks = runner.blocksInABreath; blocks > 0 && !runner.status; blocks--) {
      const count = runner.advance(Infinity, rows);
      const { step } = runner;
      this.buckets.add(rows, count, step);
      const spacing = Math.max(BLOCK, this.bucketsACheckpoint * bucketWidth(step));
      if (step > 0 && step % spacing === 0 && !runner.status) this.saveState();
    }
  }

  trace(): Trace {
    const { runner } = this;
    return {
      ...this.buckets.series(),
      discrete: runner.motion.discrete,
      tick: runner.motion.tick,
      states: this.states.copy(),
      stateSteps: this.stateSteps.copy(),
      outcome: runner.outcome(),
      complete: runner.status !== undefined,
    };
  }

  private saveState(): void {
    this.states.append(this.runner.motion.body.state);
    this.stateSteps.append([this.runner.step]);
  }
}
