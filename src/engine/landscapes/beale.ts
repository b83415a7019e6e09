import { landscape } from './landscape.ts';

export const beale = landscape({
  id: 'beale',
  name: 'Beale',
  dimensions: [2, 2],
  options: {},
  example: { start: [1, -1.5], stepSize: 1e-3 },
  latex: () => String.raw`\textstyle\sum_{j=1}^3 \big(3 - \tfrac{3}{2^j} - x + xy^j\big)^2`,
  formula: () => '(1.5 - x + x*y)^2 + (2.25 - x + x*y^2)^2 + (2.625 - x + x*y^3)^2',
  create: () => ({
    minimisers: [[3, 0.5]],
    minimum: 0,
  }),
});
