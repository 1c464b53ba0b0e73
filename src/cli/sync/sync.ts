import { join, resolve } from 'node:path';
import { loadConfig, readConfigFile } from '../config.js';
import { pathFrom, readIfPresent } from '../project-path.js';
import { readCache, writeCache } from './cache.js';
import { CodeStyle } from './code-style.js';
import { ProjectSources } from './controllers/project-sources.js';
import type { Difference, Generated } from './generate.js';
import { MANIFEST_FILE, manifestText, type Manifest } from './manifest.js';
import { pruneFolders } from './output-folder.js';
import type { OperationEntry, SyncReport } from './report.js';
import type { SyncContext } from './sync-context.js';
import { applyChanges, type FileChange } from './transaction.js';

export type { SyncReport } from './report.js';

/** What to sync, and how. The last three flags can only add to what the config allows or asks. */
export interface SyncOptions {
  cwd: string;
  /** A URL, or a path from `cwd`. Default: the config's. */
  spec?: string;
  /** One of the config's further `apis`. Default: the main document. */
  api?: string;
  /** Plan everything, and write nothing. */
  dryRun?: boolean;
  /** Write nothing if a change would break clients. */
  failOnBreaking?: boolean;
  /** Rename and move the user's methods where their operations have been renamed or moved. */
  migrate?: boolean;
  /** Called as each step begins. */
  onProgress?: (step: string) => void;
  strict?: boolean;
  allowRemote?: boolean;
  allowOutside?: boolean;
}

/** Syncs each document of a project, or only the one that is given. The further ones come under `apis`. */
export async function syncAll(options: SyncOptions): Promise<SyncReport> {
  const report = await sync(options);
  const names = options.spec === undefined ? Object.keys(readConfigFile(options.cwd).apis ?? {}) : [];
  for (const api of names) (report.apis ??= {})[api] = await sync({ ...options, api });
  return report;
}

/** A report, and those of the project's further documents. */
export function reportsIn(report: SyncReport): SyncReport[] {
  return [report, ...Object.values(report.apis ?? {})];
}

/** Brings a project in step with its document. Prints nothing; when it throws, it has changed nothing. */
export async function sync(options: SyncOptions): Promise<SyncReport> {
  const started = Date.now();
  const cwd = resolve(options.cwd);
  const config = loadConfig(cwd, options.spec, options.api);
  for (const flag of ['strict', 'allowRemote', 'allowOutside'] as const)
    config[flag] ||= options[flag] === true;
  const context: SyncContext = {
    cwd,
    config,
    style: new CodeStyle(),
    progress: options.onProgress ?? (() => {}),
  };

  const cache = readCache(config);
  const { generated, difference } = cache
    ? unchanged(cache.generated)
    : await (await import('./generate.js')).generate(context);

  const sources = new ProjectSources(config);
  const classesUnchanged = !options.migrate && cache?.classes.digest === sources.digest();
  const { findings, ...edits } = classesUnchanged
    ? {
        findings: cache.classes.findings,
        changes: [],
        stubs: [],
        notes: [],
        migrated: { methods: [], patch: '' },
      }
    : await (
        await import('./user-code.js')
      ).planUserCode(context, sources, { generated, difference }, options.migrate === true);

  const { manifest, change } = planManifest(config.output, generated.manifest, difference, findings.retired);
  const changes = [...difference.changes, ...edits.changes, ...change];
  const held = options.dryRun === true || (options.failOnBreaking === true && difference.breaking.length > 0);
  const written = changes.length > 0 && !held;
  if (written) {
    context.progress('Writing');
    await applyChanges(changes);
    pruneFolders(config.output, changes);
  }
  const { problem } = context.style;
  if ((written || changes.length === 0) && !classesUnchanged && problem === undefined) {
    const classes = { digest: sources.digest(), findings };
    writeCache(config, { generated: { ...generated, manifest }, classes }, started);
  }

  const notes = [
    ...generated.notes,
    ...difference.notes,
    ...edits.notes,
    ...(problem === undefined ? [] : [problem]),
  ];
  if (options.failOnBreaking && !difference.compared) {
    notes.push(
      'No earlier spec.ts was found, so breaking changes cannot be seen. Commit the generated folder.',
    );
  }
  const listed = (test: (change: FileChange) => unknown): string[] =>
    changes.filter(test).map(({ path }) => pathFrom(cwd, path));
  const located = <T extends { file: string }>(item: T): T => ({ ...item, file: pathFrom(cwd, item.file) });
  return {
    drift: changes.length > 0,
    written,
    files: {
      created: listed(({ before }) => !before),
      updated: listed(({ before, after }) => before && after),
      deleted: listed(({ after }) => !after),
    },
    operations: { total: manifest.operations.length, ...difference.operations },
    stubs: edits.stubs.map(located),
    orphans: findings.orphans.map(located),
    migrated: edits.migrated,
    breaking: difference.breaking,
    loosened: difference.loosened,
    warnings: generated.warnings,
    notes,
    sources: generated.sources,
  };
}

function unchanged(generated: Generated): { generated: Generated; difference: Difference } {
  const operations = { added: [], changed: [], removed: [] };
  return {
    generated,
    difference: {
      operations,
      breaking: [],
      loosened: [],
      changes: [],
      notes: [],
      types: [],
      schemes: [],
      previous: generated.manifest,
      compared: true,
    },
  };
}

/** Deleting an orphan is no drift, so the manifest forgets one only when it is rewritten anyway. */
function planManifest(
  output: string,
  next: Manifest,
  { previous }: Difference,
  retired: OperationEntry[],
): { manifest: Manifest; change: FileChange[] } {
  if (previous && manifestText(previous) === manifestText(next)) return { manifest: next, change: [] };
  const manifest = { ...next, retired };
  const path = join(output, MANIFEST_FILE);
  return {
    manifest,
    change: [{ path, before: readIfPresent(path), after: Buffer.from(manifestText(manifest)) }],
  };
}
