import { AsyncLocalStorage } from 'node:async_hooks';
import type { MiddlewareContext, MiddlewareObject } from '../runtime/index.js';

const storage = new AsyncLocalStorage<MiddlewareContext>();

/** Turns `currentRequest` on. It slows every promise of the process a little, which is why it is not the default. */
export function trackRequests(): MiddlewareObject {
  return { handle: (context, next) => storage.run(context, next) };
}

/**
 * The context of the request that is being served, or `undefined` outside one.
 * @example
 * currentRequest()?.setHeader('x-cache', 'hit');
 */
export function currentRequest(): MiddlewareContext | undefined {
  return storage.getStore();
}
