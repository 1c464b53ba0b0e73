import { join } from 'node:path';
import { breakingChanges, loosenedChecks } from '../../diff/index.js';
import {
  emitProject,
  pathsModule,
  readSpecModule,
  type ControllerPlan,
  type EmittedFile,
} from '../../emit/index.js';
import { isStandIn, readDocument } from '../../parse/index.js';
import { schemeNamed, type SecuritySchemeObject, type Spec } from '../../spec/index.js';
import type { Config } from '../config.js';
import { isUrl, pathFrom, readIfPresent } from '../project-path.js';
import { UsageError } from '../usage-error.js';
import { notesOnBasePaths } from './base-paths.js';
import { changedRoutes } from './changed-routes.js';
import { withoutExtensions } from './controllers/specifier.js';
import { filterDocument } from './filter.js';
import { keepEditedBases } from './hand-edits.js';
import { readManifest, type Manifest } from './manifest.js';
import { compareOperations, notesOnRoutes } from './operation-changes.js';
import { hasText, planOutput, type OutputFile } from './output-folder.js';
import type { SyncReport } from './report.js';
import type { SyncContext } from './sync-context.js';
import type { FileChange } from './transaction.js';
import { typeRenames, type TypeRename } from './type-renames.js';

// Past this, prettier would add a second or more to every sync, for files that nobody edits.
const MAX_FORMATTED_CHARACTERS = 150_000;

/** What follows from the document, and stays true until an input changes. Plain JSON. */
export interface Generated extends Pick<SyncReport, 'warnings' | 'notes' | 'sources'> {
  controllers: ControllerPlan[];
  /** With every method that has left a base class among the `retired`, whether or not the user still has it. */
  manifest: Manifest;
}

/** How the document differs from the last sync. */
export interface Difference extends Pick<SyncReport, 'breaking' | 'loosened'> {
  operations: Omit<SyncReport['operations'], 'total'>;
  changes: FileChange[];
  notes: string[];
  types: TypeRename[];
  /** The security schemes that the last sync did not know. */
  schemes: [name: string, scheme: SecuritySchemeObject][];
  /** Whether there was an earlier spec in which to look for breaking changes. */
  compared: boolean;
  /** The manifest on disk. */
  previous: Manifest | undefined;
}

/** Reads the document and renders the output folder, in memory. */
export async function generate(
  context: SyncContext,
): Promise<{ generated: Generated; difference: Difference }> {
  const { config, cwd, progress } = context;
  const previous = readManifest(config.output, cwd);
  const label = isUrl(config.spec) ? config.spec : pathFrom(cwd, config.spec);

  progress(`Reading ${label}`);
  const { root, allowRemote, allowOutside, strict, int64, dateTime } = config;
  const read = await readDocument(config.spec, { root, allowRemote, allowOutside, strict, int64, dateTime });
  const { document, notes } = filterDocument(read.spec.document, config);
  const spec = { ...read.spec, document };

  progress('Generating types and base classes');
  const validators = config.precompile ? (await import('./precompile.js')).precompile(spec) : undefined;
  // Code that reads a response by its type may not compile against a wider one.
  const wideResponses =
    config.wideResponses ?? (!previous?.operations.length || previous.wideResponses === true);
  const { controllers, names, ...emitted } = emitProject(spec, {
    previousNames: previous?.names,
    validators,
    wideResponses,
    // Code that was written against an untyped spec may not compile against a typed one.
    typedHandlers:
      config.typedHandlers ?? (!previous?.operations.length || previous.files.includes('wiring.ts')),
  });
  if (controllers.length === 0) notes.push(noteOnEmptiness(spec, label, notes, read.files));
  notes.push(...notesOnBasePaths(document));
  if (config.paths)
    emitted.files.push({ path: 'paths.ts', text: await pathsModule(document), format: false });
  if (!config.importExtensions) for (const file of emitted.files) file.text = withoutExtensions(file.text);
  const files = await formatted(context, emitted.files);
  const changes = planOutput(config.output, files, previous?.files ?? [], cwd);
  const kept = keepEditedBases(changes, cwd);

  const last = previousSpec(config, files, spec);
  const old = last === spec ? undefined : last;
  if (old) progress('Comparing with the last sync');
  const edited = old ? changedRoutes(old.document, document) : new Set<string>();
  const { operations, retired, ...listed } = compareOperations(previous, controllers, edited);
  const manifest = { files: files.map(({ path }) => path), operations, retired, names, wideResponses };
  const types = changes.find(({ path }) => path === join(config.output, 'types.ts'));
  const schemeNames = (one: Spec): string[] => Object.keys(one.document.components?.securitySchemes ?? {});
  // As a rule such a name is a scope that was indented wrongly. With no stub for it, the API does not start.
  const undefinedSchemes = schemeNames(spec).filter((name) => isStandIn(schemeNamed(document, name)));
  return {
    generated: { controllers, manifest, warnings: read.warnings, notes, sources: read.files },
    difference: {
      operations: listed,
      breaking: old ? breakingChanges(old, spec, config.diff.ignore) : [],
      loosened: old ? loosenedChecks(old.document, document, edited) : [],
      changes: [...kept.copies, ...changes],
      notes: [...kept.notes, ...notesOnRoutes(previous?.operations ?? [], operations)],
      types: types?.before ? typeRenames(types.before.toString(), String(types.after)) : [],
      schemes: schemeNames(spec)
        .filter((name) => old && !schemeNames(old).includes(name) && !undefinedSchemes.includes(name))
        .map((name) => [name, schemeNamed(document, name)]),
      previous,
      compared: last !== undefined,
    },
  };
}

async function formatted(
  { config, style, progress }: SyncContext,
  files: EmittedFile[],
): Promise<OutputFile[]> {
  const size = files.reduce((sum, { text, format }) => sum + (format ? text.length : 0), 0);
  if (size > MAX_FORMATTED_CHARACTERS) return files;
  progress('Formatting');
  const results: OutputFile[] = [];
  for (const file of files) {
    results.push(
      file.format ? { ...file, text: await style.format(file.text, join(config.output, file.path)) } : file,
    );
  }
  return results;
}

/** The spec of the last sync: `spec` itself if that has not changed. */
function previousSpec(config: Config, files: OutputFile[], spec: Spec): Spec | undefined {
  const bytes = readIfPresent(join(config.output, 'spec.ts'));
  const text = files.find(({ path }) => path === 'spec.ts')?.text ?? '';
  return bytes && (hasText(bytes, text) ? spec : readSpecModule(bytes.toString()));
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
