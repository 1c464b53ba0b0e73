import { trace } from '@opentelemetry/api';
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import expressCors from 'cors';
import express from 'express';
import { MemoryStore, rateLimit as expressRateLimit } from 'express-rate-limit';
import session from 'express-session';
import helmet from 'helmet';
import pino from 'pino';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { loadSpec } from '../../src/entries/parse.js';
import { currentRequest, trackRequests } from '../../src/middleware/node-current-request.js';
import { expressRequest, toExpress } from '../../src/hosts/express.js';
import { Controller, Get, NotFound, Post, Unauthorized, Use } from '../../src/entries/index.js';
import { accessLog, cors, rateLimit, requestId, timing } from '../../src/entries/middleware.js';
import { tracing } from '../../src/middleware/tracing.js';
import { documentWith, serveApi } from '../serve.js';

const routes = [
  Get('/pets/:id', { tags: ['pets'], operationId: 'getPet', responses: { 200: {} } }, ({ context }: any) => ({
    status: 200,
    body: { tenant: context.tenant },
  })),
  Get('/fail', () => Promise.reject(new Error('broken'))),
];
const using = (...middleware) => serveApi({ routes, middleware });

describe('the onion', () => {
  it.each(['legacy', 'standard'])(
    'runs global, class and method middleware round a subclass, with %s decorators',
    async (convention) => {
      const order: string[] = [];
      const step = (name) => async (_, next) =>
        void (order.push(`>${name}`), await next(), order.push(`<${name}`));
      @Controller({ run: Post('/x') })
      abstract class Base {}
      class Sub extends Base {
        run() {
          order.push('handler');
          return { status: 204 };
        }
      }
      if (convention === 'legacy') Use(step('method'))(Sub.prototype, 'run');
      else Use(step('method'))(Sub.prototype.run, { kind: 'method', name: 'run' });
      Use(step('class'))(Sub, convention === 'legacy' ? undefined : { kind: 'class' });
      const { send } = await serveApi({
        spec: await loadSpec(documentWith({})),
        controllers: [Sub],
        middleware: [step('global')],
      });
      await send('/x');
      expect(order.join(' ')).toBe('>global >class >method handler <method <class <global');
    },
  );

  it('refuses a place where a guard would be dropped', () => {
    expect(() => Use(() => {})(undefined as any, { kind: 'field' })).toThrow(
      'class or on an instance method',
    );
  });

  it.each([
    ['answers early', () => ({ status: 418, body: { early: true } }), 418, { early: true }],
    ['adds to the context', (context, next) => ((context.tenant = 'a'), next()), 200, { tenant: 'a' }],
    [
      'changes the response',
      async (_, next) => ({ status: 201, body: { data: JSON.parse((await next()).body) } }),
      201,
      { data: {} },
    ],
    ['throws', () => Promise.reject(new Unauthorized()), 401, { title: 'Unauthorized', status: 401 }],
    ['forgets to answer', () => {}, 500, { title: 'Internal Server Error', status: 500 }],
    [
      'is skipped by `when`',
      { when: (context) => context.header('x-on') !== undefined, handle: () => ({ status: 418 }) },
      200,
      {},
    ],
    [
      'is skipped by `only`',
      { only: ({ tags }) => !tags.includes('pets'), handle: () => ({ status: 418 }) },
      200,
      {},
    ],
  ])('a middleware %s', async (_, middleware, status, body) => {
    expect(await (await using(middleware)).get('/pets/1')).toMatchObject({ status, body });
  });

  it('adds its headers, responses and security to the served document alone', async () => {
    const securitySchemes = { key: { type: 'apiKey', in: 'header', name: 'X-Key' } };
    const guard = {
      only: ({ id }) => id === 'getPet',
      handle: (_, next) => next(),
      document: { securitySchemes, security: { key: [] }, responses: { 401: { description: 'No key' } } },
    };
    const { api } = await using(requestId(), guard);
    const { paths, components }: any = api.document();
    expect(paths['/pets/{id}'].get).toMatchObject({
      security: [{ key: [] }],
      parameters: [{ name: 'id' }, { name: 'X-Request-Id', in: 'header' }],
      responses: { 200: { headers: { 'X-Request-Id': {} } }, 401: { headers: { 'X-Request-Id': {} } } },
    });
    expect([components.securitySchemes, paths['/fail'].get.security]).toEqual([securitySchemes, undefined]);
    expect(api.routes().map(({ security }) => security)).toEqual([[{ key: [] }], undefined]);
    expect(JSON.stringify(api.spec)).not.toContain('X-Request-Id');
  });
});

it('works behind cors, helmet, express-session and express-rate-limit', async () => {
  const visits = Get('/visits', ({ context }) => {
    const { session }: any = expressRequest(context);
    return { status: 200, body: (session.visits = (session.visits ?? 0) + 1) };
  });
  const front = [
    expressCors(),
    helmet(),
    session({ secret: 's', resave: false, saveUninitialized: false }),
    expressRateLimit({ limit: 2 }),
  ];
  const { get } = await serveApi({ routes: [visits], host: (api) => express().use(front, toExpress(api)) });
  const first = await get('/visits');
  expect(first.headers).toMatchObject({
    'access-control-allow-origin': '*',
    'x-content-type-options': 'nosniff',
  });
  expect((await get('/visits', { headers: { cookie: first.headers['set-cookie'][0] } })).body).toBe(2);
  expect((await get('/visits')).status).toBe(429);
});

