import type { SceneDraft } from '../scenes.ts';
import type { GalleryFigure } from './figure.ts';

const example = (phase: object): SceneDraft => ({
  landscape: { id: 'piecewise-quadratic', kappa: 5 },
  start: [4],
  runs: [{ method: 'curvature-flow', kappa: 5 }],
  view: { name: 'phase', phase },
});

const PORTRAITS = [
  { timeStep: 0.1, seen: 'the paths follow the flow’s spirals' },
  { timeStep: 0.5, seen: 'the paths turn more sharply than the flow’s' },
  {
    timeStep: 1,
    seen: 'the scheme is Nesterov’s method, and different starts land on the same points',
  },
  { timeStep: 1.2, seen: 'a step can turn the plane over, and the paths cross' },
];

export const PHASE_FIGURES: GalleryFigure[] = [
  {
    paper: 2019,
    number: 1,
    title: 'Two kinds of damping',
    sketch: 'coefficients',
    panels: [
      {
        caption:
          'The constant damping and the look-ahead β always add up to one. As the condition number κ grows, the look-ahead takes over.',
        scene: example({ panel: 'damping' }),
      },
    ],
  },
  {
    paper: 2019,
    number: 2,
    title: 'A step shrinks area',
    sketch: 'area',
    panels: [
      {
        caption:
          'A closed contour of starts, before and after one step of Tₛ = 0.9. The paper draws a sketch; ours is computed on its example, with a circle of our choice that you can drag.',
        scene: example({ panel: 'area', timeStep: 0.9, halves: false, place: [3, 1], radius: 0.8 }),
      },
    ],
  },
  {
    paper: 2019,
    number: 3,
    title: 'Phase portraits',
    sketch: 'fan',
    panels: PORTRAITS.map(({ timeStep, seen }) => ({
      name: `Tₛ = ${timeStep}`,
      caption: `A row of starts at rest, on the example with κ = 5. At Tₛ = ${timeStep}, ${seen}. Marked points look ahead into the flat stretch.`,
      scene: example({ panel: 'portrait', timeStep }),
    })),
  },
  {
    paper: 2019,
    number: 4,
    title: 'The example’s landscape',
    sketch: 'profile',
    panels: [
      {
        caption:
          'The function and its slope. The curvature is κ = 5 everywhere but on one flatter stretch, which makes the function strongly convex without being quadratic.',
        scene: example({ panel: 'landscape' }),
      },
    ],
  },
];
