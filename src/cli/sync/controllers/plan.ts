import type { Generated } from '../generate.js';
import type { SyncContext } from '../sync-context.js';
import type { ControllerEdits } from './edits.js';
import { createControllers, createRegistry, isTaken } from './new-files.js';
import type { ProjectSources } from './project-sources.js';

/** Plans the user's side of a sync. `added` holds the base classes' new methods, as `memberOf` spells them. */
export async function planControllers(
  context: SyncContext,
  generated: Generated,
  sources: ProjectSources,
  added: ReadonlySet<string>,
): Promise<ControllerEdits> {
  const { operations, retired } = generated.manifest;
  const baseNames = new Set([...operations, ...retired].map(({ baseName }) => baseName));
  if (
    isTaken(sources.registry) ||
    sources.files.has(sources.registry) ||
    sources.mentioning([...baseNames]).length > 0
  ) {
    context.progress('Updating your controllers');
    const { planUpdate } = await import('./update.js');
    return planUpdate(context, generated, sources, { baseNames, added });
  }
  // With no code of the user's to look into, ts-morph is never loaded.
  context.progress('Creating your controllers');
  const { created, changes, stubs } = await createControllers(context, generated.controllers);
  changes.push(await createRegistry(context, sources.registry, created));
  return { changes, stubs, notes: [], findings: { orphans: [], retired: [] } };
}
