import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runScene } from '../../src/index.ts';

const page = (name) => readFileSync(new URL(`../../docs/${name}.md`, import.meta.url), 'utf8');

test('every test that backs a departure exists', () => {
  const here = new URL('.', import.meta.url);
  const sources = readdirSync(here)
    .map((name) => readFileSync(new URL(name, here), 'utf8'))
    .join();
  const named = [...page('departures').matchAll(/\| `([^`]+)` +\|$/gm)].map(([, name]) => name);
  expect(named.length).toBeGreaterThan(15);
  expect(named.filter((name) => !sources.includes(name))).toEqual([]);
});

test('the scene that the docs show runs', () => {
  const scene = JSON.parse(/```json\n([^`]+)```/.exec(page('scenes'))[1]);
  expect(runScene(scene).runs.map(({ status }) => status)).toEqual(['finished', 'finished']);
});
