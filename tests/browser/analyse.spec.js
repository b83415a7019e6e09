import { expect, numberIn, test } from './app.js';

const bowl = (...curvatures) => ({ id: 'quadratic', curvatures });
const FLOW = { landscape: bowl(1), start: [1], duration: 40, runs: [{ method: 'whiplash-flow' }] };
const PANELS = ['Envelope', 'Lyapunov', 'Energy', 'Theorems', 'Scheme and flow'];

const open = (app, scene, analyse) => app.open({ ...scene, view: { name: 'analyse', analyse } });
const findings = (page) => page.getByRole('region', { name: 'Findings' });

/** The number that follows some words among the findings. */
async function numberAfter(app, words) {
  const finding = findings(app.page).getByRole('listitem').filter({ hasText: words });
  await finding.waitFor();
  await app.settled();
  return numberIn((await finding.textContent()).split(words)[1]);
}

test('the envelope tips from bounded to growing, and the button finds the rate', async ({
  app,
  page,
}) => {
  await open(app, { ...FLOW, landscape: bowl(0.1), duration: 200 }, { eta: 0.1 });
  await expect(findings(page)).toContainText('Bounded so far');
  await app.type('Strength η, exact value', 0.12);
  await expect(findings(page)).toContainText('Growing');

  await app.button('Find the rate').click();
  expect(await numberAfter(app, 'The rate is')).toBeCloseTo((1 - Math.sqrt(0.6)) / 2, 3);
  await expect(page.getByRole('textbox', { name: 'Strength η, exact value' })).toHaveValue('0.113');
  await expect(app.figure('Scan')).toContainText('Fine steps');
});

test('settings alone draw t²‖x − x*‖ across κ', async ({ app }) => {
  const scene = { ...FLOW, landscape: bowl(1, 1), start: [1, -1] };
  await open(app, scene, { kind: 'polynomial', eta: 2, compare: 'condition', factors: [10, 100] });
  await expect(app.figure('Envelope').getByRole('listitem')).toHaveText([
    'κ = 1',
    'κ = 10',
    'κ = 100',
  ]);
  await expect(app.figure('Envelope')).toContainText('t^2 ‖x − x*‖ against time t');
});

test('the printed E rises at t = 1.62 and the corrected E does not', async ({ app, page }) => {
  await open(app, FLOW, { panel: 'lyapunov' });
  expect(await numberAfter(app, 'first rises at t =')).toBe(1.62);
  await expect(findings(page)).toContainText('The corrected E is monotone');
  await expect(findings(page)).toContainText('θ > η/2');
  await app.type('Strength η, exact value', 1.2);
  await expect(findings(page)).toContainText('I shows no lower bound');
  await expect(findings(page)).toContainText('θ ≤ η/2');
});

test('the damping takes all of the starting energy', async ({ app }) => {
  await open(app, { ...FLOW, start: [3] }, { panel: 'energy' });
  expect(await numberAfter(app, 'dt =')).toBeCloseTo(4.5, 2);
});

test('Theorem 3 has no bound on the opening scene, and one button leads to its bounds', async ({
  app,
  page,
}) => {
  await app.open();
  for (const name of ['Analyse', 'Theorems', '3 · Distance']) await app.button(name).click();
  const legend = app.figure('Squared distance').getByRole('listitem');
  await expect(findings(page)).toContainText('f is not convex');
  await expect(legend).toHaveText(['The run']);

  await app.button('Open s = 1/L on a quadratic').click();
  await expect(legend).toHaveText(['The run', 'Corrected bound', 'Printed bound']);
  expect(await numberAfter(app, 'first at k =')).toBe(1);
});

test('the scheme at s = 1e-6 ends beside the heavy-ball flow', async ({ app }) => {
  await open(app, { ...FLOW, start: [3], stepSize: 0.01, duration: 5 }, { panel: 'limit' });
  await app.button('Add Whiplash').click();
  await app.button('s/10,000').click();
  expect(await numberAfter(app, 'The scheme: x =')).toBe(-0.2233);
  expect(await numberAfter(app, 'The heavy-ball flow: x =')).toBe(-0.2238);
  expect(await numberAfter(app, 'The Whiplash flow: x =')).toBeCloseTo(0.0108, 4);
});

const BOTH = [{ method: 'whiplash' }, { method: 'whiplash-flow' }];

for (const [name, scene] of Object.entries({
  'a run that diverges': { landscape: bowl(1, -1), start: [20, 20], stepSize: 1, runs: BOTH },
  'a run of no length': { ...FLOW, duration: 0, runs: BOTH },
  'a start with no value': { landscape: { formula: 'log(x)' }, start: [-1], runs: BOTH },
})) {
  test(`every panel answers ${name} in words and numbers`, async ({ app, page }) => {
    await open(app, scene, { scan: true, eta: 1e12, coordinate: 9, theorem: 4 });
    for (const panel of PANELS) {
      await app.button(panel).click();
      await app.settled();
      await expect(findings(page)).toBeVisible();
      await expect(page.locator('main')).not.toContainText(/NaN|Infinity|undefined/);
    }
  });
}
