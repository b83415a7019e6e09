import { landscape } from './landscape.ts';
import { diagonalQuadratic } from './quadratic.ts';

export const saddle = landscape({
  id: 'saddle',
  name: 'Saddle',
  dimensions: [2, 2],
  options: {},
  example: { start: [1, 0.01], stepSize: 1e-3 },
  latex: () => String.raw`\tfrac12(x^2 - y^2)`,
  formula: () => '(x^2 - y^2)/2',
  create: () => diagonalQuadratic([1, -1]),
});
