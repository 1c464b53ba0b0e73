import { getOwn, templatePattern, type Operation } from '../../spec/index.js';
import type { SecurityHandlers } from './handlers.js';

/** A security handler with this member gives the settings that decide whom it admits, unless its scheme has a say too. */
export const SETTINGS = Symbol.for('openapi-scaffold.settings');

/** Says where one scheme's handler admits the callers of another, on an operation that takes only the first. */
export function twinHandlers(operations: readonly Operation[], handlers: SecurityHandlers): string[] {
  const taken = operations.map(({ id, security }) => ({ id, names: security.flatMap(Object.keys) }));
  const used = [...new Set(taken.flatMap(({ names }) => names))];
  const admitted = used.map((name) => whomItAdmits(getOwn(handlers, name)));
  return used.flatMap((name, index) => {
    const twin = used.find((_, other) => other > index && admitted[other] === admitted[index]);
    const apart = twin && taken.find(({ names }) => names.includes(name) !== names.includes(twin));
    return apart && admitted[index] !== undefined
      ? `The security handlers ${JSON.stringify(name)} and ${JSON.stringify(twin)} admit the same callers, although ${apart.id} takes only one of the two.`
      : [];
  });
}

/** Equal for two handlers that cannot differ. One that takes the context can tell the schemes apart by it. */
function whomItAdmits(handler: SecurityHandlers[string] | undefined): unknown {
  const settings = handler && (Reflect.get(handler, SETTINGS) as (() => string | undefined) | undefined);
  return settings ? settings() : handler?.length === 1 ? handler : undefined;
}

/** Says which open operations differ from a guarded one only by a closing slash. */
export function twinPaths(operations: readonly Operation[]): string[] {
  const routeOf = ({ method, path }: Operation): string =>
    `${method} ${templatePattern(path).replace(/\/$/, '')}`;
  const guarded = new Map(
    operations.filter(({ security }) => security.length > 0).map((one) => [routeOf(one), one]),
  );
  return operations.flatMap((open) => {
    const twin = open.security.length === 0 && guarded.get(routeOf(open));
    return twin && twin.path.endsWith('/') !== open.path.endsWith('/')
      ? `${open.method} ${open.path} is open, while ${twin.path} is guarded. They differ only by a closing slash.`
      : [];
  });
}
