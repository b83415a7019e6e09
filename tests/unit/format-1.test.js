import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseJson } from '../../src/scene/json-file.ts';
import { unpack } from '../../src/scene/link.ts';
import { readScene } from '../../src/scene/read-scene.ts';
import { looksLikeTour, readTour } from '../../src/scene/tour.ts';

const folder = new URL('../format-1/', import.meta.url);
const contentOf = (name) => readFileSync(new URL(name, folder));
const read = (content) => (looksLikeTour(content) ? readTour(content) : readScene(content));
const names = readdirSync(folder).filter((name) => name.endsWith('.json'));

test.each(names)('%s opens whole, as a file and as a link', async (name) => {
  const saved = JSON.parse(contentOf(name));
  expect(read(parseJson(contentOf(name), name))).toMatchObject(saved);
  const [, packed] = String(contentOf(name.replace('.json', '.link')))
    .trim()
    .split('=');
  expect(read(await unpack(packed))).toMatchObject(saved);
});
