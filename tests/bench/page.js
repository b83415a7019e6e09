// Measurements of the built app in a browser.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { App } from '../browser/app.js';

async function withApp(browser, address, use) {
  const context = await browser.newContext({
    viewport: { width: 1366, height: 768 },
    reducedMotion: 'reduce',
    serviceWorkers: 'block',
  });
  const scripts = new Set();
  context.on('request', (request) => request.url().endsWith('.js') && scripts.add(request.url()));
  const app = new App(await context.newPage(), address);
  await app.open();
  await app.result('Whiplash').first().waitFor();
  await app.settled();
  await app.page.waitForTimeout(1000);
  const result = await use(app, scripts);
  await context.close();
  return result;
}

export async function stepsInWorker(browser, code) {
  const page = await browser.newPage();
  const costs = await page.evaluate(async (code) => {
    const asUrl = (text) => `data:text/javascript,${encodeURIComponent(text)}`;
    const main = `onmessage = ({ data }) =>
      import(data).then((engine) => engine.measureMethods()).then(postMessage, (error) => postMessage(error.message));`;
    const worker = new Worker(asUrl(main), { type: 'module' });
    worker.postMessage(asUrl(code));
    return new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
  }, code);
  await page.close();
  if (typeof costs === 'string') throw new Error(costs);
  return costs;
}

export function firstScreenBytes(browser, address) {
  return withApp(browser, address, (_, scripts) =>
    [...scripts].reduce(
      (sum, url) => sum + gzipSync(readFileSync(`dist/app/${url.slice(address.length)}`)).length,
      0,
    ),
  );
}

/** Runs in the page, and leaves its tools on the window. */
function installHand() {
  const slider = document.querySelector('input[aria-label="Step size"]');
  const table = document.querySelector('table');
  const setValue = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set;
  const frame = () => new Promise(requestAnimationFrame);
  const busy = () => table.ariaBusy === 'true';
  window.hand = {
    frame,
    busy,
    hold: (down) =>
      slider.dispatchEvent(new PointerEvent(down ? 'pointerdown' : 'pointerup', { bubbles: true })),
    /** Back and forth between s = 5e-5 and 8e-4, around the opening scene's 2e-4. */
    slide(count) {
      setValue.call(slider, -4.3 + 0.02 * Math.abs((count % 120) - 60));
      slider.dispatchEvent(new Event('input', { bubbles: true }));
    },
    /** Until every run's new result has come, and the frame that draws it is painted. */
    async painted() {
      await Promise.resolve();
      if (!busy()) throw new Error('The input started no work.');
      await new Promise((resolve) => {
        const observer = new MutationObserver(() => busy() || (observer.disconnect(), resolve()));
        observer.observe(table, { attributes: true });
      });
      await frame();
      await new Promise((resolve) => scheduler.postTask(resolve, { priority: 'user-blocking' }));
    },
    async intervals(goesOn, each) {
      const times = [await frame()];
      for (let count = 0; goesOn(count); count++) {
        each?.(count);
        times.push(await frame());
      }
      return times.slice(1).map((time, i) => time - times[i]);
    },
  };
}

const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

export function frameTimes(browser, address) {
  return withApp(browser, address, async (app) => {
    await app.page.evaluate(installHand);
    const { idle, latencies, dragging } = await app.page.evaluate(async () => {
      const { hand } = window;
      const idle = await hand.intervals((count) => count < 60);
      const latencies = [];
      hand.hold(true);
      for (let count = 0; count < 120; count++) {
        // A browser delivers a drag's input just before a frame.
        await hand.frame();
        const before = performance.now();
        hand.slide(count);
        await hand.painted();
        latencies.push(performance.now() - before);
      }
      const dragging = await hand.intervals((count) => count < 240, hand.slide);
      hand.hold(false);
      return { idle, latencies, dragging };
    });

    await app.open({
      landscape: { id: 'rosenbrock' },
      start: [-1.6, 1.2],
      stepSize: 1e-12,
      steps: 1,
      runs: [{ method: 'whiplash' }],
    });
    await app.settled();
    await app.page.evaluate(installHand);
    await app.type('Steps', '1e8');
    const streaming = await app.page.evaluate(() => window.hand.intervals(window.hand.busy));
    if (streaming.length < 20) throw new Error('The long run ended before it could be measured.');
    return {
      idle: percentile(idle, 0.5),
      latency: percentile(latencies, 0.95),
      dragging: percentile(dragging, 0.95),
      streaming: percentile(streaming, 0.95),
    };
  });
}

/** The heap with its array buffers, after a collection, at the same scene after 100 and 1,000 changes. */
export function heapSizes(browser, address) {
  return withApp(browser, address, async ({ page }) => {
    await page.evaluate(installHand);
    const session = await page.context().newCDPSession(page);
    const sizes = [];
    for (const changes of [100, 900]) {
      await page.evaluate(async (changes) => {
        for (let count = changes; count > 0; count--) {
          window.hand.slide(count);
          await window.hand.painted();
        }
      }, changes);
      await page.waitForTimeout(1000);
      await session.send('HeapProfiler.collectGarbage');
      const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
      sizes.push(usedSize + backingStorageSize);
    }
    return sizes;
  });
}
