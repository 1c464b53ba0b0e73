import { expect, it } from 'vitest';
import { Get } from '../../src/entries/index.js';
import { rateLimit } from '../../src/entries/middleware.js';
import { serveApi } from '../serve.js';

const done = () => ({ status: 204 });
const options = {
  securitySchemes: { user: { type: 'http', scheme: 'bearer' } },
  security: { user: (token) => token === 'good' && { id: 7, scopes: [] } },
  routes: [
    Get('/a', { security: [{ user: [] }] }, done),
    ...['/health', '/deliveries'].map((path) => Get(path, { security: [] }, done)),
  ],
};
const byToken = { key: (context) => context.header('authorization') ?? 'none' };

async function messagesOf(limit, { path = '/a', trustProxy = 0, ...headers }) {
  const { get, logged } = await serveApi({
    ...options,
    trustProxy,
    middleware: [rateLimit({ limit: 9, ...limit })],
  });
  await get(path, { headers: { authorization: 'Bearer good', ...headers } });
  return logged.map(({ message }) => message);
}

it.each<[string, object, object, RegExp?]>([
  ['a credential that is admitted', byToken, {}],
  ['a credential that is refused', byToken, { authorization: 'Bearer bad' }, /reads authorization before/],
  ['a credential on an open route', byToken, { path: '/health' }, /reads authorization before/],
  ['another header', { key: (c) => c.request.headers['x-tenant'] ?? 'none' }, {}, /reads x-tenant before/],
  ["a CDN's header", { key: (c) => c.header('cf-connecting-ip') ?? 'none' }, {}],
  ['one value of the principal', { callerKey: (r) => r.context.principal.id }, {}],
  ['the principal as JSON', { callerKey: (r) => JSON.stringify(r.context.principal) }, {}, /whole principal/],
  ['the principal as text', { callerKey: (r) => `u:${r.context.principal}` }, {}, /makes text of an object/],
  ['the token', { callerKey: (r) => r.context.header('authorization') }, {}, /such as a new token/],
  [
    'the address, after security',
    { callerKey: (r) => r.context.ip },
    {},
    /counts no request that security refuses/,
  ],
  [
    'a value that the caller chooses',
    { callerKey: ({ query }) => query.email ?? 'none' },
    {},
    /reads only the body or the query/,
  ],
  ['the time', { key: (c) => c.ip + new Date().toISOString() }, {}, /has the time/],
  [
    'a caller and the time',
    { callerKey: (r) => `${r.context.principal.id} ${Date.now()}` },
    {},
    /has the time/,
  ],
  ['the day', { key: (c) => c.ip + new Date().toISOString().slice(0, 10) }, {}],
  ['an API key', { callerKey: (r) => r.context.header('x-api-key') ?? 'none' }, {}],
  ['a proxy that is not there', {}, { trustProxy: 1 }, /came through fewer proxies/],
  ['one proxy too many', {}, { trustProxy: 2, 'x-forwarded-for': '192.0.2.1' }, /came through fewer proxies/],
  ['a proxy', {}, { trustProxy: 1, 'x-forwarded-for': '192.0.2.1' }],
  ['a probe that passes the proxy by', {}, { trustProxy: 1, path: '/health' }],
  [
    'a route that only sounds like a probe',
    {},
    { trustProxy: 1, path: '/deliveries?health' },
    /fewer proxies/,
  ],
  ['a proxy that is not trusted', {}, { 'x-forwarded-for': '192.0.2.1' }, /With no proxy, leave it unset/],
])('a limit by %s', async (_, limit, request, warning) => {
  expect(await messagesOf(limit, request)).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

it('tells of a window in seconds', async () => {
  expect(await messagesOf({ windowMs: 3600 }, {})).toEqual([
    expect.stringContaining('within 3600 milliseconds'),
  ]);
  expect(await messagesOf({ windowMs: 900_000 }, {})).toEqual([]);
});

it.each([
  [1000, 1],
  [5, 0],
])(
  'tells whether wrong passwords get past a limit of 5 by caller, beside one of %i by address',
  async (limit, count) => {
    const { logged } = await serveApi({
      ...options,
      securitySchemes: { user: { type: 'http', scheme: 'basic' } },
      middleware: [
        rateLimit({ limit }),
        rateLimit({ limit: 5, callerKey: ({ context }) => String(context.principal) }),
      ],
    });
    expect(logged.map(({ message }) => message)).toEqual(
      Array(count).fill(expect.stringContaining('no wrong password')),
    );
  },
);

it.each([
  [({ operation }) => operation?.path === '/health', 1],
  [({ operation }) => operation?.path !== '/health', 0],
  [({ operation }) => operation?.path === '/deliveries', 0],
])('tells whether the `when` of a limit was written as a skip: %s', async (when, count) => {
  const { logged } = await serveApi({ ...options, middleware: [{ ...rateLimit({ limit: 9 }), when }] });
  expect(logged.map(({ message }) => message)).toEqual(
    Array(count).fill(expect.stringContaining('health routes alone')),
  );
});

const shared = rateLimit({ limit: 3 });
it.each([
  [['/safe/unlock', '/safe/open'], () => rateLimit({ limit: 3 }), 1],
  [['/unlock', '/old/unlock'], () => rateLimit({ limit: 3 }), 1],
  [['/safe/unlock', '/safe/open'], () => shared, 0],
  [['/cats', '/dogs'], () => rateLimit({ limit: 3 }), 0],
])('tells whether %j are aliases that count apart', async (paths, limit, count) => {
  const { logged } = await serveApi({
    routes: paths.map((path) => Get(path, { middleware: [limit()] }, done)),
  });
  expect(logged.map(({ message }) => message)).toEqual(
    Array(count).fill(expect.stringContaining('a count of its own')),
  );
});
