import type { ControllerPlan } from '../../emit/index.js';
import { routeOf } from '../../spec/index.js';
import type { Manifest } from './manifest.js';
import type { OperationEntry } from './report.js';

/** What the user's code knows an operation by. */
export function memberOf({ baseName, name }: { baseName: string; name: string }): string {
  return `${baseName}.${name}`;
}

/** Gives the look-up of the same operation in another list: by `operationId`, or else by route. */
export function counterpartIn(
  entries: OperationEntry[],
): (entry: OperationEntry) => OperationEntry | undefined {
  const byId = new Map(entries.map((entry) => [entry.operationId, entry]));
  const byRoute = new Map(entries.map((entry) => [routeOf(entry), entry]));
  return (entry) => {
    const routed = byRoute.get(routeOf(entry));
    return routed?.operationId === entry.operationId ? routed : (byId.get(entry.operationId) ?? routed);
  };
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
  const [inOld, inNew] = [counterpartIn(before), counterpartIn(operations)];
  const members = new Set(operations.map(memberOf));
  const gone = [...(previous?.retired ?? []), ...before].filter((entry) => !members.has(memberOf(entry)));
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
