import { fixedStep } from './integrator.ts';

/** Simulink's ode1: x moves with the old velocity. */
export const euler = fixedStep(({ body: { x, v }, acceleration }, h) => () => {
  for (let i = 0; i < x.length; i++) {
    x[i] += h * v[i];
    v[i] += h * acceleration[i];
  }
});

/** x moves with the new velocity. */
export const semiImplicitEuler = fixedStep(({ body: { x, v }, acceleration }, h) => () => {
  for (let i = 0; i < x.length; i++) {
    v[i] += h * acceleration[i];
    x[i] += h * v[i];
  }
});
