import express from 'express';
import { expect, it } from 'vitest';
import { toExpress } from '../../src/entries/express.js';
import { aroundHandler, Get, HttpError, Post, Use } from '../../src/entries/index.js';
import { jwt } from '../../src/entries/jwt.js';
import { cors, rateLimit } from '../../src/entries/middleware.js';
import { integer, json, object, serveApi, string } from '../serve.js';

const done = () => ({ status: 204 });
const routes = [Get('/a', done)];
const expectWarning = (logged, words) =>
  expect(logged.map(({ message }) => message).filter((one) => one !== 'The request failed')).toEqual(
    words ? [expect.stringContaining(words)] : [],
  );

it.each<[object, string?]>([
  [{ id: '', role: 'dock' }, 'id: ""'],
  [{ userId: undefined, role: 'user' }, 'userId: undefined'],
  [{ name: 'dock', message: 'Invalid key' }, 'message: a word of failure'],
  [{ id: 7, status: 'suspended' }, 'status: a word of failure'],
  [{ id: 0, role: 'root' }],
  [{ userId: null, clientId: 'robot' }],
  [{ userId: null, tenantId: 'acme' }],
  [{ id: 7, status: 'active', note: 'failed once' }],
])('admits the principal %j, and tells if it speaks of a refusal', async (principal, words) => {
  const { get, logged } = await serveApi({
    strictSecurity: true,
    securitySchemes: { key: { type: 'http', scheme: 'bearer' } },
    security: { key: () => principal },
    routes: [Get('/a', { security: [{ key: [] }] }, done)],
  });
  expect((await get('/a', { headers: { authorization: 'Bearer a' } })).status).toBe(204);
  expectWarning(logged, words);
});

it.each<[any, string?]>([
  [() => 1, 'no parameter for ALLOWED'],
  [async (allowed) => allowed, 'no parameter for BANNED'],
  [(banned, allowed) => [banned, allowed], 'gets ALLOWED as banned'],
  [(allowed, banned = []) => [allowed, banned]],
  [({ length }, other) => [length, other]],
  [(...all) => all],
  [((a, b) => [a, b]).bind(null)],
])('holds the factory %s to its `inject`', async (useFactory, words) => {
  const inject = ['ALLOWED', 'BANNED'];
  const providers = [
    ...inject.map((provide) => ({ provide, useValue: [] })),
    { provide: 'lists', inject, useFactory },
  ];
  expectWarning((await serveApi({ routes, providers })).logged, words);
});

it.each<[any, string?]>([
  [(_, { error }) => ({ body: { message: error.message } }), 'formatError sent the message'],
  [(_, { error }) => ({ body: { trace: error.stack } }), 'formatError sent the message'],
  [({ title, detail }) => ({ body: { message: detail ?? title } })],
])('tells if the formatter %s shows an unexpected error', async (formatError, words) => {
  const fail = () => Promise.reject(new Error('no "users" table at db.internal'));
  const { get, logged } = await serveApi({ formatError, routes: [Get('/a', fail)] });
  await get('/a');
  expectWarning(logged, words);
});

it.each<[string, string?]>([['*', 'an origin that cors refuses'], ['https://a.test']])(
  'tells if Express middleware that allows %s undoes cors',
  async (allowed, words) => {
    const inFront = (_req, res, next) => (res.set('Access-Control-Allow-Origin', allowed), next());
    const { get, logged } = await serveApi({
      routes,
      middleware: [cors({ origin: 'https://a.test' })],
      host: (api) => express().use(inFront, toExpress(api)),
    });
    await get('/a', { headers: { origin: 'https://b.test' } });
    expectWarning(logged, words);
  },
);

it.each<[string, object, boolean, string?]>([
  ['a parser in front', { body: {} }, true, 'rawBody is undefined'],
  ['no declared body', {}, false, 'rawBody is undefined'],
  ['a declared body', { body: {} }, false],
])('tells if a guard finds no rawBody, with %s', async (_, contract, hasParser, words) => {
  const signed = aroundHandler(({ context }, next) => (void context.rawBody, next()));
  const { send, logged } = await serveApi({
    routes: [Post('/a', { ...contract, middleware: [signed] }, done)],
    host: (api) => express().use(...(hasParser ? [express.json()] : []), toExpress(api)),
  });
  await send('/a', { json: { a: 1 } });
  expectWarning(logged, words);
});

