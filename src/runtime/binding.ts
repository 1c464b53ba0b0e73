import type { Operation } from '../spec/operation.js';
import { routesOf } from './controller.js';
import type { Handler } from './handler.js';
import type { ApiOptions } from './options.js';

/** Which handler serves which operation. Throws on anything that would otherwise be silently unused. */
export function bindHandlers(operations: readonly Operation[], options: ApiOptions): Map<Operation, Handler> {
  const byRoute = new Map(
    operations.map((operation) => [`${operation.method} ${operation.path}`, operation]),
  );
  const handlers = new Map<Operation, Handler>();
  const owners = new Map<Operation, string>();
  const bind = (operation: Operation, handler: unknown, owner: string): void => {
    if (typeof handler !== 'function')
      throw new TypeError(`${owner} must be a function that serves ${operation.method} ${operation.path}.`);
    const other = owners.get(operation);
    if (other)
      throw new Error(`${other} and ${owner} both serve ${operation.method} ${operation.path}. Keep one.`);
    owners.set(operation, owner);
    handlers.set(operation, handler as Handler);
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
      if (member !== undefined)
        bind(operation, typeof member === 'function' ? member.bind(instance) : member, owner);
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
