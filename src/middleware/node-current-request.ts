import { AsyncLocalStorage } from 'node:async_hooks';
import {
  singletonBeingMade,
  warnOnce,
  type MiddlewareContext,
  type MiddlewareObject,
} from '../runtime/index.js';
import { readThrough } from '../wire/index.js';

const storage = new AsyncLocalStorage<MiddlewareContext>();

/** Turns `currentRequest` on. It slows every promise of the process a little, which is why it is not the default. */
export function trackRequests(): MiddlewareObject {
  return {
    handle: async function trackRequests(context, next) {
      const response = await storage.run(context, next);
      if (!(response.body instanceof ReadableStream)) return response;
      return { ...response, body: readThrough(response.body, (step) => storage.run(context, step)) };
    },
  };
}

/**
 * The context of the request that is being served, or `undefined` outside one.
 * @example
 * currentRequest()?.setHeader('x-cache', 'hit');
 */
export function currentRequest(): MiddlewareContext | undefined {
  const context = storage.getStore();
  const singleton = singletonBeingMade();
  if (context && singleton)
    warnOnce(
      context,
      `${singleton} is made once, from the currentRequest() of its first caller, and all others will share it. Give it the scope "request".`,
    );
  return context;
}
