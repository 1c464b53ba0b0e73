// Builds the package. npm also runs this when an example links to the checkout, and then it has not
// installed the checkout's own dependencies.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

function run(command, env = {}) {
  // Standard output belongs to the caller, such as `npm pack --json`.
  const stdio = ['ignore', 2, 2];
  return spawnSync(command, { cwd: root, shell: true, stdio, env: { ...process.env, ...env } }).status ?? 1;
}

if (existsSync(new URL('../node_modules/tsdown', import.meta.url)) || process.env.SCAFFOLD_INSTALLING) {
  process.exitCode = run('tsdown --log-level warn');
} else {
  // This install ends by running this script again, which builds. The flags undo settings of the outer npm.
  const flags = '--prefix . --include=dev --package-lock --global=false --dry-run=false --no-audit --no-fund';
  process.exitCode = run(`npm ci ${flags}`, { SCAFFOLD_INSTALLING: '1' });
}
