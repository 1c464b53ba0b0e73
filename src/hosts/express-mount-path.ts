import type { IncomingMessage } from 'node:http';
import { parametersIn, restOf, routerOf, type Layer } from './express-layers.js';

/** By middleware: a mount path that has no parameter, which spares its requests the search. */
const literalPaths = new WeakMap<object, string>();

/**
 * Whether a mount's path is a parameter that only happens to spell the base path, as `/:tenant` does for `/v1/admin`,
 * and the request has thereby missed middleware that it would meet as `/acme/v1/admin`.
 */
export function missesAGuard(
  req: IncomingMessage & { app?: object },
  own: object,
  baseUrl: string,
  url: string,
): boolean {
  if (literalPaths.get(own) === baseUrl) return false;
  const { stack } = routerOf(req.app);
  const path = baseUrl + url.split('?', 1)[0];
  const short = wayTo(own, stack, path);
  if (short?.hasParameter === false) literalPaths.set(own, baseUrl);
  if (!short?.hasParameter) return false;
  return wayTo(own, stack, baseUrl + path)?.met.some((layer) => !short.met.includes(layer)) ?? false;
}

/** The layers that a path meets before a middleware, and whether one of those that hold it has a parameter. */
function wayTo(
  own: object,
  stack: Layer[],
  path: string,
): { met: Layer[]; hasParameter: boolean } | undefined {
  const met: Layer[] = [];
  for (const layer of stack) {
    const rest = restOf(layer, path);
    if (rest === undefined) continue;
    const hasParameter = Object.keys(parametersIn(layer, path)).length > 0;
    const inner =
      layer.handle === own ? { met: [], hasParameter } : wayTo(own, layer.handle.stack ?? [], rest);
    if (inner) return { met: [...met, ...inner.met], hasParameter: hasParameter || inner.hasParameter };
    met.push(layer);
  }
  return undefined;
}
