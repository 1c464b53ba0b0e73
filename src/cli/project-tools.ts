import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { extname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CONFIG_FILE } from './config.js';
import { pathFrom } from './project-path.js';
import { UsageError } from './usage-error.js';

/** The arguments with which Node runs the project's own `tsc`, else ours. `undefined` where there is no tsconfig.json. */
export function tscArguments(root: string): string[] | undefined {
  if (!existsSync(join(root, 'tsconfig.json'))) return undefined;
  const manifest = [join(root, '_'), import.meta.url].flatMap((from) => {
    try {
      return createRequire(from).resolve('typescript/package.json');
    } catch {
      return [];
    }
  })[0] as string;
  return [join(manifest, '../bin/tsc'), '--noEmit', '--project', join(root, 'tsconfig.json')];
}

/** The absolute path of a module that a setting names. */
export function moduleNamed(root: string, setting: 'server' | 'entry', path: string): string {
  const file = resolve(root, path.replaceAll('\\', '/'));
  if (existsSync(file)) return file;
  throw new UsageError(
    `There is no ${pathFrom(process.cwd(), file)}. Set "${setting}" in ${CONFIG_FILE}, or start a project with \`scaffold init\`.`,
  );
}

/** A script of ours that runs in a process of its own. The build puts each beside the module that asks, as `from`. */
export function ownScript(name: string, from: string): string {
  return fileURLToPath(new URL(name + extname(from), from));
}
