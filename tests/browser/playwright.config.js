import { defineConfig } from '@playwright/test';
import { launchOptions } from '../../scripts/find-chromium.js';

export default defineConfig({
  outputDir: '../../test-results',
  timeout: 90_000,
  expect: { timeout: 20_000 },
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  reporter: 'dot',
  use: {
    viewport: { width: 1366, height: 768 },
    contextOptions: { reducedMotion: 'reduce' },
    serviceWorkers: 'block',
    actionTimeout: 20_000,
    launchOptions: launchOptions(),
  },
});
