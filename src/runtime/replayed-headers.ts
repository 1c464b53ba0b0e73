import type { HostResponse } from '../wire/index.js';
import type { Exchange } from './exchange.js';

type Headers = HostResponse['headers'];

const COOKIES_REMEMBERED = 256;

/** Keeps one middleware, which may be a cache, from handing one caller's headers to the next. */
export class ReplayedHeaders {
  #first: Headers | undefined;
  /** What outer middleware sets differently from request to request, such as an id, a CSRF token or an allowed origin. */
  readonly #varying = new Set<string>();

  /** Notes what outer middleware has set for a request, and gives its cookies. */
  enter({ headersSet }: Exchange): string[] | undefined {
    const first = (this.#first ??= { ...headersSet });
    for (const name in headersSet) if (headersSet[name] !== first[name]) this.#varying.add(name);
    for (const name in first) if (headersSet?.[name] === undefined) this.#varying.add(name);
    return headersSet?.['set-cookie'] as string[] | undefined;
  }

  /** Takes those out of a success that the middleware gave without `next()`, so that this request's own are sent. */
  renew(headers: Headers): void {
    for (const name of this.#varying)
      if (!/^(?:set-cookie|vary|content-type)$/.test(name)) delete headers[name];
  }
}

/** The cookies of outer middleware are added again on the way out. A cache in between would hand them to the next caller. */
export function withoutCookies(cookies: readonly string[], response: HostResponse): HostResponse {
  const { 'set-cookie': all = [], ...headers } = response.headers;
  const own = [all].flat().filter((one) => !cookies.includes(one));
  return { ...response, headers: own.length > 0 ? { ...headers, 'set-cookie': own } : headers };
}

const cookiesSeen = /* @__PURE__ */ new WeakMap<ReplayedHeaders, string[]>();

/** Tells of a middleware that answers a GET by itself, with a cookie that `next()` gave it for an earlier one. */
export function watchCookies(
  layer: ReplayedHeaders,
  { headers }: HostResponse,
  isOwn: boolean,
  exchange: Exchange,
): void {
  if (!headers['set-cookie'] || exchange.request.method !== 'GET') return;
  const [cookies, seen] = [[headers['set-cookie']].flat(), cookiesSeen.get(layer) ?? []];
  if (!isOwn) cookiesSeen.set(layer, [...cookies, ...seen].slice(0, COOKIES_REMEMBERED));
  else if (cookies.some((one) => seen.includes(one)))
    exchange.warnings.once(
      'Middleware answered with a cookie that was set for an earlier request, which may be another caller. Keep set-cookie out of a cache.',
    );
}
