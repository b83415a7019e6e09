import type { System } from './integrator.ts';

/** Row j weighs the stages before stage j + 1. Its sum is that stage's share of the step. */
export type Tableau = readonly (readonly number[])[];

/** The stages of an explicit Runge–Kutta step from the system's point. */
export class Stages {
  /** Where the step starts, and its length. */
  t = 0;
  h = 0;
  /** Each stage's ẋ and ẍ. */
  readonly velocities: Float64Array[];
  readonly accelerations: Float64Array[];
  /** The position of the newest stage. */
  readonly x: Float64Array;
  private readonly system: System;
  private readonly rows: Float64Array[];
  private readonly nodes: Float64Array;
  private readonly phase;

  constructor(system: System, tableau: Tableau) {
    const n = system.body.x.length;
    const count = tableau.length + 1;
    this.system = system;
    this.rows = tableau.map((row) => Float64Array.from(row));
    this.nodes = Float64Array.from(tableau, (row) => row.reduce((sum, weight) => sum + weight));
    this.velocities = Array.from({ length: count }, () => new Float64Array(n));
    this.accelerations = Array.from({ length: count }, () => new Float64Array(n + 1));
    this.x = new Float64Array(n);
    this.phase = { t: 0, x: this.x, v: this.velocities[0] };
  }

  /** Fills every stage. The last row gives the step's end, whose ẍ is found only if asked for. */
  take(accelerateEnd: boolean): void {
    const { system, rows, phase, velocities, accelerations, h } = this;
    const { x, v } = system.body;
    for (let i = 0; i < x.length; i++) {
      velocities[0][i] = v[i];
      accelerations[0][i] = system.acceleration[i];
    }
    for (let stage = 1; stage <= rows.length; stage++) {
      const weights = rows[stage - 1];
      phase.t = this.t + this.nodes[stage - 1] * h;
      phase.v = velocities[stage];
      for (let i = 0; i < x.length; i++) {
        let dx = 0;
        let dv = 0;
        for (let j = 0; j < stage; j++) {
          dx += weights[j] * velocities[j][i];
          dv += weights[j] * accelerations[j][i];
        }
        phase.x[i] = x[i] + h * dx;
        phase.v[i] = v[i] + h * dv;
      }
      if (stage < rows.length || accelerateEnd) system.accelerate(phase, accelerations[stage]);
    }
  }

  /** Moves the system to the step's end. */
  accept(): void {
    const { x, v } = this.system.body;
    for (let i = 0; i < x.length; i++) {
      x[i] = this.phase.x[i];
      v[i] = this.phase.v[i];
    }
  }
}
