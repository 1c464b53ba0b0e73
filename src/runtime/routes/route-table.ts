import type { OpenApiDocument } from '../../spec/document.js';
import { operationsOf, type Operation } from '../../spec/operation.js';
import type { Container } from '../injection/container.js';
import type { ApiOptions } from '../options.js';
import { functionBinding, routeBindings, type Binding } from './binding.js';
import type { RouteContract } from './contract.js';
import type { addHandWritten } from './hand-written.js';
import type { ContractSteps } from './standard-checks.js';

/** An operation and the user's code for it. */
export interface Entry {
  operation: Operation;
  /** With the base path. */
  fullPath: string;
  binding?: Binding;
  /** Set for a hand-written route. */
  contract?: RouteContract;
  steps?: ContractSteps;
}

/**
 * Joins the document's operations with the user's code, and gives the document with the hand-written routes added.
 * Throws on anything that would otherwise be silently unused.
 */
export function routeTable(
  source: OpenApiDocument,
  options: ApiOptions,
  container: Container,
  basePath: string,
): { document: OpenApiDocument; entries: Entry[] } {
  const entries: Entry[] = operationsOf(source).map((operation) => ({
    operation,
    fullPath: basePath + operation.path,
  }));
  const byRoute = new Map(
    entries.map((entry) => [`${entry.operation.method} ${entry.operation.path}`, entry]),
  );
  const handWritten: Binding[] = [];
  for (const binding of routeBindings(options, container)) {
    const { method, path, contract } = binding.route;
    const entry = contract ? undefined : byRoute.get(`${method} ${path}`);
    if (entry) bind(entry, binding);
    else if (!binding.generated && binding.route.addTo) handWritten.push(binding);
    else
      throw new Error(
        `${binding.owner} serves ${method} ${path}, which the document does not have. Run \`scaffold sync\`.`,
      );
  }
  bindHandlers(byRoute, options.handlers ?? {});

  if (handWritten.length === 0 && !options.securitySchemes) return { document: source, entries };
  const { components, paths } = source;
  const securitySchemes = options.securitySchemes && {
    securitySchemes: { ...components?.securitySchemes, ...options.securitySchemes },
  };
  const document = {
    ...source,
    paths: { ...paths },
    components: { ...components, schemas: { ...components?.schemas }, ...securitySchemes },
  };
  (handWritten[0]?.route.addTo as typeof addHandWritten | undefined)?.(
    document,
    entries,
    handWritten,
    basePath,
  );
  return { document, entries };
}

function bind(entry: Entry, binding: Binding): void {
  // A generated class names every method of its tag, but may leave some to `handlers`.
  if (binding.generated && entry.binding && binding.source() === undefined) return;
  const { method, path } = entry.operation;
  if (entry.binding && !(entry.binding.generated && entry.binding.source() === undefined)) {
    throw new Error(`${entry.binding.owner} and ${binding.owner} both serve ${method} ${path}. Keep one.`);
  }
  entry.binding = binding;
}

function bindHandlers(byRoute: Map<string, Entry>, handlers: Record<string, unknown>): void {
  const unused = new Set(Object.keys(handlers));
  for (const [route, entry] of unused.size > 0 ? byRoute : []) {
    const { id, method, path } = entry.operation;
    const key = Object.hasOwn(handlers, route) ? route : id;
    if (Object.hasOwn(handlers, key))
      bind(entry, functionBinding({ method, path }, handlers[key], `handlers[${JSON.stringify(key)}]`));
    unused.delete(route);
    unused.delete(id);
  }
  if (unused.size === 0) return;
  const names = [...unused].map((name) => JSON.stringify(name)).join(', ');
  throw new Error(
    `The document has no operation for the handlers ${names}. Name each by its operationId, or as "GET /path".`,
  );
}
