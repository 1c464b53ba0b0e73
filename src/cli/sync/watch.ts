import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { CONFIG_FILE, loadConfig, projectRoot } from '../config.js';
import { Interrupted, reportFailure } from '../failure.js';
import { isUrl } from '../project-path.js';
import { UsageError } from '../usage-error.js';
import type { SyncReport } from './report.js';

const POLL_MILLISECONDS = 150;

/**
 * Syncs whenever a file of the document, or the config, changes, until the process is stopped.
 * It polls by name: that sees editors which save by renaming, files that do not exist yet, and mounted folders.
 */
export async function watch(
  cwd: string,
  spec: string | undefined,
  run: () => Promise<Pick<SyncReport, 'sources'>>,
): Promise<never> {
  let known: string[] = [];
  for (;;) {
    const entries = entryFiles(cwd, spec);
    const started = Date.now();
    const before = new Map([...entries, ...known].map((path) => [path, stampOf(path)]));
    try {
      known = (await run()).sources;
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      reportFailure(error);
      // A broken file hides those that it refers to, so the earlier ones stay watched.
      known = [...new Set([...known, ...((error as { files?: string[] }).files ?? [])])];
    }
    const files = [...new Set([...entries, ...known])].filter((path) => !isUrl(path));
    const stamps = (): string => files.map(stampOf).join();
    // A file that was saved during the run counts as changed.
    const seen = files
      .map((path) => before.get(path) ?? (savedSince(path, started) ? '' : stampOf(path)))
      .join();
    process.stderr.write('Watching for changes. Ctrl-C stops.\n');

    for (let last = seen; ;) {
      await setTimeout(POLL_MILLISECONDS);
      const now = stamps();
      if (now !== seen && now === last) break;
      last = now;
    }
  }
}

function entryFiles(cwd: string, spec: string | undefined): string[] {
  const files = [join(projectRoot(cwd), CONFIG_FILE)];
  try {
    files.push(loadConfig(cwd, spec).spec);
  } catch {
    // The run reports what is wrong with the config.
  }
  if (files.some(isUrl)) throw new UsageError('--watch needs a document on disk, not a URL.');
  return files;
}

function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return 'missing';
  }
}

function savedSince(path: string, time: number): boolean {
  return Number(stampOf(path).split(' ')[3]) > time;
}
