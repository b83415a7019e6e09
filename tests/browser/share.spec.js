import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { ALL_FORMATS, BufferSource, Input } from 'mediabunny';
import { runScene } from '../../dist/node/index.js';
import { expect, pack, test } from './app.js';

const HOSTILE = `=<script>alert("x")</script> & 'y'^{2}`;
const scene = {
  version: 1,
  landscape: { id: 'quadratic', curvatures: [1, 10] },
  start: [4, 2],
  stepSize: 0.05,
  steps: 100,
  runs: [{ method: 'whiplash', label: HOSTILE }, { method: 'nesterov' }],
};
const file = (content, name = 'scene.json') => ({
  name,
  mimeType: 'application/json',
  buffer: Buffer.from(JSON.stringify(content)),
});

async function download(page, button) {
  const [saved] = await Promise.all([
    page.waitForEvent('download', { timeout: 60_000 }),
    page.getByRole('button', { name: button }).click(),
  ]);
  return readFileSync(await saved.path());
}

async function ready(app, given = scene) {
  await app.open(given);
  await app.result('Nesterov').first().waitFor();
  await app.settled();
}

test('a reload restores the scene and the view exactly', async ({ app, page }) => {
  await ready(app);
  await app.type('Step size, exact value', '1×10⁻²');
  await app.type('Playhead step', 17);
  await app.choose('Convergence measure', 'gradient');
  await app.figure('Convergence').getByRole('button', { name: 'Enlarge' }).click();
  await app.settled();
  const before = [await app.scene(), await app.ink('Convergence')];
  await page.reload();
  await expect(app.button('Restore size')).toBeVisible();
  await app.settled();
  expect([await app.scene(), await app.ink('Convergence')]).toEqual(before);
  expect(before[0]).toMatchObject({
    stepSize: 0.01,
    view: { lab: { playhead: expect.closeTo(1.7) } },
  });
});

for (const [what, fragment, message] of [
  ['cut off', `scene=${pack(scene).slice(0, -9)}`, 'cut off or altered'],
  [
    'altered',
    `scene=${pack(scene).replace(/.{30}./, (head) => `${head.slice(0, -1)}!`)}`,
    'cut off or altered',
  ],
  ['empty of any scene', 'sce', 'holds no scene'],
  [
    'too large',
    `scene=${deflateSync(Buffer.alloc(2e7, ' ')).toString('base64url')}`,
    'limit of 1 MB',
  ],
  ['from a newer version', `scene=${pack({ ...scene, version: 2 })}`, 'newer'],
]) {
  test(`a link that is ${what} gets a message, and the page still works`, async ({ app, page }) => {
    await page.goto(`${app.address}#${fragment}`);
    await expect(page.getByRole('alert')).toContainText(message);
    await expect(app.result('Whiplash').first()).toContainText('Finished');
  });
}

test('a link that asks for very long work leaves the page alive', async ({ app }) => {
  await app.open({
    landscape: { id: 'rosenbrock' },
    start: Array(1000).fill(0),
    steps: 1e9,
    runs: Array(16).fill({ method: 'adam' }),
  });
  await expect(app.result('Adam 16').first()).toContainText('Running');
  await app.type('Steps', 3);
  await expect(app.result('Adam 16').first()).toContainText('Finished 3 steps');
});

test('a saved scene opens again, by button and by dropping it, and a bad file changes nothing', async ({
  app,
  page,
}) => {
  await ready(app);
  await app.button('Share').click();
  const saved = JSON.parse(await download(page, 'Save scene'));
  expect(saved).toMatchObject(scene);

  await page.locator('input[type=file]').setInputFiles(file({ ...saved, steps: -1 }));
  await expect(page.getByRole('alert')).toContainText('scene.json was not opened. steps must be');
  await app.button('Share').click();
  await page.locator('input[type=file]').setInputFiles(file({ ...saved, steps: 5 }));
  await expect(app.result('Nesterov').first()).toContainText('5 steps');

  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'dropped.json'));
    return transfer;
  }, JSON.stringify(saved));
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await expect(app.result('Nesterov').first()).toContainText('100 steps');
  expect(await app.scene()).toEqual(saved);
});

