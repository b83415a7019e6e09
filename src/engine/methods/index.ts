import { adagrad } from './adagrad.ts';
import { adam } from './adam.ts';
import { gradientDescent } from './gradient-descent.ts';
import { heavyBall } from './heavy-ball.ts';
import { nesterov } from './nesterov.ts';
import { rmsprop } from './rmsprop.ts';
import { whiplashExplore } from './whiplash-explore.ts';
import { whiplash } from './whiplash.ts';

export const DISCRETE_METHODS = [
  whiplash,
  gradientDescent,
  heavyBall,
  nesterov,
  adam,
  rmsprop,
  adagrad,
  whiplashExplore,
];
