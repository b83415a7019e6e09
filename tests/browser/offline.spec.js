import { appendFileSync, cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App, expect, test } from './app.js';
import { serveSite } from './site.js';

test.use({ serviceWorkers: 'allow' });

const controlled = (page) =>
  expect
    .poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state))
    .toBe('activated');

test('after one visit, every view works with the network off', async ({ page, context }) => {
  const site = await serveSite();
  const app = new App(page, site.address);
  await app.open();
  await controlled(page);
  site.close();
  await context.setOffline(true);
  await page.reload();

  await expect(app.result('Whiplash').first()).toContainText('at the minimum');
  await app.choose('Show as', 'surface');
  await expect(app.figure('Surface').locator('canvas').first()).toBeAttached();
  for (const view of ['Tune', 'Analyse', 'Phase space']) {
    await app.button(view).click();
    await expect(app.figure('Surface')).toHaveCount(0);
    await expect
      .poll(async () => (await app.ink(page.getByRole('figure').first())).pixels)
      .toBeGreaterThan(100);
  }
  await app.button('Learn').click();
  await app.button('Claims').click();
  await expect(page.getByRole('table', { name: 'Claims' })).toContainText('2508.01');
  await app.button('Export').click();
  await expect(app.button('Save CSV')).toBeVisible();
});

test('an update waits to be asked for, and keeps the open scene', async ({ page }) => {
  const folder = mkdtempSync(join(tmpdir(), 'whiplash-'));
  cpSync(new URL('../../dist/app', import.meta.url), folder, { recursive: true });
  const site = await serveSite(folder);
  const app = new App(page, site.address);
  await app.open();
  await controlled(page);
  await app.type('Duration', 7);

  appendFileSync(join(folder, 'sw.js'), '\n// A later release.');
  await page.evaluate(async () => void (await navigator.serviceWorker.getRegistration()).update());
  await Promise.all([page.waitForEvent('load'), app.button('Update').click()]);
  await expect(app.result('Whiplash flow').first()).toContainText('Finished at t = 7');
  site.close();
  rmSync(folder, { recursive: true });
});