test('the snippet embeds the chosen plots and controls in another page', async ({ app, page }) => {
  await ready(app);
  await app.button('Share').click();
  await page.getByRole('checkbox', { name: 'Damping' }).uncheck();
  await page.getByRole('checkbox', { name: 'Results' }).check();
  const snippet = await page.getByRole('textbox', { name: 'Embed snippet' }).inputValue();
  await page.route('**/lecture.html', (route) =>
    route.fulfill({
      contentType: 'text/html',
      body: `<link rel="icon" href="icon.svg">${snippet}`,
    }),
  );
  await page.goto(`${app.address}lecture.html`);

  const frame = page.frameLocator('iframe');
  await expect(frame.getByRole('figure')).toHaveAccessibleName('Trajectories');
  await expect(frame.getByRole('navigation')).toHaveCount(0);
  await frame.getByRole('textbox', { name: 'Step size' }).fill('5');
  await frame.getByRole('textbox', { name: 'Step size' }).press('Enter');
  await expect(frame.getByRole('table')).toContainText('Diverged');
});

test('SVG has real paths and text, and a label stays text there and on the page', async ({
  app,
  page,
}) => {
  await ready(app);
  await expect(app.result(HOSTILE).first()).toContainText('Finished');
  await app.button('Export').click();
  const read = async () =>
    page.evaluate(
      (text) => {
        const svg = new DOMParser().parseFromString(text, 'image/svg+xml');
        return {
          texts: [...svg.querySelectorAll('text')].map((element) => element.textContent),
          foreign: svg.querySelectorAll('script, image, parsererror').length,
          longest: Math.max(
            ...[...svg.querySelectorAll('path')].map(
              (path) => path.getAttribute('d').split('L').length,
            ),
          ),
        };
      },
      String(await download(page, 'Save SVG')),
    );

  const whole = await read();
  expect(whole.texts).toEqual(
    expect.arrayContaining([
      'Trajectories',
      'Damping',
      'Momentum',
      'Phase portrait',
      'Convergence',
      'Outcome',
      HOSTILE,
    ]),
  );
  await app.choose('Plot', 'Convergence');
  const one = await read();
  expect(one.texts).toEqual(expect.arrayContaining(['f − f*', 'time t', 'Nesterov', HOSTILE]));
  expect([whole.foreign, one.foreign, one.longest]).toEqual([0, 0, 101]);
});

test('PNG is large, and holds the run’s colour', async ({ app, page }) => {
  await ready(app);
  await app.button('Export').click();
  await app.choose('Plot', 'Trajectories');
  const { width, blue } = await page.evaluate(
    async (base64) => {
      const image = await createImageBitmap(
        new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]),
      );
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      const pixels = new Uint32Array(
        context.getImageData(0, 0, image.width, image.height).data.buffer,
      );
      return { width: image.width, blue: pixels.filter((pixel) => pixel === 0xffb27200).length };
    },
    (await download(page, 'Save PNG')).toString('base64'),
  );
  expect(width).toBeGreaterThan(2000);
  expect(blue).toBeGreaterThan(5000);
});

test('CSV holds every step in full precision, or a stride, and a label stays text', async ({
  app,
  page,
}) => {
  const long = { ...scene, stepSize: 1e-7, steps: 30_000 };
  await ready(app, long);
  await app.button('Export').click();
  const lines = String(await download(page, 'Save CSV'))
    .trimEnd()
    .split('\n');
  expect(lines).toHaveLength(30_002);
  expect(lines[1].startsWith(`"'${HOSTILE.replaceAll('"', '""')}",whiplash,0,0,4,2,`)).toBe(true);
  expect(lines.at(-1).split(',').slice(4, 6).map(Number)).toEqual(runScene(long).runs[0].x);

  await app.choose('Run', 'all');
  await app.type('Stride', '10^4');
  expect(
    String(await download(page, 'Save CSV'))
      .trimEnd()
      .split('\n'),
  ).toHaveLength(9);
});

test('a video has its frames and its length', async ({ app, page }) => {
  await ready(app);
  await app.button('Export').click();
  await app.choose('Plot', 'Trajectories');
  await app.choose('Video length', '3');
  const video = new Input({
    source: new BufferSource(await download(page, 'Save video')),
    formats: ALL_FORMATS,
  });
  const track = await video.getPrimaryVideoTrack();
  expect((await track.computePacketStats()).packetCount).toBe(90);
  expect(await video.computeDuration()).toBeCloseTo(3, 1);
  expect(track.displayHeight).toBeGreaterThan(1000);
});