const refuseIf = (value) => {
  if (value) throw new Error('403');
};
it.each<[any, string?]>([
  [({ query }, next) => (refuseIf(query.withDeleted), next())],
  [
    ({ query }, next) => (refuseIf(query.withDelete), next()),
    'query["withDelete"], which none of its operations declares',
  ],
  [(request, next) => (refuseIf(request.body?.rank), next()), 'body["rank"]'],
  [(request, next) => (refuseIf(request.body.role), next())],
  [({ cookies }, next) => (refuseIf(cookies['as-user']), next()), 'cookies["as-user"]'],
  [async ({ body }, next) => (refuseIf(body.toString()), refuseIf((await next()).body.rank))],
  [({ context }, next) => (refuseIf(context.request.headers.other), next())],
  [({ headers }, next) => (refuseIf(headers['X-Org']), next())],
  [
    ({ context }, next) => (context.request.url.startsWith('/v9') ? { status: 403 } : next()),
    'starts no path',
  ],
])('tells if the guard %s asks for what no request has', async (guard, words) => {
  const contract = {
    query: object({ withDeleted: string }),
    cookies: object({ id: string }),
    headers: object({ 'X-Org': string }),
    body: object({ role: string }),
  };
  const { logged } = await serveApi({
    validate: { undeclaredBody: 'drop' },
    routes: [Post('/a', { ...contract, middleware: [aroundHandler(guard)] }, done)],
  });
  expectWarning(logged, words);
});

it.each<[string, string?]>([['drop', 'validate.custom.save reads body["rank"]'], ['keep']])(
  'tells of a custom check of an undeclared property, with undeclaredBody: %s',
  async (undeclaredBody, words) => {
    const { logged } = await serveApi({
      validate: { undeclaredBody, custom: { save: ({ body }) => (body.rank ? [{}] : []) } },
      routes: [Post('/a', { operationId: 'save', body: object({ role: string }) }, done)],
    });
    expectWarning(logged, words);
  },
);

it.each<[string, any, string?]>([
  ['email', (text) => !text.endsWith('@spam.test'), 'replaces the built-in check'],
  ['uuid', { validate: /^[^A-Z]*$/ }, 'replaces the built-in check'],
  ['email', /^\S+@\S+$/],
  ['uri', (text) => new URL(text).protocol === 'https:'],
  ['nickname', () => true],
])('tells if the format %s, as %s, is laxer than ours', async (format, check, words) => {
  const { logged } = await serveApi({
    formats: { [format]: check },
    routes: [Post('/a', { body: { ...string, format } }, done)],
  });
  expectWarning(logged, words);
});

const setTenant = (context, next) => ((context.tenant = context.header('x-tenant')), next());
const blockTenant = (context, next) => (context.tenant === 'gone' ? { status: 403 } : next());
const logTenant = async (context, next) => void [await next(), context.tenant];
it.each<[any[], string?]>([
  [[blockTenant, setTenant], 'reads context.tenant before'],
  [
    [aroundHandler(({ context }: any, next) => ((context.tenant = 'a'), next())), blockTenant],
    'reads context.tenant before',
  ],
  [[logTenant, setTenant, blockTenant]],
])('tells if a guard runs before what it reads is set: %#', async (middleware, words) => {
  expectWarning((await serveApi({ routes, middleware })).logged, words);
});

it.each<[object, string?]>([
  [{ ...rateLimit({ limit: 100 }), limit: 3 }, '"limit", which has no effect'],
  [{ ...cors(), origin: 'https://a.test' }, '"origin", which has no effect'],
  [
    {
      calls: 0,
      handle(_, next) {
        this.calls++;
        return next();
      },
    },
  ],
])('tells of an option that stands beside a middleware: %#', async (layer, words) => {
  expectWarning((await serveApi({ routes, middleware: [layer] })).logged, words);
});

it('tells of a @Use of an empty list', async () => {
  class Reports {
    @Get('/a')
    @Use(...[])
    list() {
      return done();
    }
  }
  expectWarning((await serveApi({ controllers: [Reports] })).logged, 'given no middleware');
});

it('tells of a secret that every token shows', async () => {
  const issuer = 'https://login.example.test/realms/main';
  const { logged } = await serveApi({
    securitySchemes: { key: { type: 'http', scheme: 'bearer' } },
    security: { key: jwt({ secret: issuer, issuer }) },
    routes: [Get('/a', { security: [{ key: [] }] }, done)],
  });
  expectWarning(logged, 'is its issuer');
});

