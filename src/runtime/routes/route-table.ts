import { METHODS, type OpenApiDocument, type PathItemObject } from '../../spec/document.js';
import { getOwn } from '../../spec/json.js';
import { operationsOf, type Operation } from '../../spec/operation.js';
import { templatePattern } from '../../spec/path-template.js';
import { resolve } from '../../spec/reference.js';
import type { Container } from '../injection/container.js';
import type { ApiOptions } from '../options.js';
import { functionBinding, routeBindings, type Binding } from './binding.js';
import type { RouteContract } from './contract.js';
import { impliedBody, RouteDescriber } from './describe-route.js';

/** An operation and the user's code for it. */
export interface Entry {
  operation: Operation;
  /** With the base path. */
  fullPath: string;
  binding?: Binding;
  /** Set for a hand-written route. */
  contract?: RouteContract;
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
    else if (!binding.generated) handWritten.push(binding);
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
  addHandWritten(document, entries, handWritten, basePath);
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

function addHandWritten(
  document: OpenApiDocument & { paths: object },
  entries: Entry[],
  bindings: Binding[],
  basePath: string,
): void {
  const patternOf = (method: string, fullPath: string): string => `${method} ${templatePattern(fullPath)}`;
  const taken = new Map(entries.map((entry) => [patternOf(entry.operation.method, entry.fullPath), entry]));
  const ids = new Set(entries.map(({ operation }) => operation.id));
  const describer = new RouteDescriber(
    document,
    bindings.flatMap(({ route }) => route.contract ?? []),
  );
  const isHidden = ({ route }: Binding): number => Number(route.contract?.hidden === true);

  for (const binding of bindings.toSorted((a, b) => isHidden(a) - isHidden(b))) {
    const { method, path, contract: given } = binding.route;
    const fullPath = given?.atRoot ? path : basePath + path;
    const other = taken.get(patternOf(method, fullPath));
    if (other && given?.hidden) continue;
    try {
      if (other)
        throw new Error(`It cannot be told apart from ${other.operation.method} ${other.operation.path}.`);
      const contract = {
        ...given,
        body: given?.body ?? impliedBody(method, given !== undefined, binding.parameters),
      };
      const object = describer.describe(method, path, contract, binding.parameters);
      if (contract.atRoot && basePath !== '') Object.assign(object, { servers: [{ url: '/' }] });
      const [operation] = operationsOf(document, { [path]: withOperation({}, method, object) }) as [
        Operation,
      ];
      if (ids.has(operation.id) && object.operationId)
        throw new Error(`Another operation has the id "${operation.id}".`);
      const unknown = operation.security
        .flatMap(Object.keys)
        .find((name) => !getOwn(document.components?.securitySchemes, name));
      if (unknown)
        throw new Error(`The security scheme "${unknown}" is not defined. Add it to \`securitySchemes\`.`);
      if (!contract.hidden)
        document.paths[path] = withOperation(
          resolve(document, getOwn(document.paths, path) ?? {}),
          method,
          object,
        );
      const entry = { operation, fullPath, binding, contract };
      entries.push(entry);
      taken.set(patternOf(method, fullPath), entry);
      ids.add(operation.id);
    } catch (error) {
      throw new Error(`${method} ${path} (${binding.owner}): ${(error as Error).message}`, { cause: error });
    }
  }
}

/** A path item with one operation added or replaced. */
export function withOperation(
  item: PathItemObject,
  method: string,
  object: Operation['object'],
): PathItemObject {
  const name = method.toLowerCase();
  if ((METHODS as readonly string[]).includes(name)) return { ...item, [name]: object };
  return { ...item, additionalOperations: { ...item.additionalOperations, [method]: object } };
}
