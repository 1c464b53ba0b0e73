import type { Awaitable } from '../wire/index.js';

/** The part of an express-rate-limit store that is used. */
export interface Store {
  init?(options: never): unknown;
  increment(key: string): Awaitable<{ totalHits: number; resetTime?: Date | undefined }>;
}

const MOST_CLIENTS = 100_000;

/** Two generations, swapped when one is old or full: no timer, and bounded memory. */
export function memoryStore(windowMs: number): Store {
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
