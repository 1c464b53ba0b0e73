import type { MiddlewareObject } from '../runtime/index.js';

/** `/health` and `/version` as middleware, which keeps a bundle smaller than `statusRoutes` does. Any operation that matches wins. */
export function status(): MiddlewareObject;
export function status(check?: unknown): MiddlewareObject {
  if (check) throw new TypeError('status() takes no check. Use statusRoutes(check).');
  return {
    when: ({ operation, request }) => !operation && ['GET', 'HEAD'].includes(request.method),
    handle({ request, api }, next) {
      const [path] = request.url.split('?');
      const { title, version } = api.spec.document.info;
      if (path === '/health') return { status: 200, body: { status: 'ok' } };
      return path === '/version' ? { status: 200, body: { title, version } } : next();
    },
  };
}
