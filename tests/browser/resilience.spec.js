import { runScene } from '../../dist/node/index.js';
import { expect, numberIn, test } from './app.js';

const EXTREMES = [
  '0',
  '-1',
  '1',
  '2',
  '3',
  '0.5',
  '1e-9',
  '1e-300',
  '1e300',
  '1e12',
  '-1e11',
  '1e9',
  '1000',
  '5e-324',
  '1/3',
  '',
  'abc',
  '1,000',
];
const FORMULAS = [
  'log(x) + y^2',
  '1/x',
  'sqrt(1 - x^2 - y^2)',
  'exp(exp(x y))',
  '7',
  'a x^2 + b',
  '|x| + |y|',
  'x1 x2 x3',
  'tan(x)^',
  '',
];

/** Buttons that leave the app, or would make a file or a long wait. */
const AVOIDED = /^(Save|Open file|Copy|Reload|Present|Download)|CSV/;

/** A linear congruential generator, so that a failure repeats. */
function seeded(seed) {
  const random = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  return { random, pick: (items) => items[Math.floor(random() * items.length)] };
}

/** Runs in the page: does one thing to the control at a share of the way through those on show. */
function useControl({ where, share, other, text, formula, avoided }) {
  const root =
    document.querySelector('dialog[open]') ?? document.querySelector(where) ?? document.body;
  const controls = [...root.querySelectorAll('button, select, input, textarea')].filter(
    (control) =>
      control.checkVisibility() &&
      !control.disabled &&
      !control.readOnly &&
      !new RegExp(avoided).test(control.ariaLabel ?? control.textContent),
  );
  const control = controls[Math.floor(share * controls.length)];
  if (!control) return 'nothing';
  const set = (value, type) => {
    Object.getOwnPropertyDescriptor(control.constructor.prototype, 'value').set.call(
      control,
      value,
    );
    control.dispatchEvent(new Event(type, { bubbles: true }));
  };
  const name = control.ariaLabel ?? control.textContent;
  if (control.matches('select'))
    set(
      control.options[Math.floor(other * control.length)].value || control.options[1].value,
      'change',
    );
  else if (control.matches('textarea')) set(formula, 'input');
  else if (control.type === 'range')
    set(
      other < 0.15
        ? control.min
        : other > 0.85
          ? control.max
          : +control.min + other * (control.max - control.min),
      'input',
    );
  else if (control.type === 'text') {
    set(text, 'input');
    control.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', bubbles: true }));
  } else control.click();
  return `${name} ${control.value}`;
}

const SEEDS = process.env.SEEDS?.split(',').map(Number) ?? [2];

for (const seed of SEEDS) {
  test(`300 random actions, from seed ${seed}, break nothing`, async ({ app, page, faults }) => {
    test.setTimeout(240_000);
    const { random, pick } = seeded(seed * 7919);
    const views = ['Tune', 'Lab', 'Analyse', 'Phase space', 'Learn'];
    const done = [];
    await app.open();

    for (let action = 0; action < 300; action++) {
      if (action % 20 === 0) {
        await page.keyboard.press('Escape');
        await app.button(views[(action / 20) % views.length]).dispatchEvent('click');
      }
      if (random() < 0.15) {
        const [x, y] = [320 + 1000 * random(), 90 + 500 * random()];
        await page.mouse.move(x, y);
        if (random() < 0.5) await page.mouse.wheel(0, pick([-3000, -300, 300, 3000]));
        else if (
          await page.evaluate(
            ([x, y]) => document.elementFromPoint(x, y).closest('.plot') !== null,
            [x, y],
          )
        ) {
          await page.mouse.down();
          await page.mouse.move(x + pick([0, -90, 400]), y + pick([0, 60]), { steps: 2 });
          await page.mouse.up();
        }
        done.push(`pointer at ${x}, ${y}`);
      } else {
        const where = pick(['main', 'main', 'main', 'aside', 'aside', 'body']);
        const choice = {
          where,
          share: random(),
          other: random(),
          text: pick(EXTREMES),
          formula: pick(FORMULAS),
          avoided: AVOIDED.source,
        };
        done.push(await page.evaluate(useControl, choice));
      }
      const shown = await page.evaluate(async () => {
        await new Promise(requestAnimationFrame);
        return [
          document.body.innerText,
          ...[...document.querySelectorAll('input')].map(({ value }) => value),
        ].join(' ');
      });
      const fault =
        /.{0,60}(NaN|Infinity|[=(,≤] ?undefined|could not be shown).{0,120}/s.exec(shown)?.[0] ??
        faults[0];
      expect(fault, `after: ${done.slice(-4).join(' | ')}\n${page.url()}`).toBeUndefined();
    }

    // Whatever was asked for on the way, the last input wins, and every bar of progress ends.
    await page.keyboard.press('Escape');
    await app.button('Lab').dispatchEvent('click');
    for (const remove of (await page.getByRole('button', { name: /^Remove / }).all()).reverse())
      await remove.click();
    await app.choose('Landscape', 'saddle');
    await app.choose('Landscape', 'himmelblau');
    await app.type('Step size, exact value', 0.002);
    if ((await app.scene()).steps === undefined) await app.type('Duration', 1);
    await app.choose('Unit of length', 'steps');
    await app.type('Steps', 33);
    await app.choose('Add run', 'adam');
    await app.settled();
    await expect(page.getByRole('progressbar')).toHaveCount(0);
    await expect
      .poll(async () => (await app.scene()).runs.map(({ method }) => method))
      .toEqual(['adam']);
    const [{ f }] = runScene(await app.scene()).runs;
    expect(numberIn(await app.result('Adam').nth(1).innerText())).toBe(Number(f.toPrecision(3)));
  });
}

for (const [state, script] of [
  [
    'blocked',
    () =>
      Object.defineProperty(window, 'localStorage', {
        get: () => {
          throw new DOMException('Denied', 'SecurityError');
        },
      }),
  ],
  [
    'full',
    () =>
      (Storage.prototype.setItem = () => {
        throw new DOMException('Full', 'QuotaExceededError');
      }),
  ],
]) {
  test(`with storage ${state}, the theme and a tour still work`, async ({ app, page }) => {
    await page.addInitScript(script);
    await app.open();
    await app.button('Dark theme').click();
    await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
    await app.button('Learn').click();
    await app.button('Your tour').click();
    await app.button('Add the current scene').click();
    await expect(page.getByRole('alert')).toContainText('Save the tour as a file');
    await app.button('Open in Lab').click();
    await expect(app.result('Whiplash').first()).toContainText('at the minimum');
  });
}

test('a view that fails shows a message, and keeps the scene', async ({ app, page, faults }) => {
  await page.route('**/TuneView*.js', (route) => route.abort());
  await app.open();
  await app.type('Duration', 7);
  await app.button('Tune').click();
  await expect(page.getByRole('alert')).toContainText('could not be shown');
  await app.button('Lab').click();
  await expect(app.result('Whiplash flow').first()).toContainText('t = 7');
  faults.length = 0;
});

test('the page’s security policy refuses eval', async ({ app, page, faults }) => {
  await app.open();
  // A string timer is the page's own eval: the test's code is exempt from the policy.
  const blocked = await page.evaluate(
    () =>
      new Promise((resolve) => {
        addEventListener('securitypolicyviolation', ({ blockedURI }) => resolve(blockedURI));
        window.ran = () => resolve('ran');
        setTimeout('ran()');
      }),
  );
  expect(blocked).toBe('eval');
  faults.length = 0;
});
