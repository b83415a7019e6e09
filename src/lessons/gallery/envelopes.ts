import { bowl, type SceneDraft } from '../scenes.ts';
import { type GalleryFigure, paperFlow } from './figure.ts';

const envelope = (start: number[], duration: number, analyse: object): SceneDraft => ({
  landscape: bowl(...start.map(() => 1)),
  start,
  duration,
  runs: [paperFlow()],
  view: { name: 'analyse', analyse: { panel: 'envelope', ...analyse } },
});

const SQUARE = { kind: 'polynomial', eta: 2 };
const NEARLY_HALF = { kind: 'exponential', eta: 0.495 };

function figure(number: number, title: string, caption: string, scene: SceneDraft): GalleryFigure {
  return { paper: 2023, number, title, sketch: 'envelope', panels: [{ caption, scene }] };
}

export const ENVELOPE_FIGURES = [
  figure(
    14,
    'The envelope method',
    'The error, multiplied by a growing exponential. Below the true rate the product dies away, and above it the product grows: drag η across that edge. The bowl ½x², the start and the strengths are our choice.',
    envelope([1], 40, { kind: 'exponential', eta: 0.5, compare: 'eta', factors: [0.9, 1.05] }),
  ),
  figure(
    15,
    'An inverse-square bound, in one dimension',
    'On ½λx², the error times t² stays bounded. It goes on to vanish, so the bound is true but loose. The start and the values of λ are our choice.',
    envelope([1], 30, { ...SQUARE, compare: 'scale', factors: [0.5, 10] }),
  ),
  figure(
    16,
    'An exponential rate, in one dimension',
    'On ½x², the envelope at η = 0.495 is nearly level. Its slow fall shows that the true rate is a little higher: the search finds one half. The start is our choice.',
    envelope([1], 80, { ...NEARLY_HALF, scan: true }),
  ),
  figure(
    17,
    'An inverse-square bound, in the plane',
    'On a round bowl in the plane too, the error times t² stays bounded, and then vanishes. The start and the values of λ are our choice.',
    envelope([2, -1], 30, { ...SQUARE, compare: 'scale', factors: [0.5, 10] }),
  ),
  figure(
    18,
    'An exponential rate, in the plane',
    'On a round bowl in the plane, the envelope at η = 0.495 is again nearly level, and the search again finds one half. The start is our choice.',
    envelope([2, -1], 80, { ...NEARLY_HALF, scan: true }),
  ),
  figure(
    19,
    'The same bound for every κ',
    'The error times t² dies away at much the same time, whatever the condition number. The start and the values of κ are our choice. Euler’s method feeds energy into fast swings, so larger κ would need a shorter dt.',
    envelope([1, -1], 30, { ...SQUARE, compare: 'condition', factors: [10, 100] }),
  ),
];
