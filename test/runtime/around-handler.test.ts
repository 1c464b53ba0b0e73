import { expect, it } from 'vitest';
import { aroundHandler, Controller, Forbidden, Get, Post, Use } from '../../src/entries/index.js';
import { rateLimit } from '../../src/entries/middleware.js';
import { integer, object, serveApi } from '../serve.js';

const guarded = {
  securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'x-key' } },
  defaultSecurity: [{ key: [] }],
  security: { key: (key) => key !== 'bad' && { tenant: key } },
};
const as = (key, more = {}) => ({ headers: { 'x-key': key }, ...more });
const done = () => ({ status: 204 });

it('runs for the API, a class and a method, after security and validation', async () => {
  const seen: string[] = [];
  const note = (name) =>
    aroundHandler(async ({ context, body }: any, next) => {
      seen.push(`${name} ${context.principal.tenant} ${body.n}`);
      seen.push(`${name} ${(await next()).status}`);
    });
  @Use(note('class'))
  @Controller()
  class Orders {
    @Use(note('method'))
    @Post('/orders', { body: object({ n: integer }) })
    place() {
      return done();
    }
  }
  const { send } = await serveApi({ ...guarded, controllers: [Orders], middleware: [note('api')] });
  expect((await send('/orders', as('bad', { json: { n: 1 } }))).status).toBe(401);
  expect((await send('/orders', as('a', { json: { n: 'x' } }))).status).toBe(400);
  expect(seen).toEqual([]);
  await send('/orders', as('a', { json: { n: 1 } }));
  expect(seen).toEqual(['api a 1', 'class a 1', 'method a 1', 'method 204', 'class 204', 'api 204']);
});

it('sees what the handler threw, so that a transaction can roll back', async () => {
  const seen: unknown[] = [];
  const transaction = aroundHandler((_request, next) =>
    next().catch((error) => (seen.push(error), Promise.reject(error))),
  );
  const { get } = await serveApi({
    middleware: [transaction],
    routes: [Get('/a', () => Promise.reject(new Forbidden()))],
  });
  expect([(await get('/a')).status, seen]).toEqual([403, [expect.any(Forbidden)]]);
});

it.each([
  ['answers in place of the handler', () => ({ status: 204 }), 204],
  ['has its answer checked against the contract', () => ({ status: 200, body: 1 }), 500],
  ['fails if it neither answers nor goes on', () => {}, 500],
  ['fails if it returns false', () => false, 500],
  ['fails the request with next(error)', (_request, next) => next(new Forbidden()), 403],
])('%s', async (_name, wrapper, status) => {
  let ran = false;
  const route = Get('/a', { responses: { 204: null } }, () => ((ran = true), { status: 204 }));
  const { get } = await serveApi({ middleware: [aroundHandler(wrapper as any)], routes: [route] });
  expect([(await get('/a')).status, ran]).toEqual([status, false]);
});

it('gives each tenant a limit of its own', async () => {
  const middleware = [rateLimit({ limit: 1, callerKey: ({ context }: any) => context.principal.tenant })];
  const { get } = await serveApi({ ...guarded, middleware, routes: [Get('/a', done)] });
  const statuses = [];
  for (const key of ['a', 'b', 'a']) statuses.push((await get('/a', as(key))).status);
  expect(statuses).toEqual([204, 204, 429]);
});

it('is named in a warning when other middleware reads the principal too early', async () => {
  const middleware = [(context, next) => (context.principal?.banned ? { status: 403 } : next())];
  const { get, logged } = await serveApi({ ...guarded, middleware, routes: [Get('/a', done)] });
  await get('/a', as('a'));
  expect(logged).toMatchObject([{ message: expect.stringContaining('Use aroundHandler') }]);
});

it('asks its `when` once the caller is known', async () => {
  const limiter = rateLimit({ limit: 1, callerKey: ({ context }: any) => context.principal.tenant });
  const { get, logged } = await serveApi({
    ...guarded,
    routes: [Get('/a', done)],
    middleware: [{ ...limiter, when: ({ principal }) => principal.tenant === 'free' }],
  });
  const statuses: number[] = [];
  for (const key of ['free', 'free', 'paid', 'paid', 'bad']) statuses.push((await get('/a', as(key))).status);
  expect(statuses).toEqual([204, 429, 204, 204, 401]);
  expect(logged).toEqual([]);
});

it('does not run the handler after next(error)', async () => {
  const guard = aroundHandler((_request, next: any) => {
    next(new Forbidden());
    return next();
  });
  const { get } = await serveApi({ routes: [Get('/a', done)], middleware: [guard] });
  expect((await get('/a')).status).toBe(403);
});
