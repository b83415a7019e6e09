import { deflateSync, inflateSync } from 'node:zlib';
import { test as base, expect } from '@playwright/test';
import { serveSite } from './site.js';

export { expect };

export const pack = (value) => deflateSync(JSON.stringify(value)).toString('base64url');
export const unpack = (text) => JSON.parse(inflateSync(Buffer.from(text, 'base64url')));

/** A number as the app writes it, with its Unicode minus and its thousands commas. */
export const numberIn = (text) =>
  Number(
    /-?\d[\d.]*(e-?\d+)?/
      .exec(text.replaceAll('−', '-').replace(/,(?=\d{3})/g, ''))?.[0]
      .replace(/\.$/, ''),
  );

const isIdle = () => document.querySelector('[aria-busy=true]') === null;

/** The app, as its user handles it. */
export class App {
  constructor(page, address) {
    this.page = page;
    this.address = address;
  }

  /** Opens a scene, which need not spell out its version, or else the opening scene. */
  async open(scene, more = '') {
    // Or a new fragment would open in the old page.
    if (this.page.url() !== 'about:blank') await this.page.goto('about:blank');
    await this.page.goto(
      this.address + (scene ? `#scene=${pack({ version: 1, ...scene })}${more}` : ''),
    );
    await this.page.locator('main > *').first().waitFor();
  }

  /** Waits until nothing is being computed, and the last result is painted. */
  async settled() {
    for (let round = 0; round < 2; round++) {
      await this.page.waitForFunction(isIdle, null, { timeout: 60_000, polling: 50 });
      await this.page.evaluate(
        () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
      );
    }
  }

  /** The scene that the address holds. */
  async scene() {
    const hash = await this.page.evaluate(() => location.hash);
    return unpack(new URLSearchParams(hash.slice(1)).get('scene'));
  }

  figure(name) {
    return this.page.getByRole('figure', { name, exact: true });
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  /** A run's cells in the results: outcome, f, distance, first passage and staying. */
  result(name) {
    return this.page
      .getByRole('table', { name: 'Results' })
      .getByRole('row')
      .filter({ has: this.page.getByRole('rowheader', { name, exact: true }) })
      .getByRole('cell');
  }

  async type(name, text) {
    const field = this.page.getByRole('textbox', { name, exact: true });
    await field.fill(String(text));
    await field.press('Enter');
  }

  async choose(name, value) {
    await this.page.getByRole('combobox', { name, exact: true }).selectOption(value);
  }

  /** Drags from a place in an element, given as shares of its size, by some pixels. */
  async drag(locator, [dx, dy], [across, down] = [0.5, 0.5]) {
    const { x, y, width, height } = await locator.boundingBox();
    await this.page.mouse.move(x + across * width, y + down * height);
    await this.page.mouse.down();
    await this.page.mouse.move(x + across * width + dx, y + down * height + dy, { steps: 8 });
    await this.page.mouse.up();
  }

  /** How many pixels of a figure's layer are painted, and a hash of them. Layer 1 holds the data. */
  ink(figure, layer = 1) {
    return (typeof figure === 'string' ? this.figure(figure) : figure)
      .locator('canvas')
      .nth(layer)
      .evaluate((canvas) => {
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        let [pixels, hash] = [0, 0];
        for (const pixel of new Int32Array(data.buffer)) {
          pixels += pixel !== 0;
          hash = (Math.imul(hash, 31) + pixel) | 0;
        }
        return { pixels, hash };
      });
  }
}

export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads its fixtures from this pattern.
    async ({}, use) => {
      const site = await serveSite();
      await use(site.address);
      site.close();
    },
    { scope: 'worker' },
  ],

  /** Errors in the console, which include breaches of the security policy, and calls to other hosts. */
  faults: async ({ page, site }, use) => {
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.stack));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('request', (request) => {
      if (/^http/.test(request.url()) && !request.url().startsWith(site))
        faults.push(request.url());
    });
    await use(faults);
  },

  app: async ({ page, site, faults }, use) => {
    await use(new App(page, site));
    expect(faults).toEqual([]);
  },
});
