import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { RouteInfo } from '../../runtime/index.js';
import type { OpenApiDocument } from '../../spec/index.js';
import { foldersUpFrom, readIfPresent } from '../project-path.js';

/** What to load: the module that exports an API, or the two that `sync` writes. */
export type ProbeTarget = { module: string } | { generated: string; controllers: string };

/** What an API says of itself. */
export interface Description {
  routes: RouteInfo[];
  document: OpenApiDocument;
}

/** A description, or why there is none. */
export type Outcome = Description | { failure: string };

const PATIENCE_SECONDS = 120;

/** Loads the user's code in another process, under their nearest tsconfig.json. What it prints goes to stderr. */
export function probe(target: ProbeTarget, root: string): Outcome {
  const script = fileURLToPath(new URL(`api-probe${extname(import.meta.url)}`, import.meta.url));
  const tsx = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;
  const tsconfig = foldersUpFrom(dirname('module' in target ? target.module : target.controllers))
    .map((folder) => join(folder, 'tsconfig.json'))
    .find(existsSync);
  const folder = mkdtempSync(join(tmpdir(), 'scaffold-api-'));
  try {
    const resultFile = join(folder, 'result.json');
    const { status, signal, error } = spawnSync(
      process.execPath,
      ['--import', tsx, script, JSON.stringify(target), resultFile],
      {
        cwd: root,
        env: { TSX_TSCONFIG_PATH: tsconfig, ...process.env },
        stdio: ['ignore', 2, 2],
        timeout: PATIENCE_SECONDS * 1000,
        killSignal: 'SIGKILL',
      },
    );
    const result = readIfPresent(resultFile);
    if (result) return JSON.parse(result.toString()) as Outcome;
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ETIMEDOUT')
      return { failure: `It was still loading after ${PATIENCE_SECONDS} seconds.` };
    if (error) throw error;
    return { failure: `It ended the process while loading (${signal ?? `exit code ${status}`}).` };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
