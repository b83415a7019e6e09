import type { SequenceName } from '../../analysis/convergence/theorems.ts';

export interface SequenceFigure {
  name: string;
  y: string;
  caption: string;
  /** The sequences on show, with their labels. */
  lines: Partial<Record<SequenceName, string>>;
  /** For values that a log axis would not suit. */
  linear?: boolean;
}

export interface TheoremPage {
  topic: string;
  formulas: string[];
  figures: SequenceFigure[];
  /** How the print differs. */
  departure?: string;
  /** Whether its sequences are measured from x* or f*. */
  needsMinimum?: boolean;
}

const BOTH_FORMS = { upper: 'Corrected bound', printedUpper: 'Printed bound' };

/** Theorems 1 to 5 of "Whiplash gradient descent dynamics". */
export const THEOREM_PAGES: TheoremPage[] = [
  {
    topic: 'Momentum dies',
    formulas: [String.raw`k\|z_k\|^3 \to 0`, String.raw`\alpha_k \to 1 - \sqrt{s}`],
    figures: [
      {
        name: 'Momentum sequence',
        y: 'k‖z_{k}‖³',
        caption: 'Theorem 1: the steps shrink faster than the cube root of 1/k.',
        lines: { actual: 'The run' },
      },
      {
        name: 'Coefficient',
        y: 'α_{k}',
        caption: 'Corollary 1: the feedback fades, which leaves heavy ball’s coefficient.',
        lines: { companion: 'The run', limit: 'Limit 1 − √s' },
        linear: true,
      },
    ],
  },
  {
    topic: 'Step length',
    formulas: [
      String.raw`|a - b| \le \|z_{k+1}\| \le a + b + \sqrt{2ab}`,
      String.raw`a = |\alpha_k|\,\|z_k\|,\quad b = s\lambda\|x_k\|`,
    ],
    departure: 'The print leaves s out of b.',
    figures: [
      {
        name: 'Corrected bounds',
        y: '‖z_{k+1}‖',
        caption: 'The length of each step, which should lie between the two bounds.',
        lines: { actual: 'The run', upper: 'Upper bound', lower: 'Lower bound' },
      },
      {
        name: 'Printed bounds',
        y: '‖z_{k+1}‖',
        caption: 'The same steps, against the bounds with b = λ‖xₖ‖.',
        lines: { actual: 'The run', printedUpper: 'Upper bound', printedLower: 'Lower bound' },
      },
    ],
  },
  {
    topic: 'Distance',
    formulas: [
      String.raw`\|x_{k+1} - x^*\|^2 \le \|x_k - x^*\|^2 + \Delta_k`,
      String.raw`\Delta_k = 3\alpha_k^2\|z_k\|^2 + 2|\alpha_k|\,\|x_{k+1} - x^*\|\,\|z_k\|`,
    ],
    departure: 'The print has αₖ for |αₖ|, which matters where αₖ < 0.',
    needsMinimum: true,
    figures: [
      {
        name: 'Squared distance',
        y: '‖x_{k+1} − x*‖²',
        caption: 'A step may move away from the minimum, but by no more than Δₖ.',
        lines: { actual: 'The run', ...BOTH_FORMS },
      },
      {
        name: 'Sum of relaxations',
        y: 'Δ_{0} + … + Δ_{k}',
        caption: 'The sum is finite if the run converges, which s = 1/L does not ensure.',
        lines: { companion: 'The run' },
        linear: true,
      },
    ],
  },
  {
    topic: 'Value',
    formulas: [
      String.raw`f(x_{k+1}) - f^* \le \rho^{k+1}(f(x_0) - f^*) + \tfrac L2\textstyle\sum_{i=0}^{k-1}\xi_i`,
      String.raw`\xi_i = \rho^i\alpha_{k-i}^2\|z_{k-i}\|^2,\quad \rho = 1 - \lambda/L`,
    ],
    departure: 'The print has ρᵏ in front, and its sum skips the newest term ξ₀.',
    needsMinimum: true,
    figures: [
      {
        name: 'Height above the minimum',
        y: 'f(x_{k+1}) − f*',
        caption: 'The bound is gradient descent’s, plus a fading sum of what momentum adds.',
        lines: { actual: 'The run', ...BOTH_FORMS },
      },
      {
        name: 'Newest term',
        y: 'α_{k}² ‖z_{k}‖²',
        caption: 'What each step’s momentum adds to the sum.',
        lines: { companion: 'The run' },
      },
    ],
  },
  {
    topic: 'Quartic',
    formulas: [String.raw`\|x_k - x^*\| = O\big((1 - \lambda/k)^{-1/3}\big)`],
    departure: 'The printed bound tends to a constant, and so gives no rate.',
    needsMinimum: true,
    figures: [
      {
        name: 'Distance',
        y: '‖x_{k} − x*‖',
        caption: 'The print gives an order only, so its bound is scaled by the first distance.',
        lines: { actual: 'The run', limit: 'Printed bound' },
      },
    ],
  },
];
