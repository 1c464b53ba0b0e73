import type { MiddlewareContext, MiddlewareObject } from '../runtime/index.js';
import { ServiceUnavailable, TooManyRequests, type Awaitable } from '../wire/index.js';

/** The part of an express-rate-limit store that is used. */
interface Store {
  init?(options: never): unknown;
  increment(key: string): Awaitable<{ totalHits: number; resetTime?: Date | undefined }>;
}

/** How many requests a client may send. */
export interface RateLimitOptions {
  /** Requests in one window. */
  limit: number;
  /** Default: one minute. */
  windowMs?: number;
  /** What is counted as one client. Default: its address, or for IPv6, its /56 network. */
  key?(context: MiddlewareContext): Awaitable<string>;
  /** Any store of express-rate-limit's, such as rate-limit-redis. Default: this process's memory. */
  store?: Store;
  /** Lets requests through when the store fails. Default: false, they get 503. */
  passOnStoreError?: boolean;
}

const MOST_CLIENTS = 100_000;

/** Answers 429 to a client that has sent `limit` requests in the current window. */
export function rateLimit(options: RateLimitOptions): MiddlewareObject {
  const {
    limit,
    windowMs = 60_000,
    key = ({ ip }) => networkOf(ip),
    store = memoryStore(windowMs),
  } = options;
  if (!(limit >= 0 && windowMs > 0))
    throw new TypeError('rateLimit needs a limit of 0 or more, and a windowMs above 0.');
  const policy = `"default"; q=${limit}; w=${Math.ceil(windowMs / 1000)}`;
  // On the first request, since Workers allow no I/O before one, and again after a failure.
  let started: Promise<unknown> | undefined;
  const count = async (client: string): Promise<Awaited<ReturnType<Store['increment']>>> => {
    await (started ??= Promise.resolve(store.init?.({ windowMs, limit } as never)).catch((error: unknown) => {
      started = undefined;
      throw error;
    }));
    return store.increment(client);
  };

  const text = { type: 'string' as const };
  return {
    document: {
      responseHeaders: {
        RateLimit: {
          description: 'The requests (r) and seconds (t) that are left in this window.',
          schema: text,
        },
        'RateLimit-Policy': {
          description: 'The requests (q) allowed in a window of w seconds.',
          schema: text,
        },
      },
      responses: {
        429: {
          description: 'Too many requests',
          headers: { 'Retry-After': { description: 'In seconds.', schema: { type: 'integer' } } },
        },
      },
    },
    async handle(context, next) {
      const hits = await count(await key(context)).catch((cause: unknown) => {
        if (!options.passOnStoreError) throw new ServiceUnavailable(undefined, { cause });
        context.log.error({ err: cause }, 'The rate limit could not be checked');
      });
      if (!hits) return next();
      const seconds = Math.max(
        1,
        Math.ceil((hits.resetTime ? hits.resetTime.getTime() - Date.now() : windowMs) / 1000),
      );
      context.setHeader('ratelimit-policy', policy);
      context.setHeader('ratelimit', `"default"; r=${Math.max(0, limit - hits.totalHits)}; t=${seconds}`);
      if (hits.totalHits > limit)
        throw new TooManyRequests(undefined, { headers: { 'retry-after': seconds } });
      return next();
    },
  };
}

/** Two generations, swapped when one is old or full: no timer, and bounded memory. */
function memoryStore(windowMs: number): Store {
  type Clients = Map<string, { totalHits: number; resetTime: Date }>;
  let [current, previous]: [Clients, Clients] = [new Map(), new Map()];
  let swapAt = 0;
  return {
    increment(key) {
      const now = Date.now();
      if (now >= swapAt || current.size >= MOST_CLIENTS)
        [current, previous, swapAt] = [new Map(), current, now + windowMs];
      const known = current.get(key) ?? previous.get(key);
      const hits =
        known && known.resetTime.getTime() > now
          ? { ...known, totalHits: known.totalHits + 1 }
          : { totalHits: 1, resetTime: new Date(now + windowMs) };
      current.set(key, hits);
      return hits;
    },
  };
}

/** One subscriber usually has a whole /56 of IPv6 addresses to choose from. */
function networkOf(ip = 'unknown'): string {
  const address = ip
    .replace(/^\[(.*)\](?::\d+)?$/, '$1')
    .replace(/^(?:::ffff:)?((?:\d+\.){3}\d+)(?::\d+)?$/i, '$1');
  if (!address.includes(':')) return address.slice(0, 64);
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail];
  return `${groups
    .slice(0, 4)
    .map((group, index) => (parseInt(group, 16) & (index < 3 ? 0xffff : 0xff00)).toString(16))
    .join(':')}::/56`;
}
