import { join } from 'node:path';
import { emitProject, type ControllerPlan } from '../../emit/project.js';
import { readSpecModule } from '../../emit/spec-module.js';
import { readDocument } from '../../parse/read-document.js';
import type { Spec } from '../../spec/document.js';
import type { Config } from '../config.js';
import { isUrl, pathFrom, readIfPresent } from '../project-path.js';
import { UsageError } from '../usage-error.js';
import { breakingChanges } from './breaking/operations.js';
import { changedRoutes } from './changed-routes.js';
import { filterDocument } from './filter.js';
import { readManifest, type Manifest } from './manifest.js';
import { hasText, planOutput, type OutputFile } from './output-folder.js';
import { compareOperations } from './operation-changes.js';
import type { SyncReport } from './report.js';
import type { SyncContext } from './sync-context.js';
import type { FileChange } from './transaction.js';

/** What follows from the document, and stays true until an input changes. Plain JSON. */
export interface Generated extends Pick<SyncReport, 'warnings' | 'notes' | 'sources'> {
  controllers: ControllerPlan[];
  /** With every method that has left a base class among the `retired`, whether or not the user still has it. */
  manifest: Manifest;
}

/** How the document differs from the last sync. */
export interface Difference extends Pick<SyncReport, 'breaking'> {
  operations: Omit<SyncReport['operations'], 'total'>;
  changes: FileChange[];
  /** The manifest on disk. */
  previous: Manifest | undefined;
}

/** Reads the document and renders the output folder, in memory. */
export async function generate(
  context: SyncContext,
): Promise<{ generated: Generated; difference: Difference }> {
  const { config, cwd, style, progress } = context;
  const previous = readManifest(config.output, cwd);
  const label = isUrl(config.spec) ? config.spec : pathFrom(cwd, config.spec);

  progress(`Reading ${label}`);
  const { root, allowRemote, allowOutside, strict, int64, dateTime } = config;
  const read = await readDocument(config.spec, { root, allowRemote, allowOutside, strict, int64, dateTime });
  const { document, notes } = filterDocument(read.spec.document, config);
  const spec = { ...read.spec, document };

  progress('Generating types and base classes');
  const { controllers, names, ...emitted } = emitProject(spec, { previousNames: previous?.names });
  if (controllers.length === 0) notes.push(noteOnEmptiness(spec, label, notes, read.files));
  progress('Formatting');
  const files: OutputFile[] = [];
  for (const { path, text, format } of emitted.files) {
    files.push({ path, text: format ? await style.format(text, join(config.output, path)) : text });
  }
  const changes = planOutput(config.output, files, previous?.files ?? [], cwd);

  const old = previousSpec(config, files);
  if (old) progress('Comparing with the last sync');
  const { operations, retired, ...listed } = compareOperations(
    previous,
    controllers,
    old ? changedRoutes(old.document, document) : new Set(),
  );
  const manifest = { files: files.map(({ path }) => path), operations, retired, names };
  return {
    generated: { controllers, manifest, warnings: read.warnings, notes, sources: read.files },
    difference: { operations: listed, breaking: old ? breakingChanges(old, spec) : [], changes, previous },
  };
}

/** The spec of the last sync, unless it is the same. */
function previousSpec(config: Config, files: OutputFile[]): Spec | undefined {
  const bytes = readIfPresent(join(config.output, 'spec.ts'));
  const text = files.find(({ path }) => path === 'spec.ts')?.text ?? '';
  return bytes && !hasText(bytes, text) ? readSpecModule(bytes.toString()) : undefined;
}

function noteOnEmptiness(
  { document }: Spec,
  label: string,
  filterNotes: string[],
  sources: string[],
): string {
  const problem = `${label} has no operations under "paths", or "include" and "exclude" leave none`;
  if (Object.keys({ ...document.components?.schemas, ...document.webhooks }).length > 0) {
    return `${problem}. It gives types, but no controllers.`;
  }
  throw new UsageError(
    [`${problem}, and it has no schemas or webhooks: there is nothing to generate.`, ...filterNotes].join(
      '\n',
    ),
    sources,
  );
}
