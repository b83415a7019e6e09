// Retakes the documentation's pictures from the built app.
import { chromium } from '@playwright/test';
import { App } from '../tests/browser/app.js';
import { serveSite } from '../tests/browser/site.js';
import { launchOptions } from './find-chromium.js';

const site = await serveSite();
const browser = await chromium.launch(launchOptions());
const page = await browser.newPage({
  viewport: { width: 1366, height: 768 },
  reducedMotion: 'reduce',
});
const app = new App(page, site.address);

async function take(name) {
  await page.mouse.move(0, 0);
  await page.waitForTimeout(1000);
  await app.settled();
  await page.screenshot({ path: `docs/pictures/${name}.png` });
}

async function openLesson(number, step) {
  await app.button('Learn').click();
  await page.getByRole('button', { name: new RegExp(`^${number}\\. `) }).click();
  for (let i = 1; i < step; i++) await app.button('Next step').click();
}

await app.open();
await take('lab');
await app.button('Tune').click();
await take('tune');
await openLesson(3, 4);
await take('lesson');
await openLesson(5, 1);
await app.button('Present').click();
await take('presenting');

await browser.close();
site.close();
