import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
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
