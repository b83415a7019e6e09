import { EPSILON } from './adagrad.ts';
import { discreteMethod } from './discrete.ts';
import { DECAY } from './rmsprop.ts';

/** As torch.optim.Adam: RMSProp on a fading mean of gradients, both corrected for their start. */
export const adam = discreteMethod({
  id: 'adam',
  name: 'Adam',
  summary: 'Averages recent gradients, and scales each coordinate by their recent size.',
  equation: () => [
    String.raw`z_{k+1} = -s\,\hat m_k / (\sqrt{\hat v_k} + \varepsilon)`,
    String.raw`\hat m, \hat v:\ \text{means of } \nabla f,\ (\nabla f)^2`,
  ],
  options: {
    beta1: { ...DECAY, label: 'Decay β₁', default: 0.9 },
    beta2: { ...DECAY, label: 'Decay β₂', default: 0.999 },
    epsilon: { ...EPSILON, default: 1e-8 },
  },
  memory: 4,
  create({ n, x, z, gradient, memory }, { stepSize: s, beta1, beta2, epsilon }) {
    const mean = memory.subarray(0, n);
    const meanSquare = memory.subarray(n, 2 * n);
    // β₁ᵏ and β₂ᵏ, kept as running products because Math.pow costs more than the whole step.
    const powers = memory.subarray(2 * n, 2 * n + 2).fill(1);
    return () => {
      const rate = s / (1 - (powers[0] *= beta1));
      const correction = 1 / (1 - (powers[1] *= beta2));
      for (let i = 0; i < n; i++) {
        const g = gradient[i];
        mean[i] = beta1 * mean[i] + (1 - beta1) * g;
        meanSquare[i] = beta2 * meanSquare[i] + (1 - beta2) * g * g;
        z[i] = (-rate * mean[i]) / (Math.sqrt(meanSquare[i] * correction) + epsilon);
        x[i] += z[i];
      }
    };
  },
});
