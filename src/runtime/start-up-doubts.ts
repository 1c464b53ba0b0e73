import type { OpenApiDocument } from '../spec/index.js';
import { unusedVocabulary } from '../validate/index.js';
import type { BoundOperation } from './binding/bound-operation.js';
import { idleChecks } from './callback-results.js';
import { doubtfulConditions } from './doubtful-conditions.js';
import { idleLimits } from './idle-limits.js';
import type { MiddlewarePlan } from './middleware-plan.js';
import { validationOf } from './option-rules.js';
import type { RuntimeOptions } from './options.js';
import { idleHandlers } from './security/handlers.js';
import { idleScopes } from './security/idle-scopes.js';

/** What an API's options show to be a likely mistake before any request has come. None of it stops the start. */
export function startUpDoubts(
  document: OpenApiDocument,
  operations: readonly BoundOperation[],
  middleware: MiddlewarePlan,
  options: RuntimeOptions,
): string[] {
  const plain = operations.map(({ operation }) => operation);
  return [
    ...unusedVocabulary(document, options),
    ...idleHandlers(document, plain, options.security ?? {}),
    ...idleScopes(plain),
    ...idleChecks(validationOf(options.validate).custom),
    ...idleLimits(document, plain, options.limits),
    ...[...new Set(operations.flatMap((bound) => middleware.of(bound)))].flatMap((layer) =>
      doubtfulConditions(layer, operations),
    ),
  ];
}
