import { didYouMean, operationsOf, ownBasePath, type OpenApiDocument } from '../../spec/index.js';
import type { Warnings } from '../warnings.js';
import { functionBinding, type Binding } from './binding.js';
import type { BoundOperation } from './bound-operation.js';

/**
 * Joins the document's operations with the user's code. Gives back as `undocumented` the hand-written routes that
 * the document does not have. Throws on anything else that would be silently unused.
 */
export function bindOperations(
  document: OpenApiDocument,
  basePath: string,
  bindings: readonly Binding[] = [],
  handlers: Record<string, unknown> = {},
  warnings?: Warnings,
): { operations: BoundOperation[]; undocumented: Binding[] } {
  const operations: BoundOperation[] = operationsOf(document).map((operation) => {
    const own = ownBasePath(document, operation, basePath);
    return {
      operation,
      fullPath: basePath + operation.path,
      ownPath: own === undefined ? undefined : own + operation.path,
    };
  });
  const byRoute = new Map(
    operations.map((bound) => [`${bound.operation.method} ${bound.operation.path}`, bound]),
  );
  const undocumented: Binding[] = [];
  for (const binding of bindings) {
    const { method, path, contract } = binding.route;
    const bound = contract ? undefined : byRoute.get(`${method} ${path}`);
    if (bound) bind(bound, binding);
    else if (!binding.generated) undocumented.push(binding);
    else
      throw new Error(
        `${binding.owner} serves ${method} ${path}, which the document does not have. Run \`scaffold sync\`.`,
      );
  }
  bindHandlers(byRoute, handlers);
  for (const binding of bindings) {
    const serving = byRoute.get(`${binding.route.method} ${binding.route.path}`)?.binding;
    if (binding.generated && serving && binding.middleware.some((one) => !serving.middleware.includes(one)))
      warnings?.idleGuard(
        `The @Use of ${binding.owner} does not guard its operation, since ${serving.owner} serves that.`,
      );
  }
  return { operations, undocumented };
}

function bind(bound: BoundOperation, binding: Binding): void {
  // A generated class names every method of its tag, but may leave some to `handlers`.
  if (binding.generated && bound.binding && binding.source() === undefined) return;
  const { method, path } = bound.operation;
  if (bound.binding && !(bound.binding.generated && bound.binding.source() === undefined)) {
    throw new Error(`${bound.binding.owner} and ${binding.owner} both serve ${method} ${path}. Keep one.`);
  }
  bound.binding = binding;
}

function bindHandlers(byRoute: Map<string, BoundOperation>, handlers: Record<string, unknown>): void {
  const unused = new Set(Object.keys(handlers));
  for (const [route, bound] of unused.size > 0 ? byRoute : []) {
    const { id, method, path } = bound.operation;
    for (const key of new Set([route, id].filter((one) => Object.hasOwn(handlers, one))))
      bind(bound, functionBinding({ method, path }, handlers[key], `handlers[${JSON.stringify(key)}]`));
    unused.delete(route);
    unused.delete(id);
  }
  if (unused.size === 0) return;
  const names = [...unused].map((name) => JSON.stringify(name)).join(', ');
  throw new Error(
    `The document has no operation for the handlers ${names}. ${didYouMean(
      [...unused][0] ?? '',
      [...byRoute.values()].map(({ operation }) => operation.id),
    )}Name each by its operationId, or as "GET /path".`,
  );
}
