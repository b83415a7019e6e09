// Installs the locked dependencies, unless they are already in place.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

const read = (path) => JSON.parse(readFileSync(path, 'utf8'));
const { name: ownName, dependencies, devDependencies } = read('package.json');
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

// In a global install from git, npm links this temporary clone where the package is about to be
// unpacked, and then deletes the clone. An empty folder in the link's place mends that.
if (process.env.npm_config_global && basename(process.cwd()).startsWith('git-clone')) {
  const lib = process.platform === 'win32' ? '' : 'lib';
  const target = join(process.env.npm_config_global_prefix ?? '', lib, 'node_modules', ownName);
  const linked = existsSync(target) && lstatSync(target).isSymbolicLink();
  if (linked && realpathSync(target) === realpathSync('.')) {
    unlinkSync(target);
    mkdirSync(target);
  }
}
