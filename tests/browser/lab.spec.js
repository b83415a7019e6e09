import { expect, numberIn, test } from './app.js';

const ROSENBROCK = { id: 'rosenbrock' };
const PLOTS = ['Trajectories', 'Damping', 'Momentum', 'Phase portrait', 'Convergence'];
const halving = {
  landscape: { id: 'quadratic', curvatures: [1, 1] },
  start: [4, 2],
  stepSize: 0.5,
  steps: 40,
  runs: [{ method: 'gradient-descent' }],
  view: { lab: { clock: 'steps', convergence: 'distance' } },
};

const pictures = (app) => Promise.all(PLOTS.map(async (name) => (await app.ink(name)).hash));

async function opened(app, scene) {
  await app.open(scene);
  await app
    .result(scene ? /./ : 'Whiplash')
    .first()
    .waitFor();
  await app.settled();
}

test('the opening scene fills every plot, and fits the window', async ({ app, page }) => {
  await opened(app);
  for (const name of PLOTS) expect((await app.ink(name)).pixels).toBeGreaterThan(500);
  await expect(app.result('Whiplash').first()).toHaveText('Finished 3,536 steps, at the minimum.');
  expect(
    await page.evaluate(() =>
      [document.documentElement, document.querySelector('main')].map(
        (box) => box.scrollHeight - box.clientHeight,
      ),
    ),
  ).toEqual([0, 0]);
});

for (const [what, handle] of [
  ['the step size', (page) => page.getByRole('slider', { name: 'Step size' })],
  ['the start', (page) => page.getByRole('button', { name: 'Start point' })],
]) {
  test(`dragging ${what} changes every plot and the results, as one undo step`, async ({
    app,
    page,
  }) => {
    await opened(app);
    const [before, f, entries] = [
      await pictures(app),
      await app.result('Nesterov').nth(1).innerText(),
      await page.evaluate(() => history.length),
    ];
    await app.drag(handle(page), [-25, 30], [0.45, 0.5]);
    await expect(app.result('Nesterov').nth(1)).not.toHaveText(f);
    await app.settled();
    (await pictures(app)).forEach((hash, i) => expect(hash).not.toBe(before[i]));
    expect(await page.evaluate(() => history.length)).toBe(entries);

    await app.button('Undo').click();
    await expect(app.result('Nesterov').nth(1)).toHaveText(f);
    await expect(app.button('Undo')).toBeDisabled();
    await page.keyboard.press('Control+Shift+z');
    await expect(app.result('Nesterov').nth(1)).not.toHaveText(f);
  });
}

test('axes hold still during a drag', async ({ app, page }) => {
  await opened(app);
  const [axes, paths] = [await app.ink('Phase portrait', 0), await app.ink('Phase portrait')];
  await app.button('Start point').hover();
  await page.mouse.down();
  await page.mouse.move(560, 200, { steps: 4 });
  await app.settled();
  expect(await app.ink('Phase portrait')).not.toEqual(paths);
  expect(await app.ink('Phase portrait', 0)).toEqual(axes);
  await page.mouse.up();
  await expect.poll(() => app.ink('Phase portrait', 0)).not.toEqual(axes);
});

test('the start and a flow’s velocity move by pointer and by keyboard', async ({ app }) => {
  await opened(app);
  await app.drag(app.button('Starting velocity'), [30, -90]);
  const [vx, vy] = (await app.scene()).runs[1].velocity;
  expect(vy).toBeGreaterThan(1 + 10 * Math.abs(vx));
  await app.button('Start point').press('ArrowRight');
  const [x, y] = (await app.scene()).start;
  expect([x > -1.6, y]).toEqual([true, 1.2]);
});

test('a diverging run is explained, and the step that it offers works', async ({ app, page }) => {
  await opened(app, {
    landscape: ROSENBROCK,
    start: [12, 3],
    stepSize: 1e-5,
    steps: 50_000,
    runs: [{ method: 'heavy-ball' }],
  });
  // The curvature there is 1200·12² − 400·3 + 2, and a little more.
  await expect(app.result('Heavy ball').first()).toHaveText(
    /^Diverged at step \d+\. The curvature at the start is 1\.7e5; try s = 5e-6$/,
  );
  await page.getByRole('button', { name: /try s/ }).click();
  await expect(app.result('Heavy ball').first()).toHaveText(
    'Finished 50,000 steps, at the minimum.',
  );
});

