import { adaptive } from './adaptive.ts';
import { euler, semiImplicitEuler } from './euler.ts';
import { rk4 } from './rk4.ts';

export const INTEGRATORS = { adaptive, euler, 'semi-implicit-euler': semiImplicitEuler, rk4 };
