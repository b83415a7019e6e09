import { discreteMethod } from './discrete.ts';

export const gradientDescent = discreteMethod({
  id: 'gradient-descent',
  name: 'Gradient descent',
  summary: 'Steps straight downhill, with no memory of earlier steps.',
  equation: () => [String.raw`z_{k+1} = -s\nabla f(x_k)`],
  options: {},
  step: ({ stepSize: s }) => ({ constants: { s }, each: { z: '-s*g' } }),
});
