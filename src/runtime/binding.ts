import type { Operation } from '../spec/operation.js';
import { routesOf } from './controller.js';
import type { Handler } from './handler.js';
import type { ApiOptions } from './options.js';

/** What serves one operation. */
export interface Binding {
  handler: Handler;
  /** For people: `PetsController.getPet`. */
  owner: string;
  /** The function as the user wrote it. */
  source: object;
}

// Bundlers and test runners rename the import, so anything may stand around its name.
const STUB = /^[^{]*\{(?:\s|\/\/.*\n|\/\*[^*]*\*\/)*throw new [\w$.(), ]*NotImplemented\w*\)?\(\);?\s*\}$/;

/** Whether a function does nothing but throw `NotImplemented`, as the stubs that sync writes do. */
export function isStub({ source }: Binding): boolean {
  return STUB.test(String(source));
}

/** Which handler serves which operation. Throws on anything that would otherwise be silently unused. */
export function bindHandlers(operations: readonly Operation[], options: ApiOptions): Map<Operation, Binding> {
  const byRoute = new Map(
    operations.map((operation) => [`${operation.method} ${operation.path}`, operation]),
  );
  const handlers = new Map<Operation, Binding>();
  const bind = (operation: Operation, handler: unknown, owner: string, self?: object): void => {
    if (typeof handler !== 'function')
      throw new TypeError(`${owner} must be a function that serves ${operation.method} ${operation.path}.`);
    const other = handlers.get(operation)?.owner;
    if (other)
      throw new Error(`${other} and ${owner} both serve ${operation.method} ${operation.path}. Keep one.`);
    handlers.set(operation, { handler: handler.bind(self) as Handler, owner, source: handler });
  };

  for (const controller of options.controllers ?? []) {
    const type = typeof controller === 'function' ? controller : controller?.constructor;
    const routes = type && routesOf(type);
    if (!routes)
      throw new TypeError(
        `${type?.name ?? controller} is not a controller. Extend one of the generated base classes.`,
      );
    const instance = (controller === type ? new (type as new () => object)() : controller) as Record<
      string,
      unknown
    >;
    for (const [name, { method, path }] of Object.entries(routes)) {
      const owner = `${type.name}.${name}`;
      const operation = byRoute.get(`${method} ${path}`);
      if (!operation)
        throw new Error(
          `${owner} serves ${method} ${path}, which the document does not have. Run \`scaffold sync\`.`,
        );
      const member = instance[name];
      if (member !== undefined) bind(operation, member, owner, instance);
    }
  }

  const given = new Map(Object.entries(options.handlers ?? {}));
  const unused = new Set(given.keys());
  for (const [route, operation] of given.size > 0 ? byRoute : []) {
    unused.delete(route);
    unused.delete(operation.id);
    const key = given.has(route) ? route : operation.id;
    if (given.has(key)) bind(operation, given.get(key), `handlers[${JSON.stringify(key)}]`);
  }
  if (unused.size > 0) {
    const names = [...unused].map((name) => JSON.stringify(name)).join(', ');
    throw new Error(
      `The document has no operation for the handlers ${names}. Name each by its operationId, or as "GET /path".`,
    );
  }
  return handlers;
}
