import { execFile, spawn } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const checkout = fileURLToPath(new URL('../../..', import.meta.url));
export const cli = join(checkout, 'dist/cli.js');

/** A temporary folder with these files, removed when the test ends. */
export function folderWith(files: Record<string, string> = {}) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), 'scaffold-init-test-')));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), text);
  }
  return dir;
}

/** A copy of an example, so that the tests leave nothing in the checkout. */
export function copyOfExample(name: string) {
  const dir = folderWith();
  const filter = (path: string) => !['node_modules', 'dist', '.data'].includes(basename(path));
  cpSync(join(checkout, 'examples', name), dir, { recursive: true, filter });
  return dir;
}

/** The text of every file in a folder, by path. */
export function filesOf(dir: string) {
  const paths = readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.map((path) => [relative(dir, path), readFileSync(path, 'utf8')]));
}

/** The environment of a user's shell, without what npm and Vitest add to ours. */
const userEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(cache|registry))|VITEST|NODE_ENV)/.test(name),
  ),
);

/** Runs a command to its end. */
export function run(cwd: string, command: string, args: string[], env = {}) {
  return new Promise<{ code: unknown; stdout: string; stderr: string; output: string }>((resolve) => {
    execFile(command, args, { cwd, env: { ...userEnv, ...env } }, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr, output: stdout + stderr }),
    );
  });
}

export const scaffold = (cwd: string, ...args: string[]) => run(cwd, process.execPath, [cli, ...args]);
export const init = (cwd: string, ...args: string[]) => scaffold(cwd, 'init', '--no-install', ...args);
export const build = (cwd: string) => scaffold(cwd, 'build', '--no-typecheck');
export const typecheck = (cwd: string) =>
  run(cwd, process.execPath, ['node_modules/typescript/bin/tsc', '--noEmit']);
export const vitest = (cwd: string) => run(cwd, process.execPath, ['node_modules/vitest/vitest.mjs', 'run']);

/** Stands in for an install: links the checkout, and the packages that it has, into a project. */
export function linkDependencies(dir: string, { express = 'express', more = [] as string[] } = {}) {
  mkdirSync(join(dir, 'node_modules'));
  const link = (name: string, target: string) =>
    symlinkSync(target, join(dir, 'node_modules', name), 'junction');
  for (const name of ['@types', 'pino', 'tsx', 'typescript', 'vitest', ...more])
    link(name, join(checkout, 'node_modules', name));
  link('express', join(checkout, 'node_modules', express));
  link('openapi-scaffold', checkout);
}

const BUILD_AND_START = [
  '-c',
  '"$0" "$1" build --no-typecheck && exec "$0" dist/server.mjs',
  process.execPath,
  cli,
];

/** Starts a server on a free port until the test ends. `url` is the base URL that it prints. */
export function launch(cwd: string, command = 'sh', args = BUILD_AND_START, env = {}) {
  const child = spawn(command, args, {
    cwd,
    env: { ...userEnv, PORT: '0', HOST: '127.0.0.1', ...env },
    detached: true,
  });
  let [output, closed] = ['', false];
  // The whole group, since a package manager runs the server as its child.
  onTestFinished(() => void (closed || process.kill(-child.pid!, 'SIGKILL')));
  const url = new Promise<string>((resolve, reject) => {
    child.stderr.on('data', (chunk) => (output += chunk));
    child.stdout.on('data', (chunk) => {
      const url = /Listening on (\S+)\n/.exec((output += chunk))?.[1];
      if (url) resolve(url);
    });
    child.on('close', () => {
      closed = true;
      reject(new Error(output));
    });
  });
  return { child, url, output: () => output };
}

/** Starts a server until the test ends, and gives its base URL. */
export const serve = (...args: Parameters<typeof launch>) => launch(...args).url;

export const postJson = (url: string, body: unknown) =>
  fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) });
