import { seemsToRefuse } from '../runtime/index.js';
import { passesOn, runsFor, type Layer, type Reachable } from './express-layers.js';

const BY_THE_URL = /\.get\(\s*req(?:uest)?\d?\.(?:url|originalUrl|path)\s*\)/;
const SENDS = /\.(?:send|json|end)\(/;
const KNOWS_THE_CALLER = /authorization|cookie|api-?key|redirect/i;

/** Says which Express middleware in front takes a request past a guard: one that drops its refusal, or a cache. */
export function shortcuts(before: Layer[], routes: readonly Reachable[]): string[] {
  return before.flatMap((layer, index) => {
    const source = String(layer.handle);
    const covered = layer.route ? [] : routes.filter(({ url }) => runsFor(layer, url));
    const [, next] = /^[^(]*\((?:[^,)]*,){3}\s*([\w$]+)/.exec(source) ?? [];
    const calls = next && layer.handle.length === 4 ? source.split(`${next}(`).slice(1) : [];
    const isAfterAGuard = (): boolean =>
      before.slice(0, index).some((one) => mayRefuse(one) && covered.some(({ url }) => runsFor(one, url)));
    if (
      calls.length > 0 &&
      calls.every((rest) => rest.startsWith(')')) &&
      !SENDS.test(source) &&
      isAfterAGuard()
    )
      return `The Express error handler ${layer.name} calls next() with no error, so what a guard before it has refused reaches the API. Pass the error on.`;
    const guarded = covered.find(({ method, security = [] }) => method === 'GET' && security.length > 0);
    return guarded && BY_THE_URL.test(source) && SENDS.test(source) && !KNOWS_THE_CALLER.test(source)
      ? `The Express middleware ${layer.name} seems to answer from a cache by the URL alone, before the security of GET ${guarded.fullPath}. Use aroundHandler.`
      : [];
  });
}

function mayRefuse(layer: Layer): boolean {
  const code = (layer.route?.stack ?? [layer]).map(({ handle }) => handle).join();
  return passesOn(layer) && (seemsToRefuse(code) || /\bnext\d?\([^)]/.test(code));
}
