import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { foldersUpFrom } from '../project-path.js';
import { PACKAGE_MANAGERS, type PackageManager } from './options.js';

const LOCK_FILES: Record<PackageManager, string[]> = {
  npm: ['package-lock.json'],
  pnpm: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'],
  yarn: ['yarn.lock'],
  bun: ['bun.lock', 'bun.lockb'],
};

/** The package manager that a folder or its workspace uses, else the one that started us, else npm. */
export function detectPackageManager(dir: string, declared: unknown): PackageManager {
  const named = (text: unknown): PackageManager | undefined =>
    PACKAGE_MANAGERS.find((name) => String(text).split(/[@/]/)[0] === name);
  const locked = (folder: string): PackageManager | undefined =>
    PACKAGE_MANAGERS.find((name) => LOCK_FILES[name].some((file) => existsSync(join(folder, file)))) ??
    (dirname(folder) === folder || existsSync(join(folder, '.git')) ? undefined : locked(dirname(folder)));
  return named(declared) ?? locked(dir) ?? named(process.env.npm_config_user_agent) ?? 'npm';
}

/** Installs a project's dependencies. Gives the reason and an exit code if that failed. */
export async function install(
  dir: string,
  manager: PackageManager,
): Promise<{ reason: string; code: number } | undefined> {
  // With NODE_ENV=production, the tools that the project's scripts need would be left out.
  const { NODE_ENV, ...env } = process.env;
  const windows = process.platform === 'win32';
  // In CI, pnpm and Yarn refuse to update a lock file unless they are told to.
  const args = manager === 'pnpm' ? ['install', '--no-frozen-lockfile'] : ['install'];
  const child = spawn(windows ? [manager, ...args].join(' ') : manager, windows ? [] : args, {
    cwd: dir,
    env: { ...env, YARN_ENABLE_IMMUTABLE_INSTALLS: 'false' },
    stdio: ['ignore', process.stderr, process.stderr],
    shell: windows,
  });
  let interrupted = false;
  const interrupt = (signal: NodeJS.Signals): void => {
    interrupted = true;
    child.kill(signal);
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  const reason = await new Promise<string | undefined>((resolve) => {
    child.on('error', (error: NodeJS.ErrnoException) =>
      resolve(error.code === 'ENOENT' ? `${manager} is not installed` : error.message),
    );
    child.on('close', (code, signal) =>
      resolve(code === 0 ? undefined : `${manager} ended with ${signal ?? `code ${code}`}`),
    );
  });
  process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  if (interrupted) return { reason: 'it was interrupted', code: 130 };
  return reason === undefined ? undefined : { reason, code: 1 };
}

/** The commands of a package manager that a project's files spell out, and the files that it needs. */
export function commandsOf(manager: PackageManager): {
  values: Record<string, string>;
  files: [string, string][];
} {
  const isClassic = manager === 'yarn' && versionOf('yarn').startsWith('1.');
  const commands = {
    npm: ['npm ci', 'npm ci --omit=dev', 'npx'],
    pnpm: [
      'pnpm install --frozen-lockfile',
      'rm -rf node_modules && pnpm install --frozen-lockfile --prod',
      'pnpm exec',
    ],
    yarn: isClassic
      ? ['yarn install --frozen-lockfile', 'yarn install --frozen-lockfile --production', 'yarn --silent']
      : ['yarn install --immutable', 'yarn workspaces focus --production', 'yarn'],
    bun: [
      'bun install --frozen-lockfile',
      'rm -rf node_modules && bun install --frozen-lockfile --production',
      'bun run',
    ],
  }[manager];
  const [install = '', prune = '', exec = ''] = commands;
  const tool = manager === 'yarn' ? (isClassic ? 'yarn' : '@yarnpkg/cli-dist') : manager;
  const setUp = manager === 'npm' ? undefined : `npm install --global --force ${tool}`;
  const files: [string, string][] = [];
  // pnpm fails an install over a build script that nobody has decided on. Neither of these is needed.
  if (manager === 'pnpm')
    files.push(['pnpm-workspace.yaml', "allowBuilds:\n  '@scarf/scarf': false\n  esbuild: false\n"]);
  if (manager === 'yarn' && !isClassic) files.push(['.yarnrc.yml', 'nodeLinker: node-modules\n']);
  const values = { run: `${manager} run`, install, prune, exec };
  return {
    files,
    values: {
      ...values,
      dockerSetUp: setUp ? `RUN ${setUp}\n` : '',
      workflowSetUp: setUp ? `      - run: ${setUp}\n` : '',
    },
  };
}

function versionOf(manager: PackageManager): string {
  return (
    spawnSync(`${manager} --version`, { shell: true, encoding: 'utf8', timeout: 20_000 }).stdout?.trim() ?? ''
  );
}

/** Whether a folder lies in the workspace of another, whose settings and lock file then hold for it. */
export function isInWorkspace(dir: string): boolean {
  return foldersUpFrom(dirname(dir)).some((folder) =>
    ['pnpm-workspace.yaml', 'yarn.lock'].some((file) => existsSync(join(folder, file))),
  );
}
