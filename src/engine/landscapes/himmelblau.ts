import { landscape } from './landscape.ts';

export const himmelblau = landscape({
  id: 'himmelblau',
  name: 'Himmelblau',
  dimensions: [2, 2],
  options: {},
  example: { start: [-0.5, -4.5], stepSize: 1e-3 },
  latex: () => '(x^2+y-11)^2 + (x+y^2-7)^2',
  formula: () => '(x^2 + y - 11)^2 + (x + y^2 - 7)^2',
  create: () => ({
    evaluate(point, slope) {
      const x = point[0];
      const y = point[1];
      const a = x * x + y - 11;
      const b = x + y * y - 7;
      slope[0] = 4 * x * a + 2 * b;
      slope[1] = 2 * a + 4 * y * b;
      slope[2] = a * a + b * b;
    },
    hessian([x, y], out) {
      const cross = 4 * (x + y);
      out.set([12 * x * x + 4 * y - 42, cross, cross, 12 * y * y + 4 * x - 26]);
    },
    minimisers: [
      [3, 2],
      [-2.805118086952745, 3.131312518250573],
      [-3.779310253377747, -3.283185991286169],
      [3.584428340330492, -1.848126526964404],
    ],
    minimum: 0,
  }),
});
