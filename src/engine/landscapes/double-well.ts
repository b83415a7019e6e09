import { landscape } from './landscape.ts';

export const doubleWell = landscape({
  id: 'double-well',
  name: 'Double well',
  dimensions: [2, 2],
  options: {},
  example: { start: [1.5, 0.05], stepSize: 1e-3 },
  latex: () => String.raw`\tfrac12 x^2 + \tfrac14(y^2-1)^2`,
  formula: () => 'x^2/2 + (y^2 - 1)^2/4',
  create: () => ({
    evaluate(point, slope) {
      const x = point[0];
      const y = point[1];
      const well = y * y - 1;
      slope[0] = x;
      slope[1] = y * well;
      slope[2] = (x * x) / 2 + (well * well) / 4;
    },
    hessian: ([, y], out) => out.set([1, 0, 0, 3 * y * y - 1]),
    minimisers: [
      [0, 1],
      [0, -1],
    ],
    minimum: 0,
  }),
});
