// Installs the locked dependencies, unless they are already in place.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const read = (path) => JSON.parse(readFileSync(path, 'utf8'));
const { dependencies, devDependencies } = read('package.json');
const locked = existsSync('package-lock.json') ? read('package-lock.json').packages : {};

const inPlace = Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
  const folder = `node_modules/${name}`;
  if (!existsSync(`${folder}/package.json`)) return false;
  return !locked[folder] || read(`${folder}/package.json`).version === locked[folder].version;
});

if (!inPlace) {
  console.error('Installing dependencies…');
  // A global install from git builds here with npm's global settings inherited, hence the flags.
  const flags = '--include=dev --ignore-scripts --no-audit --no-fund --global=false --prefix=.';
  execSync(`npm ci ${flags} --location=project --dry-run=false`, { stdio: ['ignore', 2, 2] });
}
