import { passingThrough, type MiddlewareObject } from '../runtime/index.js';
import type { HostRequest } from '../wire/index.js';
import { requireNoOptions } from './no-options.js';

/**
 * Logs one line for each request: on Node's servers, after the answer has been written. It names the route and not
 * the URL, which may hold credentials.
 */
export function accessLog(): MiddlewareObject;
export function accessLog(...none: unknown[]): MiddlewareObject {
  if (!(globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN) requireNoOptions('accessLog', none);
  return {
    handle: passingThrough(function accessLog(context, next) {
      const request: HostRequest = context.request;
      const begun = performance.now();
      const log = (status: number): void => {
        const milliseconds = Math.round((performance.now() - begun) * 10) / 10;
        context.log.info(
          { method: request.method, route: context.operation?.path, status, milliseconds },
          'Answered',
        );
      };
      if (!request.afterAnswer) return next().then((response) => (log(response.status), response));
      request.afterAnswer(log);
      return next();
    }),
  };
}
