import { expect, it } from 'vitest';
import { createApi, Get, Post } from '../../src/entries/index.js';
import { jwt } from '../../src/entries/jwt.js';
import { cors } from '../../src/entries/middleware.js';
import { serveApi } from '../serve.js';

const done = () => ({ status: 204 });
const deny = () => ({ status: 403 });
const routes = [Get('/a', done), Get('/a/:id', done)];
const secret = 'x'.repeat(32);

it.each([
  [{ routes: [Get('/a', { security: undefined }, done)] }, '`security` has no value'],
  [{ routes: [Get('/a', { middleware: undefined }, done)] }, '`middleware` has no value'],
  [{ routes, defaultSecurity: undefined }, 'defaultSecurity has no value'],
  [{ routes: [...routes, Get('/a', { hidden: true, middleware: [deny] }, done)] }, 'never run'],
])('warns of an idle guard, and refuses it with strictSecurity: %#', async (options, text) => {
  expect((await serveApi(options)).logged).toMatchObject([{ message: expect.stringContaining(text) }]);
  expect(() => createApi({ ...options, strictSecurity: true })).toThrow(text);
});

it.each([
  [{ routes: [Post('/a', { body: undefined }, done)] }, '`body` has no value'],
  [{ middleware: [{ handle: deny, only: ({ path }) => ['/a', '/a/:id'].includes(path) }] }, '/{id}'],
  [{ middleware: [{ handle: deny, when: ({ request }) => request.method === 'delete' }] }, 'upper case'],
  [{ middleware: [{ handle: deny, when: ({ request }) => request.method === 'GET' }] }, 'HEAD'],
  [{ middleware: [cors({ origin: 'https://a.example/' })] }, 'No browser sends'],
  [{ hooks: { onSuccess: () => ({ status: 500 }) } }, 'only watch'],
  [{ providers: [{ provide: 'a', scope: 'request', useValue: {} }] }, 'All requests share'],
  [
    {
      handlers: new (class {
        a() {}
      })(),
    },
    'goes in `controllers`',
  ],
])('warns once of what does not do what it seems to: %#', async (options, text) => {
  const { get, logged } = await serveApi({ routes, ...options });
  await get('/a');
  await get('/a');
  expect(logged).toMatchObject([{ message: expect.stringContaining(text) }]);
});

it('warns of middleware that is added too late', async () => {
  const middleware = [];
  const { get, logged } = await serveApi({ routes, middleware });
  middleware.push(deny);
  await get('/a');
  expect(logged).toMatchObject([{ message: expect.stringContaining('after createApi') }]);
});

it.each(['claims', 'principal'])('jwt() refuses %s that are undefined', (name) => {
  expect(() => jwt({ secret, [name]: undefined })).toThrow(`${name} is undefined`);
});

it('a wrapper that adds to the result of jwt() admits no bad token', async () => {
  const verify = jwt({ secret });
  const { get } = await serveApi({
    routes,
    defaultSecurity: [{ bearer: [] }],
    securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } },
    security: { bearer: async (token, context) => ({ ...(await verify(token, context)), via: 'jwt' }) },
  });
  for (const token of ['bad', 'a.b.c'])
    expect((await get('/a', { headers: { authorization: `Bearer ${token}` } })).status).toBe(401);
});
