// Makes sure that the browser tests have a Chromium.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findChromium } from './find-chromium.js';

const mayUseApt = process.getuid?.() === 0 && existsSync('/etc/debian_version');
const installers = [
  ...(mayUseApt
    ? ['chromium-headless-shell', 'chromium'].map(
        (name) => `apt-get update && apt-get install -y ${name} fonts-dejavu-core`,
      )
    : []),
  'npx playwright install chromium',
];

for (const command of installers) {
  if (findChromium()) break;
  console.log(`No Chromium found. Running: ${command}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  spawnSync(command, { shell: true, stdio: 'inherit', env });
}

if (!existsSync(findChromium() ?? '')) {
  console.error(`The browser tests need Chromium. Do one of these, then run npm test again:
  npx playwright install --with-deps chromium
  sudo apt-get install chromium
  export CHROMIUM_PATH=/path/to/an/installed/chrome`);
  process.exit(1);
}
