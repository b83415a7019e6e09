import { discreteMethod } from './discrete.ts';

export const gradientDescent = discreteMethod({
  id: 'gradient-descent',
  name: 'Gradient descent',
  summary: 'Steps straight downhill, with no memory of earlier steps.',
  equation: () => [String.raw`z_{k+1} = -s\nabla f(x_k)`],
  options: {},
  create:
    ({ n, x, z, gradient }, { stepSize: s }) =>
    () => {
      for (let i = 0; i < n; i++) {
        const move = -s * gradient[i];
        z[i] = move;
        x[i] += move;
      }
    },
});
