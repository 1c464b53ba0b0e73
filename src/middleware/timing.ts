import type { MiddlewareObject } from '../runtime/index.js';

/** Adds `Server-Timing`, with the milliseconds until the answer began. */
export function timing(): MiddlewareObject {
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
