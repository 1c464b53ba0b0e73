import type { OpenApiDocument } from '../../spec/index.js';
import type { BoundOperation } from '../binding/bound-operation.js';
import type { MiddlewarePlan } from '../middleware-plan.js';
import { securityOf } from '../served-document.js';

const MOST_NAMED = 10;

/** Says which operations are open only because they state nothing, in an API where others are guarded. */
export function unstatedSecurity(
  document: OpenApiDocument,
  operations: readonly BoundOperation[],
  middleware: MiddlewarePlan,
): string[] {
  if (!operations.some(({ operation }) => operation.security.length > 0)) return [];
  const open = operations.filter((bound) => securityOf(bound, document, middleware) === undefined);
  if (open.length === 0) return [];
  // Those that change data come first, since the list may be cut short.
  const names = open
    .map(({ operation: { method, path } }) => `${method} ${path}`)
    .sort((a, b) => Number(a.startsWith('GET ')) - Number(b.startsWith('GET ')));
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return [
    `No \`security\` is stated for ${names.slice(0, MOST_NAMED).join(', ')}${more}, so no credential is asked for. Where that is meant, write \`security: []\`.`,
  ];
}
