import { fixedStep } from './integrator.ts';
import { Stages } from './runge-kutta.ts';

const CLASSICAL = [[1 / 2], [0, 1 / 2], [0, 0, 1], [1 / 6, 1 / 3, 1 / 3, 1 / 6]];

export const rk4 = fixedStep((system, h) => {
  const stages = new Stages(system, CLASSICAL);
  stages.h = h;
  return (k) => {
    stages.t = k * h;
    stages.take(false);
    stages.accept();
  };
});
