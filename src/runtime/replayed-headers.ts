import type { HostResponse } from '../wire/index.js';
import type { Exchange } from './exchange.js';

type Headers = HostResponse['headers'];

const COOKIES_REMEMBERED = 256;
const FEW = 16;
// These speak of the body, so they rightly travel with it.
const OF_THE_BODY = /^(?:set-cookie|vary|cache-control|expires|etag|last-modified|content-(?!security).*)$/;

/** Keeps one middleware, which may be a cache, from handing one caller's headers to the next. */
export class ReplayedHeaders {
  /** The values that outer middleware has set, by name. An id or a CSRF token soon has too many to keep. */
  readonly #values = new Map<string, Set<unknown>>();

  /** Notes what outer middleware has set for a request, and gives its cookies. */
  enter({ headersSet }: Exchange): string[] | undefined {
    for (const name in headersSet) {
      const values = this.#values.get(name);
      if (values) {
        if (values.size <= FEW) values.add(headersSet[name]);
      } else if (!OF_THE_BODY.test(name) && this.#values.size < 4 * FEW)
        this.#values.set(name, new Set([headersSet[name]]));
    }
    return headersSet?.['set-cookie'] as string[] | undefined;
  }

  /** Takes those out of a success that the middleware gave without `next()`, so that this request's own are sent. */
  renew(headers: Headers): void {
    for (const [name, values] of this.#values)
      if (values.size > FEW || values.has(headers[name])) delete headers[name];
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
  passed: Promise<HostResponse> | undefined,
  exchange: Exchange,
): void {
  if (!headers['set-cookie'] || exchange.request.method !== 'GET') return;
  const seen = cookiesSeen.get(layer) ?? [];
  const remember = (inner: HostResponse): unknown =>
    cookiesSeen.set(
      layer,
      [inner.headers['set-cookie'] ?? [], cookiesSeen.get(layer) ?? []].flat().slice(0, COOKIES_REMEMBERED),
    );
  if (passed) void passed.then(remember);
  else if ([headers['set-cookie']].flat().some((one) => seen.includes(one)))
    exchange.warnings.once(
      'Middleware answered with a cookie that was set for an earlier request, which may be another caller. Keep set-cookie out of a cache.',
    );
}