it.each<[object, any, string?]>([
  [
    { shop: [], user: [] },
    ({ context }, next) => (context.principal.banned ? { status: 403 } : next()),
    'on GET /b is that of "shop"',
  ],
  [{ user: [], shop: [] }, ({ context }, next) => (context.principal.banned ? { status: 403 } : next())],
  [
    { shop: [], user: [] },
    ({ context }, next) => (context.principals.user.banned ? { status: 403 } : next()),
  ],
])('tells if %j hides a principal from the guard %s', async (both, guard, words) => {
  const key = (name) => ({ type: 'apiKey', in: 'header', name }) as const;
  const { logged } = await serveApi({
    securitySchemes: { shop: key('shop'), user: key('user') },
    security: { shop: (one) => one, user: (one) => one },
    middleware: [aroundHandler(guard)],
    routes: [Get('/a', { security: [{ user: [] }] }, done), Get('/b', { security: [both] }, done)],
  });
  expectWarning(logged, words);
});

it.each<[string, string?]>([['/v1/a', 'served at /v1/v1/a'], ['/v1a']])(
  'tells if the route %s repeats the base path',
  async (path, words) => {
    expectWarning((await serveApi({ basePath: '/v1', routes: [Get(path, done)] })).logged, words);
  },
);

it('tells of a start-up method that only another framework calls', async () => {
  class Bans {
    async onModuleInit() {}
  }
  expectWarning(
    (await serveApi({ routes, providers: [Bans] })).logged,
    'Nothing calls onModuleInit() of Bans',
  );
  const useFactory = async () => new Bans();
  expectWarning((await serveApi({ routes, providers: [{ provide: Bans, useFactory }] })).logged, undefined);
});

it.each<[object, string?]>([
  [{ id: 1, day: 'a', room: 'b', note: 'private' }, 'extensions.clash looks like Lesson, with ["note"] too'],
  [{ id: 1, day: 'a', room: 'b' }],
  [{ id: 1, reason: 'a', until: 'b' }],
])('tells if an error carries the stored row %j', async (clash, words) => {
  const { get, logged } = await serveApi({
    spec: {
      format: 1,
      document: {
        openapi: '3.1.0',
        info: { title: 'a', version: '1' },
        paths: { '/a': { get: { operationId: 'a', responses: { 200: json(string) } } } },
        components: { schemas: { Lesson: object({ id: integer, day: string, room: string }) } },
      },
    },
    validate: { stripResponses: true },
    handlers: { a: () => Promise.reject(new HttpError(409, 'Taken', { extensions: { clash } })) },
  });
  expect((await get('/a')).status).toBe(409);
  expectWarning(logged, words);
});

it.each<[object, string?]>([[integer, 'passes whatever is no string'], [string]])(
  'tells if a keyword passes every value of %j',
  async (schema, words) => {
    const { logged } = await serveApi({
      keywords: {
        'x-step': (value, step) => typeof value !== 'string' || Number(value) % Number(step) === 0,
      },
      routes: [Post('/a', { body: { ...schema, 'x-step': 5 } }, done)],
    });
    expectWarning(logged, words);
  },
);

it.each<[object, string?]>([
  [{}, 'a number in GET /a/{id} and text in GET /b/{id}'],
  [{ path: object({ id: integer }) }],
])('tells if a guard meets its parameter as another type with %j', async (contract, words) => {
  const middleware = [aroundHandler(({ path }, next) => (path.id === 7 ? { status: 403 } : next()))];
  const own = [Get('/a/:id', { path: object({ id: integer }) }, done), Get('/b/:id', contract, done)];
  expectWarning((await serveApi({ middleware, routes: own })).logged, words);
});

it.each<[any, string?]>([
  [({ body }) => (body.voucher ? [] : []), 'counts no wrong code'],
  [({ body }) => (body.day ? [] : [])],
])('tells if a limit by caller misses the guesses that %s refuses', async (check, words) => {
  const { logged } = await serveApi({
    middleware: [rateLimit({ limit: 5, callerKey: ({ context }) => String(context.principal) })],
    validate: { custom: { a: check } },
    routes: [Post('/a', { operationId: 'a', body: object({ voucher: string, day: string }) }, done)],
  });
  expectWarning(logged, words);
});