test('a long run draws at once, and the next input cancels it', async ({ app }) => {
  await app.open({
    landscape: ROSENBROCK,
    start: [-1, 2],
    stepSize: 1e-9,
    steps: 1e9,
    runs: [{ method: 'adam', noise: 1 }],
  });
  await expect(app.result('Adam').first()).toContainText('Running');
  await expect.poll(async () => (await app.ink('Convergence')).pixels).toBeGreaterThan(0);
  await app.button('Stop').click();
  await expect(app.result('Adam').first()).toContainText('Stopped at step');
  await app.button('Run again').click();
  await expect(app.result('Adam').first()).toContainText('Running');
  await app.type('Steps', 12);
  await expect(app.result('Adam').first()).toContainText('Finished 12 steps');
});

test('results give f, the distance and both counts of steps', async ({ app }) => {
  await opened(app, halving);
  // ‖x‖ = √20 / 2ᵏ, which first falls below 1e-6 at k = 23.
  await expect(app.result('Gradient descent')).toHaveText([
    /at the minimum/,
    '8.27e-24',
    '4.07e-12',
    'step 23',
    'step 23',
  ]);
});

test('the playhead steps, and hover gives exact values in every plot', async ({ app, page }) => {
  await opened(app, halving);
  await app.type('Playhead step', 2);
  await app.button('Step forward').click();
  await expect(page.getByRole('textbox', { name: 'Playhead step' })).toHaveValue('3');
  const before = await app.ink('Trajectories', 2);

  await app
    .figure('Convergence')
    .getByRole('application')
    .hover({ position: { x: 70, y: 40 } });
  const text = await page.getByRole('tooltip').innerText();
  const step = numberIn(text.split('k = ')[1]);
  expect(numberIn(text.split('\n').at(-1))).toBeCloseTo(Math.sqrt(20) / 2 ** step, 8);
  await expect.poll(() => app.ink('Trajectories', 2)).not.toEqual(before);

  await app.button('Play').click();
  await expect
    .poll(async () =>
      Number(await page.getByRole('textbox', { name: 'Playhead step' }).inputValue()),
    )
    .toBeGreaterThan(3);
});

test('deep in 10⁸ steps, a zoom shows single steps with the values of a direct computation', async ({
  app,
  page,
}) => {
  const [s, from] = [1e-8, 87_654_300];
  const lab = { clock: 'steps', convergence: 'distance', span: [from, from + 100] };
  await opened(app, {
    landscape: { id: 'quadratic', curvatures: [1] },
    start: [1],
    stepSize: s,
    steps: 1e8,
    runs: [{ method: 'gradient-descent' }],
    view: { lab },
  });
  const plot = app.figure('Convergence').getByRole('application');
  await expect(async () => {
    await plot.hover({ position: { x: 100, y: 40 } });
    await plot.hover({ position: { x: 150, y: 40 } });
    const text = await page.getByRole('tooltip').innerText();
    const step = numberIn(text.split('k = ')[1]);
    expect(step).toBe(numberIn(text.split('step')[1]));
    let x = 1;
    for (let k = 0; k < step; k++) x += -s * x;
    expect(numberIn(text.split('\n').at(-1))).toBe(Number(x.toPrecision(10)));
  }).toPass();
});

test('zooming far into the minimum brings fresh contours, and the path', async ({ app, page }) => {
  const window = [1 - 1e-7, 1 + 1e-7, 1 - 1e-7, 1 + 1e-7];
  await opened(app, {
    landscape: ROSENBROCK,
    start: [-1.2, 1],
    stepSize: 1e-7,
    steps: 2e5,
    runs: [{ method: 'whiplash' }],
    view: { lab: { window } },
  });
  expect((await app.ink('Trajectories')).pixels).toBeGreaterThan(500);
  const ground = await app.ink('Trajectories', 0);
  await app.figure('Trajectories').getByRole('application').hover();
  await page.mouse.wheel(0, -300);
  await expect.poll(async () => (await app.scene()).view.lab.window[3] - 1).toBeLessThan(0.8e-7);
  await expect.poll(() => app.ink('Trajectories', 0)).not.toEqual(ground);
  await app.button('Fit to paths').click();
  expect((await app.scene()).view.lab.window[0]).toBeLessThan(-1.2);
});

