import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { printable } from '../../spec/index.js';
import { CONFIG_FILE, loadConfig, projectRoot, readConfigFile } from '../config.js';
import { pathFrom } from '../project-path.js';
import { UsageError } from '../usage-error.js';
import { probe, type Description } from './probe.js';

/** A description, and what it was read from. */
export interface UserApi extends Description {
  source: 'api' | 'controllers' | 'document';
}

const DEFAULT_MODULES = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((ending) => `src/api.${ending}`);

/**
 * Describes the API of the project in `cwd`, without starting a server. With no module that exports one, it says so
 * on stderr and reads the document, or first the controllers where those matter.
 */
export async function describeApi(
  cwd: string,
  flags: { api?: string },
  fallback: 'controllers' | 'document',
): Promise<UserApi> {
  const root = projectRoot(cwd);
  const module = moduleOf(cwd, root, flags.api);
  if (module) {
    const outcome = probe({ module }, root);
    if ('failure' in outcome)
      throw new UsageError(`${pathFrom(cwd, module)} cannot be loaded.\n${outcome.failure}`);
    return { ...outcome, source: 'api' };
  }

  note('there is no src/api.ts, so hand-written routes and middleware are left out. --api names a module.');
  const config = loadConfig(cwd);
  const [generated, controllers] = [join(config.output, 'index.ts'), join(config.controllers, 'index.ts')];
  if (fallback === 'controllers' && existsSync(generated) && existsSync(controllers)) {
    const outcome = probe({ generated, controllers }, root);
    if (!('failure' in outcome)) {
      note(`this is read from ${pathFrom(cwd, controllers)} and the generated code.`);
      return { ...outcome, source: 'controllers' };
    }
    note(`${pathFrom(cwd, controllers)} cannot be loaded: ${outcome.failure.split('\n')[0]}`);
  }
  note('this is read from the document alone.');
  const { describeDocument } = await import('./describe-document.js');
  return { ...(await describeDocument(config)), source: 'document' };
}

function moduleOf(cwd: string, root: string, flag: string | undefined): string | undefined {
  const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  const named = flag ?? readConfigFile(cwd).api?.replaceAll('\\', '/');
  if (named === undefined) return DEFAULT_MODULES.map((path) => join(root, path)).find(isFile);
  const path = resolve(flag === undefined ? root : cwd, named);
  if (isFile(path)) return path;
  throw new UsageError(
    `${flag === undefined ? `"api" in ${CONFIG_FILE}` : '--api'} names ${path}, which is not a file.`,
  );
}

function note(text: string): void {
  process.stderr.write(`note: ${printable(text)}\n`);
}
