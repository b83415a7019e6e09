import { Gauge } from '../motion.ts';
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
  create({ n, x, z, evaluate, gauges }, { stepSize: s, momentum }) {
    const lookAhead = new Float64Array(n);
    const gradient = new Float64Array(n + 1);
    gauges[Gauge.friction] = momentum ?? -1 / 2;
    return (k) => {
      const beta = gauges[Gauge.friction];
      for (let i = 0; i < n; i++) lookAhead[i] = x[i] + beta * z[i];
      evaluate(lookAhead, gradient);
      for (let i = 0; i < n; i++) {
        const move = beta * z[i] - s * gradient[i];
        z[i] = move;
        x[i] += move;
      }
      if (momentum === undefined) gauges[Gauge.friction] = k / (k + 3);
    };
  },
});
