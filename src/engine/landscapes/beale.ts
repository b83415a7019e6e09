import { landscape } from './landscape.ts';

const TARGETS = [1.5, 2.25, 2.625];

export const beale = landscape({
  id: 'beale',
  name: 'Beale',
  dimensions: [2, 2],
  options: {},
  example: { start: [1, -1.5], stepSize: 1e-3 },
  latex: () => String.raw`\textstyle\sum_{j=1}^3 \big(3 - \tfrac{3}{2^j} - x + xy^j\big)^2`,
  formula: () => '(1.5 - x + x*y)^2 + (2.25 - x + x*y^2)^2 + (2.625 - x + x*y^3)^2',
  create: () => ({
    evaluate(point, slope) {
      const x = point[0];
      const y = point[1];
      const a = 1.5 - x + x * y;
      const b = 2.25 - x + x * y * y;
      const c = 2.625 - x + x * y * y * y;
      slope[0] = 2 * (a * (y - 1) + b * (y * y - 1) + c * (y * y * y - 1));
      slope[1] = 2 * x * (a + 2 * b * y + 3 * c * y * y);
      slope[2] = a * a + b * b + c * c;
    },
    hessian([x, y], out) {
      TARGETS.forEach((target, index) => {
        const byX = y ** (index + 1) - 1;
        const byXY = (index + 1) * y ** index;
        const byYY = x * [0, 2, 6 * y][index];
        const residual = target + x * byX;
        out[0] += 2 * byX * byX;
        out[2] = out[1] += 2 * byXY * (x * byX + residual);
        out[3] += 2 * ((x * byXY) ** 2 + residual * byYY);
      });
    },
    minimisers: [[3, 0.5]],
    minimum: 0,
  }),
});
