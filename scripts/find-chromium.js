import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

// The headless shell comes first, since it starts a page in half the time.
const NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
];

/** The browser named by CHROMIUM_PATH, or else Playwright's own, or else one on the PATH. */
export function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CHROMIUM_PATH || [chromium.executablePath(), ...onPath].find(existsSync);
}

export function launchOptions() {
  return {
    executablePath: findChromium(),
    // Software WebGL lets the 3-D view run on machines without a graphics card.
    args: ['--enable-unsafe-swiftshader', '--disable-quic'],
  };
}
