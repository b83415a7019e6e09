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
  // a and b are β₁ and β₂. Their powers are carried along, since raising costs more than a step.
  step: ({ stepSize: s, beta1: a, beta2: b, epsilon }) => ({
    constants: { s, a, b, epsilon },
    carried: { apower: a, bpower: b },
    each: {
      m: 'a*m + (1 - a)*g',
      v: 'b*v + (1 - b)*g*g',
      z: '-(s/(1 - apower))*m/(sqrt(v*(1/(1 - bpower))) + epsilon)',
    },
    next: { apower: 'a*apower', bpower: 'b*bpower' },
  }),
});
