import type { MiddlewareObject } from '../runtime/index.js';
import { requireNoOptions } from './no-options.js';

/** Adds `Server-Timing`, with the milliseconds until the answer began. */
export function timing(): MiddlewareObject;
export function timing(...none: unknown[]): MiddlewareObject {
  if (!(globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN) requireNoOptions('timing', none);
  return {
    document: {
      responseHeaders: {
        'Server-Timing': { description: 'The time that the server took.', schema: { type: 'string' } },
      },
    },
    handle: async function timing(_context, next) {
      const begun = performance.now();
      const { headers } = await next();
      const total = `total;dur=${(performance.now() - begun).toFixed(1)}`;
      headers['server-timing'] = headers['server-timing'] ? `${headers['server-timing']}, ${total}` : total;
    },
  };
}