test('runs are added, given their own step, duplicated, hidden and removed', async ({
  app,
  page,
}) => {
  await opened(app, halving);
  await app.button('Duplicate Gradient descent').click();
  await app.button('Options of Gradient descent 2').click();
  await app.type('Own step s, exact value', '1');
  await app.type('Step size, exact value', '3/4');
  await expect(app.result('Gradient descent 2').nth(4)).toHaveText('step 1');
  await expect(app.result('Gradient descent').nth(4)).toHaveText('step 12');
  await app.choose('Add run', 'adam');
  await app.button('Hide Gradient descent 2').click();
  await app.button('Remove Gradient descent').click();
  await expect(page.getByRole('rowheader')).toHaveText(['Adam']);
});

test('a number field says what it cannot take, and keeps the scene', async ({ app, page }) => {
  await opened(app, halving);
  await app.type('Steps', '1,000');
  await expect(page.getByRole('alert')).toContainText('ambiguous');
  await app.type('Steps', '2e9');
  await expect(page.getByRole('alert')).toContainText('from 0 to 1e9');
  await expect(app.result('Gradient descent').first()).toContainText('40 steps');
});

test('a typed formula is typeset, gets sliders, and survives a mistake', async ({ app, page }) => {
  await opened(app, { ...halving, steps: 0 });
  await app.button('Edit as formula').click();
  const field = page.getByRole('textbox', { name: 'Formula' });
  await field.fill('f(x, y) = a·x² + np.sin(y)**2');
  await app.type('Parameter a, exact value', 3);
  await expect(app.result('Gradient descent').nth(1)).toHaveText(
    (48 + Math.sin(2) ** 2).toPrecision(3),
  );
  await expect(page.getByRole('columnheader', { name: '‖∇f‖' })).toBeVisible();

  await field.fill('x^2 + foo(y)');
  await expect(page.getByRole('alert').locator('mark')).toHaveText('foo');
  await expect(page.getByRole('group', { name: 'The function' })).toContainText('sin');
  await field.fill('log(x - 5) + y');
  await expect(app.result('Gradient descent').first()).toContainText('no value at the start');
});

test('a typed damping law that is Whiplash’s ends where Whiplash’s flow does', async ({
  app,
  page,
}) => {
  await opened(app, {
    ...halving,
    duration: 3,
    runs: [{ method: 'whiplash-flow' }, { method: 'custom-flow', damping: '1' }],
  });
  const f = await app.result('Whiplash flow').nth(1).innerText();
  await expect(app.result('Custom flow').nth(1)).not.toHaveText(f);
  await page.getByRole('textbox', { name: 'Damping γ' }).fill('1 + t speed²');
  await expect(app.result('Custom flow').nth(1)).toHaveText(f);
});

test('the curvature at the playhead is the Hessian’s', async ({ app }) => {
  await opened(app, {
    landscape: ROSENBROCK,
    start: [0, 0],
    stepSize: 1e-3,
    runs: [{ method: 'whiplash' }],
  });
  await app.button('Curvature').click();
  await expect(app.figure('Trajectories')).toContainText(
    'condition number = 2508 · gradient descent’s limit 2/λmax = 0.002',
  );
  await app.type('Playhead step', 0);
  await expect(app.figure('Trajectories')).toContainText('eigenvalues 2, 200');
});

test('1,000 dimensions run, in a slice through two chosen coordinates', async ({ app }) => {
  await opened(app, {
    landscape: ROSENBROCK,
    start: [-1, 1],
    steps: 300,
    runs: [{ method: 'whiplash' }],
  });
  await app.type('Dimensions', 1000);
  await app.choose('Up coordinate', '999');
  await app.settled();
  await expect(app.figure('Trajectories')).toContainText(
    'A slice through the minimum, (1, 1, 1, …)',
  );
  expect((await app.ink('Trajectories')).pixels).toBeGreaterThan(100);
});

