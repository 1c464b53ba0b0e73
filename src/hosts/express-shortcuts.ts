import { seemsToRefuse } from '../runtime/index.js';
import { captures, passesOn, runsFor, type Layer, type Reachable } from './express-layers.js';

const BY_THE_URL = /\.get\(\s*req(?:uest)?\d?\.(?:url|originalUrl|path)\s*\)/;
const READS_A_PARAMETER = /\breq(?:uest)?\d?\.params\.(\w+)/;
const WRITES_THE_QUERY = /\breq(?:uest)?\d?\.query\.(\w+)\s*=[^=]/;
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

/** Says which Express middleware in front reads a parameter that its path lacks, or changes a query that the API never reads. */
export function idleRequestParts(before: Layer[], routes: readonly Reachable[]): string[] {
  return before.flatMap((layer) => {
    const source = String(layer.handle);
    const [, name] = READS_A_PARAMETER.exec(source) ?? [];
    const [, key] = WRITES_THE_QUERY.exec(source) ?? [];
    const covered =
      (name ?? key) && passesOn(layer) ? routes.find(({ url }) => runsFor(layer, url)) : undefined;
    if (!covered) return [];
    if (key)
      return `The Express middleware ${layer.name} changes req.query.${key}, but the API reads the query from the URL. Use aroundHandler.`;
    return name && !captures(layer, covered.url, name)
      ? `The Express middleware ${layer.name} reads req.params.${name}, which its own path does not have, so it is undefined. Use aroundHandler.`
      : [];
  });
}
