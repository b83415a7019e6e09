// Each method on Rosenbrock in two dimensions, over local variables, with nothing recorded.
// They return their end point, which the benchmark holds against the engine's.

function whiplash(steps, s, x, y) {
  const open = 1 - Math.sqrt(s);
  let zx = 0;
  let zy = 0;
  for (let k = 0; k < steps; k++) {
    const wall = y - x * x;
    const alpha = open - k * s * (zx * zx + zy * zy);
    zx = alpha * zx - s * (-2 * (1 - x) - 400 * x * wall);
    zy = alpha * zy - s * (200 * wall);
    x += zx;
    y += zy;
  }
  return [x, y];
}

/** One batch: Whiplash, with its stop rule and its largest distance from the start. */
function exploration(steps, s, startX, startY) {
  const open = 1 - Math.sqrt(s);
  let x = startX;
  let y = startY;
  let zx = 0;
  let zy = 0;
  let reach = 0;
  for (let k = 0; k < steps; k++) {
    const wall = y - x * x;
    const gx = -2 * (1 - x) - 400 * x * wall;
    const gy = 200 * wall;
    const speed = zx * zx + zy * zy;
    if (k > 0 && speed <= 1e-200 && s * (gx * gx + gy * gy) <= 1e-200) break;
    const alpha = open - k * s * speed;
    zx = alpha * zx - s * gx;
    zy = alpha * zy - s * gy;
    x += zx;
    y += zy;
    const squared = (x - startX) ** 2 + (y - startY) ** 2;
    if (squared > reach) reach = squared;
  }
  return [x, y, reach];
}

function gradientDescent(steps, s, x, y) {
  for (let k = 0; k < steps; k++) {
    const wall = y - x * x;
    x -= s * (-2 * (1 - x) - 400 * x * wall);
    y -= s * (200 * wall);
  }
  return [x, y];
}

function heavyBall(steps, s, x, y) {
  const beta = 1 - Math.sqrt(s);
  let zx = 0;
  let zy = 0;
  for (let k = 0; k < steps; k++) {
    const wall = y - x * x;
    zx = beta * zx - s * (-2 * (1 - x) - 400 * x * wall);
    zy = beta * zy - s * (200 * wall);
    x += zx;
    y += zy;
  }
  return [x, y];
}

function nesterov(steps, s, x, y) {
  let zx = 0;
  let zy = 0;
  for (let k = 0; k < steps; k++) {
    const beta = (k - 1) / (k + 2);
    const ahead = x + beta * zx;
    const wall = y + beta * zy - ahead * ahead;
    zx = beta * zx - s * (-2 * (1 - ahead) - 400 * ahead * wall);
    zy = beta * zy - s * (200 * wall);
    x += zx;
    y += zy;
  }
  return [x, y];
}

function adam(steps, s, x, y) {
  let [mx, my, vx, vy, power1, power2] = [0, 0, 0, 0, 1, 1];
  for (let k = 0; k < steps; k++) {
    const wall = y - x * x;
    const gx = -2 * (1 - x) - 400 * x * wall;
    const gy = 200 * wall;
    // Denormal powers would slow this loop, and flatter the engine.
    power1 = power1 > 1e-30 ? power1 * 0.9 : 0;
    power2 = power2 > 1e-30 ? power2 * 0.999 : 0;
    const rate = s / (1 - power1);
    const correction = 1 / (1 - power2);
    mx = 0.9 * mx + (1 - 0.9) * gx;
    my = 0.9 * my + (1 - 0.9) * gy;
    vx = 0.999 * vx + (1 - 0.999) * gx * gx;
    vy = 0.999 * vy + (1 - 0.999) * gy * gy;
    x -= (rate * mx) / (Math.sqrt(vx * correction) + 1e-8);
    y -= (rate * my) / (Math.sqrt(vy * correction) + 1e-8);
  }
  return [x, y];
}

function rmsprop(steps, s, x, y) {
  let vx = 0;
  let vy = 0;
  for (let k = 0; k < steps; k++) {
    const wall = y - x * x;
    const gx = -2 * (1 - x) - 400 * x * wall;
    const gy = 200 * wall;
    vx = 0.99 * vx + (1 - 0.99) * gx * gx;
    vy = 0.99 * vy + (1 - 0.99) * gy * gy;
    x -= (s * gx) / (Math.sqrt(vx) + 1e-8);
    y -= (s * gy) / (Math.sqrt(vy) + 1e-8);
  }
  return [x, y];
}

function adagrad(steps, s, x, y) {
  let vx = 0;
  let vy = 0;
  for (let k = 0; k < steps; k++) {
    const wall = y - x * x;
    const gx = -2 * (1 - x) - 400 * x * wall;
    const gy = 200 * wall;
    vx += gx * gx;
    vy += gy * gy;
    x -= (s * gx) / (Math.sqrt(vx) + 1e-10);
    y -= (s * gy) / (Math.sqrt(vy) + 1e-10);
  }
  return [x, y];
}

export const BARE_LOOPS = {
  whiplash,
  'gradient-descent': gradientDescent,
  'heavy-ball': heavyBall,
  nesterov,
  adam,
  rmsprop,
  adagrad,
  'whiplash-explore': exploration,
};