describe('shipped middleware', () => {
  it('gives every answer an id and a time', async () => {
    const { get } = await using(requestId(), timing());
    expect((await get('/nowhere')).headers).toMatchObject({
      'x-request-id': expect.stringMatching(/^[\da-f-]{36}$/),
      'server-timing': expect.stringMatching(/^total;dur=[\d.]+$/),
    });
    expect((await get('/pets/1', { headers: { 'x-request-id': 'abc' } })).headers['x-request-id']).toBe(
      'abc',
    );
    expect(
      (await get('/pets/1', { headers: { 'x-request-id': '<b>' } })).headers['x-request-id'],
    ).toHaveLength(36);
  });

  it('logs through pino with the operation and the id, and no credentials', async () => {
    const lines: string[] = [];
    const { get } = await serveApi({
      routes,
      middleware: [requestId(), accessLog()],
      logger: pino({}, { write: (line) => lines.push(line) }),
    });
    await get('/fail?key=s3cret', {
      headers: { 'x-request-id': 'abc', authorization: 'Bearer s3cret', cookie: 'a=s3cret' },
    });
    expect(lines.map((line) => JSON.parse(line))).toMatchObject([
      { level: 50, operation: 'GET /fail', requestId: 'abc', err: { message: 'broken' } },
      { level: 30, requestId: 'abc', route: '/fail', status: 500 },
    ]);
    expect(lines.join()).not.toContain('s3cret');
  });

  it('answers preflights, and grants only the listed origins', async () => {
    const { get, send } = await using(cors({ origin: ['https://a.example'], credentials: true }));
    const preflight = (origin) =>
      send('/pets/1', {
        method: 'OPTIONS',
        headers: { origin, 'access-control-request-method': 'GET', 'access-control-request-headers': 'x-a' },
      });
    expect(await preflight('https://a.example')).toMatchObject({
      status: 204,
      headers: { 'access-control-allow-origin': 'https://a.example', 'access-control-allow-headers': 'x-a' },
    });
    expect((await preflight('https://a.example.org')).headers['access-control-allow-origin']).toBeUndefined();
    expect((await get('/fail', { headers: { origin: 'https://a.example' } })).headers).toMatchObject({
      'access-control-allow-credentials': 'true',
      vary: 'Origin',
    });
    expect(() => cors({ credentials: true })).toThrow('origins by name');
  });

  it.each([
    ['its own store', () => undefined],
    ["express-rate-limit's store", () => new MemoryStore()],
  ])('limits each client with %s, until the window ends', async (_, store) => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    const { get } = await serveApi({
      routes,
      trustProxy: 1,
      middleware: [rateLimit({ limit: 1, store: store() })],
    });
    const from = async (address) => get('/pets/1', { headers: { 'x-forwarded-for': address } });
    expect((await from('2001:db8::1')).headers.ratelimit).toBe('"default"; r=0; t=60');
    expect(await from('forged, 2001:db8:0:ff::2')).toMatchObject({
      status: 429,
      headers: { 'retry-after': '60' },
    });
    expect((await from('2001:db8:0:100::1')).status).toBe(200);
    vi.setSystemTime(Date.now() + 61_000);
    expect((await from('2001:db8::1')).status).toBe(200);
  });

  it.each([
    [false, 503],
    [true, 200],
  ])('with a broken store and passOnStoreError: %s answers %d', async (passOnStoreError, status) => {
    const { get, logged } = await using(
      rateLimit({
        limit: 1,
        passOnStoreError,
        store: { increment: () => Promise.reject(new Error('down')) },
      }),
    );
    expect([(await get('/pets/1')).status, logged.length]).toEqual([status, 1]);
  });

  it('names spans by route, and continues the trace of the caller', async () => {
    const exporter = new InMemorySpanExporter();
    new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
    onTestFinished(() => trace.disable());
    const { get } = await using(tracing());
    await get('/pets/7', { headers: { traceparent: `00-${'a'.repeat(32)}-${'b'.repeat(16)}-01` } });
    await get('/fail');
    const spans = exporter.getFinishedSpans();
    expect(spans.map(({ name, status }) => [name, status.code])).toEqual([
      ['GET /pets/{id}', 0],
      ['GET /fail', 2],
    ]);
    expect(spans[0].spanContext().traceId).toBe('a'.repeat(32));
  });

  it('lets deep code read and set headers of its own request', async () => {
    const deep = async () => {
      await new Promise((resolve) => setTimeout(resolve, 5));
      currentRequest().setHeader('x-echo', currentRequest().header('X-Say'));
      throw new NotFound();
    };
    const { get } = await serveApi({ routes: [Get('/deep', deep)], middleware: [trackRequests()] });
    const answers = await Promise.all(['a', 'b'].map((say) => get('/deep', { headers: { 'x-say': say } })));
    expect([...answers.map(({ headers }) => headers['x-echo']), currentRequest()]).toEqual([
      'a',
      'b',
      undefined,
    ]);
  });
});

it('calls hooks in order, lets two of them answer, and survives one that throws', async () => {
  const calls: string[] = [];
  const hooks = {
    beforeHandler: ({ path }) => (
      calls.push('before'),
      path.id === 'cached' ? { status: 200, body: { cached: true } } : undefined
    ),
    afterHandler: (response) => (calls.push('after'), { ...response, headers: { 'x-after': 1 } }),
    onSuccess: ({ status }) => calls.push(`success ${status}`),
    onError: (error) => calls.push(`error ${error.message}`),
    onComplete: ({ status }) => (calls.push(`complete ${status}`), Promise.reject(new Error('hook'))),
  };
  const { get } = await serveApi({ routes, hooks });
  expect(await get('/pets/cached')).toMatchObject({ body: { cached: true }, headers: { 'x-after': '1' } });
  await get('/fail');
  expect(calls).toEqual([
    'before',
    'after',
    'success 200',
    'complete 200',
    'before',
    'error broken',
    'complete 500',
  ]);
});
