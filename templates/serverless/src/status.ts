import type { Middleware } from 'openapi-scaffold';

/** `/health` and `/version`, open to all. Any operation that matches these paths takes precedence. */
export const status: Middleware = {
  when: ({ operation, request }) => !operation && ['GET', 'HEAD'].includes(request.method),
  handle({ request, api }, next) {
    const [path] = request.url.split('?');
    const { title, version } = api.spec.document.info;
    if (path === '/health') return { status: 200, body: { status: 'ok' } };
    if (path === '/version') return { status: 200, body: { title, version } };
    return next();
  },
};
