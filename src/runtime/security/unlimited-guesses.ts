import { schemesOf, type OpenApiDocument } from '../../spec/index.js';
import type { BoundOperation } from '../binding/bound-operation.js';
import type { MiddlewarePlan } from '../middleware-plan.js';

/** By the `handle` of a rate limit: how many requests it allows in a window, whether it counts only those that pass security, and whether it was given a store. */
export const rateLimits = /* @__PURE__ */ new WeakMap<
  object,
  { limit: number; windowMs: number; byCaller: boolean; hasStore: boolean }
>();

/** Says which operations take a password, and have a tightest limit that never meets a wrong one. */
export function unlimitedGuesses(
  document: OpenApiDocument,
  operations: readonly BoundOperation[],
  middleware: MiddlewarePlan,
): string[] {
  const first = operations.find((bound) => {
    const [tightest] = middleware
      .of(bound)
      .flatMap(({ handle }) => rateLimits.get(handle) ?? [])
      .sort((a, b) => a.limit - b.limit || Number(a.byCaller) - Number(b.byCaller));
    return (
      tightest?.byCaller &&
      schemesOf(document, bound.operation.security).some(({ scheme }) => scheme?.toLowerCase() === 'basic')
    );
  });
  return first
    ? [
        `The rateLimit of ${first.operation.id} has a callerKey, so it counts no wrong password. Add one without, which counts by address.`,
      ]
    : [];
}
