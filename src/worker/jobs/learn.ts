export { checkClaims } from '../../lessons/claims/index.ts';
export { fillFields } from '../../lessons/fields.ts';
export { judge } from '../../lessons/judge.ts';
export { sketch } from '../../lessons/sketch.ts';
