import type { IncomingMessage } from 'node:http';
import type { Api } from '../runtime/index.js';

/** An entry of a router's `stack`, as Express 4 and 5 have it. */
interface Layer {
  name: string;
  handle: ((...given: unknown[]) => unknown) & { stack?: unknown };
  route?: { stack: Layer[] };
  match(path: string): boolean;
}

type Routed = IncomingMessage & {
  baseUrl?: string;
  app?: { _router?: { stack?: Layer[] }; router?: { stack?: Layer[] } };
};

/** The API that each middleware of `toExpress` serves. */
export const mounts = new WeakMap<object, Api>();

const NO_SUCH_PATH = '/\0';
const ANSWERS_ITSELF = /\b404\b|not.?found/i;

/** Says which middleware of an Express app seems meant for an API's operations, and runs for none of them. */
export function idleExpressMiddleware(req: Routed, own: unknown, api: Api, passesStubs: boolean): string[] {
  // In Express 4, reading `router` throws.
  const stack = (req.app?._router ?? req.app?.router)?.stack ?? [];
  const url = (req.baseUrl ?? '') + (req.url ?? '').split('?')[0];
  const position = stack.findIndex((layer) => layer.handle === own && layer.match(url));
  const mount = stack[position];
  if (!mount) return [];
  const prefixes = [...new Set(['', req.baseUrl ?? ''])];
  const paths = api
    .routes()
    .filter(({ implemented }) => implemented || !passesStubs)
    .flatMap(({ fullPath, alsoAt = fullPath }) => [fullPath, alsoAt])
    .flatMap((path) => prefixes.map((prefix) => prefix + path.replace(/\{[^}]*\}/g, '1')))
    .filter((path) => mount.match(path));
  return stack.flatMap((layer, index) => {
    if (!passesOn(layer)) return [];
    const isGlobal = layer.match(NO_SUCH_PATH);
    const covered = paths.find((path) => layer.match(path));
    const hasOtherRoutes = stack
      .slice(index + 1)
      .some((one) => (!passesOn(one) && servesRoutes(one)) || (mounts.get(one.handle) ?? api) !== api);
    const { name } = layer.route?.stack[0] ?? layer;
    const what = `The Express middleware ${name === '<anonymous>' ? `at position ${index + 1} of the app` : name}`;
    if (index > position && covered !== undefined && !(isGlobal && hasOtherRoutes))
      return `${what} comes after toExpress(api), so it does not run for ${isGlobal ? "the API's operations" : covered}. Mount it first.`;
    return index < position && covered === undefined && !hasOtherRoutes
      ? `${what} is mounted at a path that fits none of the API's, such as ${paths[0]}, so it guards none of them.`
      : [];
  });
}

/** Whether a layer takes `next` and calls it, as a guard does. */
function passesOn(layer: Layer): boolean {
  if (layer.route) return layer.route.stack.every(passesOn);
  const { handle } = layer;
  return (
    handle.length === 3 && !servesRoutes(layer) && !mounts.has(handle) && !ANSWERS_ITSELF.test(String(handle))
  );
}

function servesRoutes({ route, handle, name }: Layer): boolean {
  return route !== undefined || handle.stack !== undefined || /^(?:mounted_app|serveStatic)$/.test(name);
}
