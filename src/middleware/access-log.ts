import type { MiddlewareObject } from '../runtime/index.js';

/** Logs one line for each request. It names the route and not the URL, which may hold credentials. */
export function accessLog(): MiddlewareObject {
  return {
    async handle(context, next) {
      const begun = performance.now();
      const { status } = await next();
      const milliseconds = Math.round((performance.now() - begun) * 10) / 10;
      context.log.info(
        { method: context.request.method, route: context.operation?.path, status, milliseconds },
        'Answered',
      );
    },
  };
}
