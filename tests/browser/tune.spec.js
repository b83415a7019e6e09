import { execFileSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { expect, numberIn, test } from './app.js';

const CLI = fileURLToPath(new URL('../../dist/node/cli.js', import.meta.url));

const BOWL = {
  landscape: { id: 'quadratic', curvatures: [1, 100] },
  start: [1, -1],
  steps: 2000,
  runs: [{ method: 'gradient-descent' }, { method: 'heavy-ball', momentum: 0.5 }],
};

const tuning = (scene, tune = {}) => ({
  ...scene,
  view: { name: 'tune', tune: { resolution: 24, ...tune } },
});

async function show(app, scene, tune) {
  await app.open(tuning(scene, tune));
  await app.settled();
}

const cellsOf = (app, table, name) =>
  app.page
    .getByRole('table', { name: table })
    .getByRole('row')
    .filter({ has: app.page.getByRole('rowheader', { name, exact: true }) })
    .getByRole('cell');

async function download(app) {
  const [file] = await Promise.all([
    app.page.waitForEvent('download'),
    app.button('Download CSV').click(),
  ]);
  return readFile(await file.path(), 'utf8');
}

function rowsOf(csv) {
  const [columns, ...lines] = csv
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return lines.map((line) => Object.fromEntries(columns.map((column, i) => [column, line[i]])));
}

/** Points at a place in a figure, given as shares of its size, and clicks. Returns what it read. */
async function clickPoint(app, figure, [across, down]) {
  const plot = app.figure(figure).getByRole('application');
  const { width, height } = await plot.boundingBox();
  const position = { x: across * width, y: down * height };
  await plot.hover({ position });
  const tooltip = app.page.getByRole('tooltip');
  const title = await tooltip.locator('strong').innerText();
  const error = await tooltip
    .getByText(/^Final (error|‖)/)
    .locator('+ span')
    .innerText();
  await plot.click({ position });
  await app.settled();
  return { title, error };
}

async function expectSameInLab(app, name, { title, error }) {
  const [, step] = /from (step [\d,]+)/.exec(title);
  await expect(app.result(name).nth(4)).toHaveText(step);
  await expect(app.result(name).nth(2)).toHaveText(error);
}

test('the sweep finds the edges at 2/L and 2(1+β)/L, and the command line prints the same', async ({
  app,
}) => {
  await show(app, BOWL);
  const edge = async (name) => numberIn(await cellsOf(app, 'Best steps', name).last().innerText());
  expect(Math.abs((await edge('Gradient descent')) / 0.02 - 1)).toBeLessThan(0.01);
  expect(Math.abs((await edge('Heavy ball')) / 0.03 - 1)).toBeLessThan(0.01);

  const input = JSON.stringify({ version: 1, ...BOWL });
  const print = (...flags) =>
    execFileSync(process.execPath, [CLI, 'sweep', '-', ...flags], { input, encoding: 'utf8' });
  expect(await download(app)).toBe(print('--csv'));
  expect(JSON.parse(print()).runs[1].edge).toBeCloseTo(await edge('Heavy ball'), 4);
});

test('a point of the sweep opens in the Lab with the same result, in a timed scene too', async ({
  app,
}) => {
  const runs = [{ method: 'whiplash' }, { method: 'whiplash-flow' }];
  await show(
    app,
    { landscape: { id: 'rosenbrock' }, start: [-1.6, 1.2], duration: 5, runs },
    { budget: 8000 },
  );
  await expect(app.page.getByText('Left out: Whiplash flow')).toBeVisible();
  await expectSameInLab(app, 'Whiplash', await clickPoint(app, 'Steps to tolerance', [0.7, 0.7]));
  await app.button('Undo').click();
  await expect(app.figure('Final error')).toBeVisible();
});

test('the race ranks every method, and its tuned values give the same counts in the Lab', async ({
  app,
}) => {
  await show(app, BOWL, { panel: 'race' });
  const rows = rowsOf(await download(app));
  const named = (method) => rows.find((row) => row.method === method);
  expect(named('adam').tuned).toBe('stepSize');
  expect(named('heavy-ball').tuned).toBe('stepSize momentum');
  expect(Number(named('heavy-ball').rank)).toBeLessThan(Number(named('gradient-descent').rank));
  await expect(cellsOf(app, 'Ranking', 'Heavy ball').nth(1)).toContainText('β = 0.6');

  await app.button('Apply tuned values to my runs').click();
  await app.button('Open Adam').click();
  await app.settled();
  for (const { run, evaluations } of ['gradient-descent', 'heavy-ball', 'adam'].map(named)) {
    expect(numberIn(await app.result(run).nth(4).innerText())).toBe(Number(evaluations));
  }
});

test('a map of step size against κ diverges past 2/κ, and its cells open in the Lab', async ({
  app,
}) => {
  await show(app, BOWL, { panel: 'map', xRange: [1e-3, 1], yRange: [2, 200] });
  await expect(app.figure('Parameter map').getByRole('listitem')).toContainText([
    'Stays from step',
    'Not there yet',
    'Diverged',
  ]);
  const rows = rowsOf(await download(app));
  expect(rows).toHaveLength(24 * 24);
  const clear = rows.filter(({ x, y }) => Math.abs(x * y - 2) > 0.05);
  expect(clear.filter(({ x, y, verdict }) => x * y > 2 !== (verdict === 'diverged'))).toEqual([]);
  await expectSameInLab(
    app,
    'Gradient descent',
    await clickPoint(app, 'Parameter map', [0.6, 0.8]),
  );
});

test('basin maps of a typed formula estimate its two wells, and a start opens both runs', async ({
  app,
}) => {
  const landscape = { formula: 'x^2/2 + (y^2 - 1)^2/4' };
  await show(
    app,
    { landscape, start: [1, 1], stepSize: 0.02, steps: 1500, runs: [{ method: 'whiplash' }] },
    { panel: 'basins' },
  );
  const rival = 'Basins of Heavy ball, s = 0.02';
  await expect(app.figure(rival).getByRole('listitem')).toContainText([
    '(0, −1), estimated',
    '(0, 1), estimated',
  ]);
  await expectSameInLab(app, 'Heavy ball', await clickPoint(app, rival, [0.4, 0.3]));
  await expect(app.result('Whiplash').first()).toContainText('1,500 steps');
});

test('a long map shows a coarse picture, can be cancelled, and gives way to newer input', async ({
  app,
  page,
}) => {
  await app.open(tuning(BOWL, { panel: 'map', resolution: 256, mapBudget: 20_000 }));
  await expect(app.figure('Parameter map')).toContainText('runs: arrived', { timeout: 30_000 });
  await expect(page.getByRole('progressbar', { name: 'Progress' })).toBeVisible();
  await app.button('Cancel').click();
  await app.settled();
  expect(rowsOf(await download(app)).length).toBeLessThan(256 * 256);

  await app.button('Run again').click();
  await app.type('Steps a run', '1e9');
  await app.choose('Cells', '24');
  await app.type('Steps a run', 0);
  await app.settled();
  await expect(app.figure('Parameter map')).toContainText('Of 576 runs: arrived 0%');
});

test('a scene of flows alone is told why it has no sweep, and offered a run', async ({
  app,
  page,
}) => {
  await show(app, { ...BOWL, runs: [{ method: 'heavy-ball-flow' }] });
  await expect(page.getByText('A flow has no step size')).toBeVisible();
  await app.button('Add a Whiplash run').click();
  await expect(cellsOf(app, 'Best steps', 'Whiplash').nth(2)).toContainText('Stays from step');
});
