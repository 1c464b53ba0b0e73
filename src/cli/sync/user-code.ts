import { FileText } from '../file-text.js';
import { pathFrom } from '../project-path.js';
import type { ControllerEdits } from './controllers/edits.js';
import { planControllers } from './controllers/plan.js';
import type { ProjectSources } from './controllers/project-sources.js';
import type { Difference, Generated } from './generate.js';
import { memberOf } from './operation-changes.js';
import type { Migration } from './report.js';
import type { SyncContext } from './sync-context.js';
import type { FileChange } from './transaction.js';
import { notesOnTypes } from './type-notes.js';

/** Plans all that a sync does to the user's own files. Each step sees them as the steps before it leave them. */
export async function planUserCode(
  context: SyncContext,
  sources: ProjectSources,
  { generated, difference }: { generated: Generated; difference: Difference },
  migrates: boolean,
): Promise<ControllerEdits & { migrated: Migration }> {
  const changes = new Map<string, FileChange>();
  const notes: string[] = [];
  const methods: Migration['methods'] = [];
  const take = (step: { changes: FileChange[]; notes?: string[]; methods?: Migration['methods'] }): void => {
    for (const change of step.changes)
      changes.set(change.path, { ...(changes.get(change.path) ?? change), after: change.after });
    sources.assume(step.changes);
    notes.push(...(step.notes ?? []));
    methods.push(...(step.methods ?? []));
  };
  const migration =
    migrates && generated.manifest.retired.length > 0 && (await import('./migrate/migrate.js'));
  let current = generated;
  if (migration) {
    const { manifest, ...step } = migration.changeBaseClasses(context, sources, generated);
    take(step);
    current = { ...generated, manifest };
  }
  const added = new Set(difference.previous ? difference.operations.added.map(memberOf) : []);
  const planned = await planControllers(context, current, sources, added);
  take(planned);
  let { findings, stubs } = planned;
  if (migration) {
    take(await migration.migrateMethods(context, sources, current));
    ({ findings } = await planControllers(context, current, sources, new Set()));
    stubs = stubs
      .map((one) => ({
        ...one,
        methods: one.methods.filter((name) => !methods.some(({ to }) => to === `${one.className}.${name}`)),
      }))
      .filter((one) => one.methods.length > 0);
  }
  const patch = methods.length > 0 ? await patchOf([...changes.values()], context.cwd) : '';
  if (difference.schemes.length > 0) {
    const { planSecurityStubs } = await import('./security-stubs.js');
    take(await planSecurityStubs(context, sources, difference.schemes));
  }
  notes.push(...notesOnTypes(context, sources, difference.types));
  return { changes: [...changes.values()], stubs, notes, findings, migrated: { methods, patch } };
}

async function patchOf(changes: FileChange[], cwd: string): Promise<string> {
  const { createPatch } = await import('diff');
  const textOf = (bytes: Buffer | undefined): string =>
    bytes ? new FileText(bytes).text.replaceAll('\r\n', '\n') : '';
  return changes
    .map(({ path, before, after }) =>
      createPatch(pathFrom(cwd, path), textOf(before), textOf(after), undefined, undefined, { context: 2 }),
    )
    .map((patch) => patch.slice(patch.indexOf('\n--- ') + 1))
    .join('');
}
