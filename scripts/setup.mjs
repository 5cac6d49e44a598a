// Installs and builds whatever is missing or out of date, so that a fresh clone needs only Node.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';

function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

const installed = 'node_modules/.package-lock.json';
const isStale =
  !existsSync(installed) || statSync(installed).mtimeMs < statSync('package-lock.json').mtimeMs;
if (isStale) run('npm ci --ignore-scripts --include=dev');
run('npm run --silent build');
