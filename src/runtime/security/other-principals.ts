import { sourceOf, wrapperOf } from '../around-handler.js';
import type { BoundOperation } from '../binding/bound-operation.js';
import type { MiddlewareObject } from '../middleware.js';
import { seemsToRefuse } from '../misplaced-guards.js';

/** Says where a guard reads `principal`, which is one scheme's on some of its operations, and hides that scheme's on another. */
export function hiddenPrincipals({ handle }: MiddlewareObject, served: readonly BoundOperation[]): string[] {
  const source = wrapperOf.has(handle) ? sourceOf(handle) : '';
  if (!/\bprincipal\b/.test(source) || /\bprincipals\b/.test(source) || !seemsToRefuse(source)) return [];
  const ways = served.flatMap(({ operation: { id, security } }) =>
    security.map((requirement) => ({ id, names: Object.keys(requirement) })),
  );
  const firsts = new Set(ways.map(({ names: [first] }) => first));
  return ways
    .flatMap(({ id, names: [first, ...others] }) =>
      others
        .filter((name) => firsts.has(name))
        .map(
          (name) =>
            `A guard reads context.principal, which on ${id} is that of ${JSON.stringify(first)}, and not of ${JSON.stringify(name)} as elsewhere. Use context.principals.`,
        ),
    )
    .slice(0, 1);
}
