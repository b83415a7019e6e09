import { readFileSync } from 'node:fs';
import { expect, test } from './app.js';

const learn = (page) => ({
  landscape: { id: 'rosenbrock' },
  start: [0, 0],
  runs: [{ method: 'whiplash' }],
  view: { name: 'learn', learn: { page } },
});
const bar = (page) => page.getByRole('region', { name: 'Tour' });

/** Walks the open tour with the arrow key, and checks that each step's plots hold data. */
async function walk(app, page) {
  for (;;) {
    const title = await bar(page).getByRole('heading').innerText();
    await page.getByRole('figure').first().waitFor();
    await app.settled();
    await expect(bar(page), title).not.toContainText(/…|—|[{}]/);
    await expect(async () => {
      const empty = await page.getByRole('figure').evaluateAll((figures) =>
        figures
          .filter((figure) => {
            if (figure.querySelector('.relief'))
              return !figure.querySelector('.relief').data?.[0].z.length;
            // Gradient descent has no damping, and the plot says so.
            if (figure.textContent.includes('None of these runs has damping')) return false;
            return ![...figure.querySelectorAll('.plot')].every((plot) => {
              const canvas = plot.querySelectorAll('canvas')[1];
              const { data } = canvas
                .getContext('2d')
                .getImageData(0, 0, canvas.width, canvas.height);
              return new Int32Array(data.buffer).filter(Boolean).length > 40;
            });
          })
          .map((figure) => figure.ariaLabel),
      );
      expect(empty, title).toEqual([]);
    }).toPass({ timeout: 20_000 });
    if (
      (await app.button('Next step').count()) === 0 ||
      (await app.button('Next step').isDisabled())
    )
      return;
    await page.keyboard.press('ArrowRight');
    await expect(bar(page).getByRole('heading')).not.toHaveText(title);
  }
}

for (const number of [1, 2, 3, 4, 5, 6]) {
  test(`every step of lesson ${number} opens with data in its plots`, async ({ app, page }) => {
    await app.open(learn('lessons'));
    await page.getByRole('button', { name: new RegExp(`^${number}\\. `) }).click();
    await walk(app, page);
    await expect(bar(page)).toContainText('6 / 6');
  });
}

for (const [year, count] of [
  [2021, 7],
  [2023, 15],
  [2019, 4],
]) {
  test(`every figure of the ${year} paper has a thumbnail, and opens with data in its plots`, async ({
    app,
    page,
  }) => {
    test.slow();
    await app.open(learn('gallery'));
    const tiles = page.getByRole('region', { name: `(${year})` }).getByRole('listitem');
    await expect(tiles).toHaveCount(count);
    await app.settled();
    for (let i = 0; i < count; i++)
      expect((await app.ink(tiles.nth(i))).pixels).toBeGreaterThan(100);
    for (let i = 0; i < count; i++) {
      await tiles.nth(i).getByRole('button').click();
      await walk(app, page);
      await app.button('Leave the tour').click();
      await app.button('Learn').click();
      await app.button('Gallery').click();
    }
  });
}

test('a lesson checks an answer by running it, and survives a reload', async ({ app, page }) => {
  await app.open(learn('lessons'));
  await page.getByRole('button', { name: /^1\. / }).click();
  for (let i = 0; i < 3; i++) await app.button('Next step').click();
  await app.button('It converges').click();
  await expect(bar(page).getByRole('status')).toContainText('No. Diverged at step 148');
  await expect(app.result('Gradient descent').first()).toContainText('Diverged at step 148');

  await page.keyboard.press('PageDown');
  await app.type('Step size, exact value', 0.079);
  await page.reload();
  await app.button('Check my answer').click();
  await expect(bar(page).getByRole('status')).toContainText('Right. It converges at s = 0.079');
});

test('claims are measured in the browser, and open their scenes', async ({ app, page }) => {
  await app.open(learn('claims'));
  const row = page.getByRole('row', { name: /discretises/ });
  await expect(row).toContainText('the scheme is at −0.2233');
  await row.getByRole('button').click();
  await expect(app.result('Heavy-ball flow').nth(2)).toHaveText('0.224');
});

test('a teacher builds a tour, reorders it, shares it and presents it', async ({ app, page }) => {
  const note = '=1+1 <script>alert("x")</script> in {steps 1} steps';
  await app.open();
  for (const duration of [1, 2]) {
    await app.type('Duration', duration);
    await app.button('Share').click();
    await app.button('Add to your tour').click();
  }
  await app.button('Learn').click();
  await app.button('Your tour').click();
  await page.getByRole('textbox', { name: 'Note of step 2' }).fill(note);
  await app.button('Move step 2 up').click();
  await page.reload();
  await expect(page.getByRole('textbox', { name: 'Note of step 1' })).toHaveValue(note);

  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    app.button('Save file').click(),
  ]);
  expect(
    JSON.parse(readFileSync(await saved.path())).steps.map(({ scene }) => scene.duration),
  ).toEqual([2, 1]);
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.button('Copy link').click();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.locator('input[type=file]').setInputFiles(await saved.path());
  await expect(bar(page)).toContainText('1 / 2');

  await page.goto('about:blank');
  await page.goto(link);
  // 2 / √2e-4 steps.
  await expect(bar(page)).toContainText(note.replace('{steps 1}', '141'));
  await app.button('Present').click();
  await expect.poll(() => page.evaluate(() => document.fullscreenElement !== null)).toBe(true);
  await expect(page.getByRole('navigation')).toHaveCount(0);
  await page.getByRole('slider', { name: 'Step size' }).press('PageDown');
  await expect(app.result('Whiplash flow').first()).toContainText('t = 1,');
  await app.button('End presentation').click();
  await expect(page.getByRole('navigation')).toBeVisible();
});

test('undo brings a step’s note back with its scene, and leaving offers the scene from before', async ({
  app,
  page,
}) => {
  await app.open();
  await app.type('Duration', 7);
  await app.button('Learn').click();
  await page.getByRole('button', { name: /^1\. / }).click();
  await app.button('Next step').click();
  await app.button('Undo').click();
  await expect(bar(page)).toContainText('1 / 6');
  await app.button('Leave the tour').click();
  await app.button('Back to your scene').click();
  await expect(app.result('Whiplash flow').first()).toContainText('t = 7');
});