test('a noisy run repeats after a reload, and changes with its seed', async ({ app, page }) => {
  await opened(app, { ...halving, runs: [{ method: 'gradient-descent', noise: 1 }] });
  const f = await app.result('Gradient descent').nth(1).innerText();
  await page.reload();
  await expect(app.result('Gradient descent').nth(1)).toHaveText(f);
  await app.button('Options of Gradient descent').click();
  await app.type('Noise seed', 2);
  await expect(app.result('Gradient descent').nth(1)).not.toHaveText(f);
});

test('exploration draws its batches, and says that the saddle has no minimum', async ({ app }) => {
  await opened(app, {
    landscape: { id: 'saddle' },
    start: [-0.01, -0.01],
    runs: [{ method: 'whiplash-explore' }],
  });
  await expect(app.result('Whiplash with restarts').first()).toContainText(
    'No minimum was found in 20 restarts',
  );
  await opened(app, {
    landscape: { id: 'double-well' },
    start: [0.4, 0],
    runs: [{ method: 'whiplash-explore' }],
  });
  // The first batch swings from 0.4 to about −0.4·e^(−π/√3).
  await expect(app.figure('Restart radii')).toContainText(/radii 0\.46\d/);
});

test('plotly.js loads for the 3-D surface, and not before', async ({ app, page }) => {
  const heavy = [];
  page.on(
    'request',
    (request) => /SurfacePlot.*js$/.test(request.url()) && heavy.push(request.url()),
  );
  await opened(app);
  expect(heavy).toEqual([]);
  await app.choose('Show as', 'surface');
  const heights = () =>
    page
      .locator('.relief')
      .evaluate((plot) => plot.data && [plot.data.length, Math.max(...plot.data[0].z.flat())]);
  await expect.poll(heights).toEqual([7, expect.closeTo(3.65, 1)]);
  await app.choose('Height', 'linear');
  await expect.poll(async () => (await heights())[1]).toBeGreaterThan(4000);
  expect(heavy).toHaveLength(1);
  await app.choose('Show as', 'contours');
  await app.settled();
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('without WebGL, the surface says so and keeps the contours', async ({ app, page }) => {
  await page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return /webgl/.test(kind) ? null : getContext.call(this, kind, ...rest);
    };
  });
  await opened(app, { ...halving, view: { lab: { stage: 'surface' } } });
  await expect(app.figure('Trajectories')).toContainText('needs WebGL');
  await expect.poll(async () => (await app.ink('Trajectories')).pixels).toBeGreaterThan(100);
});

test('a crashed worker restarts, and the scene is kept', async ({ app, page, faults }) => {
  await opened(app, halving);
  for (const worker of page.workers()) {
    await worker.evaluate(() => void setTimeout(() => reportError(new Error('Staged crash'))));
  }
  await expect(page.getByRole('status').filter({ hasText: 'restarted' })).toBeVisible();
  await app.type('Steps', 7);
  await expect(app.result('Gradient descent').first()).toContainText('Finished 7 steps');
  faults.splice(0, Infinity, ...faults.filter((fault) => !fault.includes('Staged crash')));
});

test('a zoom gives way when the runs end before it, or the clock changes', async ({ app }) => {
  const lab = { clock: 'steps', span: [30, 40], playhead: 35 };
  await opened(app, { ...halving, view: { lab } });
  await app.type('Step size, exact value', 1000);
  await expect(app.figure('Convergence')).toContainText('up to step 3.');
  await app.choose('Add run', 'whiplash-flow');
  expect((await app.scene()).view.lab).not.toHaveProperty('span');
});

test('a typed formula that falls for ever is not told to shorten its step', async ({ app }) => {
  await opened(app, {
    landscape: { formula: 'x^2 - y^2' },
    start: [1, 0.1],
    stepSize: 0.01,
    runs: [{ method: 'gradient-descent' }],
  });
  await expect(app.result('Gradient descent').first()).toHaveText(
    /f kept falling, and may have no minimum\.$/,
  );
});
