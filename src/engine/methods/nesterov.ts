import { discreteMethod } from './discrete.ts';
import { MOMENTUM } from './heavy-ball.ts';

/** Heavy ball, but for where the gradient is taken. */
export const nesterov = discreteMethod({
  id: 'nesterov',
  name: 'Nesterov',
  summary: 'Momentum that reads the slope ahead, where it is about to land.',
  equation: ({ momentum }) =>
    momentum === undefined
      ? [
          String.raw`z_{k+1} = \beta_k z_k - s\nabla f(x_k + \beta_k z_k)`,
          String.raw`\beta_k = (k-1)/(k+2)`,
        ]
      : [String.raw`z_{k+1} = \beta z_k - s\nabla f(x_k + \beta z_k)`],
  options: { momentum: { ...MOMENTUM, blank: '(k−1)/(k+2)' } },
  step: ({ stepSize: s, momentum }) => ({
    constants: { s },
    carried: { momentum: momentum ?? -1 / 2 },
    lookAhead: 'x + momentum*z',
    each: { z: 'momentum*z - s*g' },
    next: { momentum: momentum === undefined ? 'k/(k + 3)' : 'momentum' },
  }),
});
