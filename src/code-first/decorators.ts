import {
  metadataFor,
  type FunctionRoute,
  type Handler,
  type Middleware,
  type Respond,
  type RouteDefinition,
} from '../runtime/index.js';
import type { Awaitable } from '../wire/index.js';
import type { RouteContract } from './contract.js';
import type { RequestOf, ResponseOf } from './inference.js';

/** A decorator that takes both the legacy and the standard calling convention. */
export type Decorator = (target: object, keyOrContext?: unknown, descriptor?: unknown) => void;

type RouteHandler<Contract, Path extends string> = (
  request: RequestOf<Contract, Path>,
  respond: Respond<ResponseOf<Contract>>,
) => Awaitable<ResponseOf<Contract> | void>;

/** Names a route: as a method decorator or an entry of a table without a handler, as a whole route with one. */
export interface RouteFactory {
  <const Path extends string>(
    path: Path,
    handler: RouteHandler<undefined, Path>,
  ): FunctionRoute<RouteContract>;
  <const Path extends string, const Contract extends RouteContract>(
    path: Path,
    contract: Contract,
    handler: NoInfer<RouteHandler<Contract, Path>>,
  ): FunctionRoute<RouteContract>;
  (path?: string, contract?: RouteContract): RouteDefinition<RouteContract> & Decorator;
}

function factoryOf(method: string): RouteFactory {
  return ((path = '', second?: RouteContract | Handler, third?: Handler) => {
    const [contract, handler] = typeof second === 'function' ? [undefined, second] : [second, third];
    const route = { method: method.toUpperCase(), path, contract };
    if (handler) return { ...route, handler };
    return Object.assign(
      (target: object, key: unknown) => void metadataFor(target, key).routes.push(route),
      route,
    );
  }) as unknown as RouteFactory;
}

/** A route with any method: `Route('QUERY', '/pets')`. */
export function Route<const Path extends string, const Contract extends RouteContract>(
  method: string,
  path: Path,
  contract: Contract,
  handler: NoInfer<RouteHandler<Contract, Path>>,
): FunctionRoute<RouteContract>;
export function Route(
  method: string,
  path?: string,
  contract?: RouteContract,
): RouteDefinition<RouteContract> & Decorator;
export function Route(method: string, ...rest: unknown[]): unknown {
  return (factoryOf(method) as (...rest: unknown[]) => unknown)(...rest);
}

/**
 * A GET route. `:id` and `{id}` both name a path parameter.
 * @example
 * const routes = [Get('/hello/:name', ({ path }) => ({ status: 200, body: `Hello, ${path.name}` }))];
 */
export const Get = /* @__PURE__ */ factoryOf('GET');
/** A POST route. */
export const Post = /* @__PURE__ */ factoryOf('POST');
/** A PUT route. */
export const Put = /* @__PURE__ */ factoryOf('PUT');
/** A PATCH route. */
export const Patch = /* @__PURE__ */ factoryOf('PATCH');
/** A DELETE route. */
export const Delete = /* @__PURE__ */ factoryOf('DELETE');
/** A HEAD route. */
export const Head = /* @__PURE__ */ factoryOf('HEAD');
/** An OPTIONS route. */
export const Options = /* @__PURE__ */ factoryOf('OPTIONS');

/**
 * Marks a controller. A hand-written one gives the prefix of its routes. A generated one gives a table
 * of them, because TypeScript cannot decorate an abstract method.
 */
export function Controller(
  prefixOrTable: string | Record<string, RouteDefinition<RouteContract>> = '',
): Decorator {
  return (target) => {
    metadataFor(target, undefined).controller =
      typeof prefixOrTable === 'string' ? { prefix: prefixOrTable } : { table: prefixOrTable };
  };
}

/** Runs middleware round every operation of a class, or round one method. The topmost is outermost. */
export function Use(...middleware: Middleware[]): Decorator {
  return (target, key) => void metadataFor(target, key).middleware.unshift(...middleware);
}
