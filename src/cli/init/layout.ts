import { join } from 'node:path';
import { readIfPresent } from '../project-path.js';
import type { Answers } from './answers.js';
import { isServerless } from './options.js';
import type { Manifest } from './package-json.js';
import { isTaken } from './staging.js';

/** Which templates a folder gets, and under which names. */
export interface Layout {
  /** Folders under `templates`. Of two with the same file, the later wins. */
  parts: string[];
  /** Whether the folder has a server of its own, which the user has to mount the API on. */
  ownServer: boolean;
  /** Whether the project's TypeScript becomes CommonJS, where Jest and ts-node want imports with no extension. */
  commonJs: boolean;
  /** Whether `sync` has been at work in the folder. */
  synced: boolean;
  /** A path or a text of the templates, with the names that were taken replaced. */
  rename(text: string): string;
}

/** The modules that templates refer to by name. One whose name is taken gets a prefix. */
const MODULES = {
  src: ['api', 'errors', 'security', 'generated', 'controllers', 'worker', 'lambda', 'azure'],
  test: ['contract.test', 'api.test'],
};
const ENDINGS = ['', '.ts', '.tsx', '.mts', '.cts', '.js', '.mjs', '.cjs'];

/** Fits the templates round what a folder holds. `existing` is its package.json. */
export function layoutOf({ dir, target }: Answers, existing: Manifest | undefined): Layout {
  const taken = (path: string): boolean => ENDINGS.some((ending) => isTaken(join(dir, path + ending)));
  const { start, test } = existing?.scripts ?? {};
  const ownServer = start !== undefined || taken('src/app') || taken('src/server');
  // Another test runner would trip over a Vitest file.
  const ownRunner = test !== undefined && !/vitest|no test specified/.test(test);
  const synced =
    readIfPresent(join(dir, 'src/generated/manifest.json'))?.includes('openapi-scaffold') ?? false;

  const names = new Map<string, string>();
  for (const [folder, modules] of Object.entries(MODULES)) {
    for (const module of modules) {
      if (synced && ['generated', 'controllers'].includes(module)) continue;
      let name = module;
      while (taken(`${folder}/${name}`)) name = `openapi-${name}`;
      names.set(module, name);
    }
  }
  return {
    parts: [
      ...(existing ? [] : ['project', ...(ownServer || isServerless(target) ? [] : ['docker'])]),
      ...(ownServer ? [] : ['server', `targets/${target}`]),
      'api',
      // A server of the user's has its own logs and health route, so it keeps the bare api.ts.
      ...(ownServer ? [] : [isServerless(target) ? 'serverless' : 'service']),
      ...(ownServer || ownRunner ? [] : ['tests']),
    ],
    ownServer,
    commonJs: ownServer && existing !== undefined && existing.type !== 'module',
    synced,
    rename: (text) =>
      text.replace(
        /(?<=(?:\.|src|test)\/)(?:contract\.test|\w+)(?=\.[mjt]+s\b|\/|$)/g,
        (name) => names.get(name) ?? name,
      ),
  };
}
