import { templatePattern } from '../spec/index.js';
import { sourceOf } from './around-handler.js';
import type { BoundOperation } from './binding/bound-operation.js';
import type { MiddlewareObject } from './middleware.js';
import { seemsToRefuse } from './misplaced-guards.js';

// Parts of an API that one guard usually covers whole.
const AREA =
  /^(?:\/[\w.-]+){0,2}?\/(?:(?:admin|internal|staff|manage(?:ment)?|private|ops|backoffice)(?=\/|$)|(?:tenant|org|organi[sz]ation|workspace|account|team|project)s\/\{\})/i;

// What a caller does to become a member.
const FOR_OUTSIDERS = /\/(?:join|accept|(?:join|access)-requests?|log-?in|sign-?(?:in|up)|register)$/i;

/** Says which operations lack a guard that all the others of their area have, as when a new tag gave one a new controller. */
export function unguardedNeighbours(
  served: ReadonlyMap<MiddlewareObject, readonly BoundOperation[]>,
  operations: readonly BoundOperation[],
): string[] {
  const guards = [...served]
    .filter(([{ handle }, own]) => own.length < operations.length && seemsToRefuse(sourceOf(handle)))
    .map(([, own]) => new Set(own));
  const areaOf = ({ operation }: BoundOperation): string | undefined =>
    AREA.exec(templatePattern(operation.path))?.[0];
  const classOf = ({ binding }: BoundOperation): string | undefined =>
    binding?.plain ? undefined : binding?.owner.split('.')[0];
  const areas = new Map<string | undefined, BoundOperation[]>();
  for (const bound of operations.filter(({ binding }) => binding))
    if (!areas.get(areaOf(bound))?.push(bound)) areas.set(areaOf(bound), [bound]);
  return [...areas].flatMap(([area, all]) => {
    const guarded = all.filter((one) => guards.some((own) => own.has(one)));
    const needsNobody = ({ operation }: BoundOperation): boolean => operation.security.length === 0;
    // One that says `security: []` among those that need a credential, as a login does, is open on purpose.
    const isPublic = (one: BoundOperation): boolean =>
      needsNobody(one) && one.operation.object.security !== undefined && !guarded.some(needsNobody);
    const open = all.filter(
      (one) => !guarded.includes(one) && !isPublic(one) && !FOR_OUTSIDERS.test(one.operation.path),
    );
    // A guard on some methods of a class, and not on others, was placed with care, unless all but one have it.
    const isChosen = open.some(
      (one) => classOf(one) && guarded.some((other) => classOf(other) === classOf(one)),
    );
    const isOddOneOut = !area?.endsWith('}') && open.length === 1 && guarded.length > 1;
    if (area === undefined || (isChosen && !isOddOneOut) || guarded.length < open.length) return [];
    return open.map(
      ({ operation: { method, path } }) =>
        `${method} ${path} has no guard, though the rest of ${area.replace('{}', '…')} has one, as ${guarded[0]?.binding?.owner} does. Give it the same @Use or middleware.`,
    );
  });
}
