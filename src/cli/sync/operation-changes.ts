import type { ControllerPlan } from '../../emit/index.js';
import { routeOf } from '../../spec/index.js';
import type { Manifest } from './manifest.js';
import type { OperationEntry } from './report.js';

/** What the user's code knows an operation by. */
export function memberOf({ baseName, name }: { baseName: string; name: string }): string {
  return `${baseName}.${name}`;
}

/** `GET /pets`. */
export function labelOf({ method, path }: OperationEntry): string {
  return `${method.toUpperCase()} ${path}`;
}

/**
 * Gives the look-up of the same operation in another list: by its route, or else by its `operationId`. `beside` is
 * the list that the look-up starts from. An id does not lead to a route that is in both, since ids get renumbered.
 */
export function counterpartIn(
  entries: OperationEntry[],
  beside: OperationEntry[] = [],
): (entry: OperationEntry) => OperationEntry | undefined {
  const labels = new Set(beside.map(labelOf));
  const others = entries.filter((entry) => !labels.has(labelOf(entry)));
  const byLabel = new Map(entries.map((entry) => [labelOf(entry), entry]));
  const byRoute = new Map(others.map((entry) => [routeOf(entry), entry]));
  const byId = new Map(others.map((entry) => [entry.operationId, entry]));
  return (entry) =>
    byLabel.get(labelOf(entry)) ??
    (entry.removed ? undefined : (byRoute.get(routeOf(entry)) ?? byId.get(entry.operationId)));
}

/** Sets the operations of this sync against those of the last. `edited` holds the routes whose contract differs. */
export function compareOperations(
  previous: Manifest | undefined,
  controllers: ControllerPlan[],
  edited: ReadonlySet<string>,
): Record<'operations' | 'added' | 'changed' | 'removed' | 'retired', OperationEntry[]> {
  const operations = controllers.flatMap(({ baseName, methods }) =>
    methods.map(({ operationId, method, path, name }) => ({ operationId, method, path, baseName, name })),
  );
  const before = previous?.operations ?? [];
  const [inOld, inNew] = [counterpartIn(before, operations), counterpartIn(operations, before)];
  const members = new Set(operations.map(memberOf));
  const ids = new Set(operations.map(({ operationId }) => operationId));
  const routes = new Set(operations.map(routeOf));
  // Its id, or a template that differs only in its names, may live on in another operation.
  const marked = before.map((entry) =>
    !inNew(entry) && (ids.has(entry.operationId) || routes.has(routeOf(entry)))
      ? { ...entry, removed: true as const }
      : entry,
  );
  const gone = [...(previous?.retired ?? []), ...marked].filter((entry) => !members.has(memberOf(entry)));
  return {
    operations,
    added: operations.filter((entry) => !inOld(entry)),
    changed: operations.filter((entry) => {
      const old = inOld(entry);
      return old && (edited.has(routeOf(entry)) || JSON.stringify(old) !== JSON.stringify(entry));
    }),
    removed: before.filter((entry) => !inNew(entry)),
    retired: [...new Map(gone.map((entry) => [memberOf(entry), entry])).values()],
  };
}

/** Says where a method and its route, or an `operationId` and its route, have parted. */
export function notesOnRoutes(before: OperationEntry[], operations: OperationEntry[]): string[] {
  const byMember = new Map(before.map((entry) => [memberOf(entry), entry]));
  const idsHere = new Map(operations.map((entry) => [entry.operationId, entry]));
  return operations.flatMap((now) => {
    const old = byMember.get(memberOf(now));
    if (!old) return [];
    const method = `${now.name} of ${now.baseName}`;
    if (routeOf(old) !== routeOf(now))
      return `${method} served ${labelOf(old)}, and now serves ${labelOf(now)}. Check that its code still fits.`;
    if (old.operationId === now.operationId) return [];
    const taker = idsHere.get(old.operationId);
    const kept = `${method} stays with ${labelOf(now)}, whose operationId is now ${now.operationId}.`;
    return taker
      ? `${kept} A key ${old.operationId} in \`handlers\` or another option now means another route.`
      : kept;
  });
}
