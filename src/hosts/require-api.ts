import type { Api } from '../runtime/index.js';
import { kindOf } from '../spec/index.js';

/** Throws unless an adapter was given an API. */
export function requireApi(api: Api, adapter: string): void {
  if (typeof api?.handle !== 'function')
    throw new TypeError(`${adapter} needs the result of createApi, not ${kindOf(api)}.`);
}
