import { expect, test } from 'vitest';
import { runScene } from '../../src/index.ts';
import cases from '../reference/runs.json';

test.each(cases)('$name', ({ scene, expect: wanted }) => {
  const [result] = runScene(scene).runs;
  expect(result.status).toBe(wanted.status);
  if ('steps' in wanted) expect(result.steps).toBe(wanted.steps);
  if ('f' in wanted) expect(Math.abs(result.f - wanted.f)).toBeLessThanOrEqual(wanted.atol);
  wanted.x?.forEach((value, i) => {
    if (value !== null) expect(Math.abs(result.x[i] - value)).toBeLessThanOrEqual(wanted.atol);
  });
});
