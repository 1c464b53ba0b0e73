import type { Api } from '../runtime/index.js';
import { isPlainObject, kindOf } from '../spec/index.js';

/** Throws unless an adapter was given an API, and no `options` that it would ignore. */
export function requireApi(api: Api, adapter: string, options?: unknown): void {
  if (isPlainObject(options) && Object.keys(options).length > 0)
    throw new TypeError(
      `${adapter} takes no such options. Give ${Object.keys(options).join(', ')} to createApi.`,
    );
  // An Express app has a `handle` too.
  if (typeof api?.handle !== 'function' || typeof api === 'function')
    throw new TypeError(`${adapter} needs the result of createApi, not ${kindOf(api)}.`);
}
