import { createReadStream } from 'node:fs';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import express from 'express';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import {
  aroundHandler,
  Conflict,
  defineErrors,
  Forbidden,
  Get,
  inject,
  Post,
} from '../../src/entries/index.js';
import { accessLog, jsonLogger, rateLimit, timing } from '../../src/entries/middleware.js';
import { serve } from '../../src/entries/node.js';
import { serveApi } from '../serve.js';

// Vitest fails the run on an error that nothing handles, which in an app would end the process.
const done = () => ({ status: 204 });
const said = (logged) => logged.map(({ message, err }) => err?.code ?? err?.message ?? message);
const sending = (body, headers = {}) => [
  Get('/a', () => ({ status: 200, contentType: 'application/pdf', headers, body: body() })),
];

describe('a Node stream', () => {
  const slowly = async (response) => (await setTimeout(20), response);
  const failing = () => Promise.reject(new Conflict());
  const holders = (after) => [
    { hooks: { afterHandler: after } },
    { middleware: [aroundHandler(async (_, next) => after(await next()))] },
  ];

  it.each(holders(slowly))('that fails while other code holds it is a logged 500: %#', async (options) => {
    const { get, logged } = await serveApi({
      ...options,
      routes: sending(() => createReadStream('no-such-file')),
    });
    expect([(await get('/a')).status, said(logged)]).toEqual([500, ['ENOENT']]);
  });

  it.each(holders(failing))('is closed if that code throws: %#', async (options) => {
    const stream = Readable.from(['a']);
    const { get } = await serveApi({ ...options, routes: sending(() => stream) });
    expect([(await get('/a')).status, stream.destroyed]).toEqual([409, true]);
  });

  it.each([{ type: 'integer' }, z.number()])(
    'of items that fails while middleware waits is logged: %#',
    async (schema) => {
      const cursor = () =>
        new Readable({ objectMode: true, construct: (done) => done(new Error('No rows')) });
      const responses = { 200: { content: { 'application/x-ndjson': schema } } };
      const { get, logged } = await serveApi({
        middleware: [async (_, next) => slowly(await next())],
        routes: [Get('/a', { responses }, () => ({ status: 200, body: cursor() }))],
      });
      await expect(get('/a')).rejects.toThrow();
      expect(said(logged)).toEqual(['No rows']);
    },
  );

  it('that stands for the whole response is closed', async () => {
    const stream = createReadStream(import.meta.filename);
    const { get } = await serveApi({ routes: [Get('/a', (): any => stream)] });
    expect([(await get('/a')).status, stream.destroyed]).toEqual([500, true]);
  });

  it('is not sent a second time, as if it were empty', async () => {
    const stream = Readable.from(['a']);
    const { get } = await serveApi({ routes: sending(() => stream) });
    expect([(await get('/a')).text, (await get('/a')).status]).toEqual(['a', 500]);
  });

  it.each([
    [3, 'abc'],
    [1, 'cut'],
    [9, 'cut'],
  ])('of 3 bytes with a Content-Length of %i arrives as %s', async (length, expected) => {
    const routes = sending(() => Readable.from(['ab', 'c']), { 'content-length': length });
    const { get, logged } = await serveApi({ routes });
    expect(
      await get('/a').then(
        ({ text }) => text,
        () => 'cut',
      ),
    ).toBe(expected);
    expect(said(logged)).toEqual(expected === 'cut' ? ['ERR_HTTP_CONTENT_LENGTH_MISMATCH'] : []);
  });
});

describe('a rejection that nobody waits for', () => {
  const rejected = () => Promise.reject(new Error('down'));

  it('of a logger leaves the answer alone', async () => {
    const info = vi.fn();
    const logger = { info: () => (info(), rejected()), warn: rejected, error: rejected };
    const { get } = await serveApi({ logger, middleware: [accessLog()], routes: [Get('/a', done)] });
    expect((await get('/a')).status).toBe(204);
    await vi.waitFor(() => expect(info).toHaveBeenCalled());
  });

  it.each(['headers', 'cookies'])('among %s is a 500', async (key) => {
    const { get } = await serveApi({
      routes: [Get('/a', () => ({ status: 204, [key]: { a: rejected() } }))],
    });
    expect((await get('/a')).status).toBe(500);
  });

  it.each<[(check) => any]>([
    [(check) => z.object({ a: z.string().refine(check) })],
    [(check) => z.object({ a: z.union([z.number(), z.string().transform(check)]).optional() })],
    [
      (check) =>
        z.record(
          z.string(),
          z.lazy(() => z.string().superRefine(check)),
        ),
    ],
    [(check) => z.object({ a: z.codec(z.string(), z.string(), { decode: check, encode: String }) })],
  ])("of a check in Zod's %s is a logged 500, and the check runs once", async (schemaWith) => {
    let calls = 0;
    const body = schemaWith(() => (calls++, rejected()));
    const { send, logged } = await serveApi({ routes: [Post('/a', { body }, done)] });
    expect([(await send('/a', { json: { a: 'a' } })).status, said(logged), calls]).toEqual([
      500,
      ['down'],
      1,
    ]);
  });

  it('of a handler that goes on after its aroundHandler is logged, and one that is caught is not', async () => {
    const accepted = { status: 202 };
    const routes = [
      Get('/a', { middleware: [aroundHandler((_, next) => (void next(), accepted))] }, () =>
        setTimeout(9).then(rejected),
      ),
      Get('/b', { middleware: [aroundHandler((_, next) => next().catch(() => accepted))] }, rejected),
    ];
    const { get, logged } = await serveApi({ routes });
    expect([(await get('/b')).status, (await get('/a')).status]).toEqual([202, 202]);
    await vi.waitFor(() => expect(logged).toMatchObject([{ operation: 'GET /a', err: { message: 'down' } }]));
  });
});

it.each([(kept) => kept, structuredClone])(
  "a cache keeps the handler's cookie, and not that of outer middleware: %#",
  async (copy) => {
    let kept;
    const session = (context, next) => {
      if (context.header('user')) context.setHeader('set-cookie', `id=${context.header('user')}`);
      return next();
    };
    const cache = async (_, next) => (kept ??= copy(await next()));
    const routes = [Get('/a', () => ({ status: 204, headers: { 'set-cookie': 'cart=1' } }))];
    const { get } = await serveApi({ middleware: [session, cache], routes });
    const cookiesOf = async (user) => (await get('/a', { headers: { user } })).headers['set-cookie'];
    expect([await cookiesOf('ann'), await cookiesOf('bob'), await cookiesOf('')]).toEqual([
      ['id=ann', 'cart=1'],
      ['id=bob', 'cart=1'],
      ['cart=1'],
    ]);
  },
);

it.each([
  [
    (seen) =>
      async ({ path }, next) =>
        seen.get(path.id) ?? seen.set(path.id, await next()).get(path.id),
    1,
  ],
  [
    (seen) =>
      async ({ context }, next) =>
        seen.get(context.principal) ?? seen.set(context.principal, await next()).get(context.principal),
    0,
  ],
])('a cache round a guarded handler is told of if it leaves the caller out: %#', async (cache, count) => {
  const { get, logged } = await serveApi({
    securitySchemes: { key: { type: 'http', scheme: 'bearer' } },
    security: { key: (name) => name },
    routes: [Get('/a/:id', { security: [{ key: [] }], middleware: [aroundHandler(cache(new Map()))] }, done)],
  });
  for (const name of ['ann', 'ann', 'bob'])
    await get('/a/1', { headers: { authorization: `Bearer ${name}` } });
  expect(said(logged)).toEqual(
    Array(count).fill(expect.stringContaining('without reading context.principal')),
  );
});

it('a cache round the handler is told of if it skips a guard in beforeHandler', async () => {
  const hooks = { beforeHandler: () => Promise.reject(new Forbidden()) };
  const { get, logged } = await serveApi({
    hooks,
    middleware: [aroundHandler(done)],
    routes: [Get('/a', done)],
  });
  await get('/a');
  expect(said(logged)).toEqual([expect.stringContaining('a guard inside it did not run')]);
});

it('a pipelined stream that has not had its turn ends with the connection', async () => {
  const source = new Readable({ read: () => void setTimeout(5).then(() => source.push('a')) });
  const [signals, completed]: any[][] = [[], []];
  const { port } = await serveApi({
    hooks: { onComplete: (_, { operation }) => completed.push(operation.path) },
    middleware: [(context, next) => (signals.push(context.signal), next())],
    routes: [Get('/slow', () => new Promise<never>(() => {})), ...sending(() => source)],
  });
  const socket = connect(port, '127.0.0.1');
  socket.write(['/slow', '/a'].map((path) => `GET ${path} HTTP/1.1\r\nhost: a\r\n\r\n`).join(''));
  await vi.waitFor(() => expect(source.readableDidRead).toBe(true));
  socket.destroy();
  await vi.waitFor(() =>
    expect([source.destroyed, completed, signals.map(({ aborted }) => aborted)]).toEqual([
      true,
      ['/a'],
      [true, true],
    ]),
  );
});

it('a singleton that a factory hands to a request outlives it', async () => {
  const pool = { [Symbol.dispose]: vi.fn() };
  const providers = [
    { provide: 'pool', useFactory: () => pool },
    { provide: 'db', scope: 'request', useFactory: () => inject('pool') },
  ];
  const { get, api } = await serveApi({
    providers,
    routes: [Get('/a', ({ context }) => context.resolve('db').then(done))],
  });
  expect((await get('/a')).status).toBe(204);
  expect(pool[Symbol.dispose]).not.toHaveBeenCalled();
  await api.close();
  expect(pool[Symbol.dispose]).toHaveBeenCalledOnce();
});

it.each([
  ['/admin/../sales', 400],
  ['/admin/%2E%2e/sales', 400],
  ['/admin/./sales', 400],
  ['/admin/.../a..b', 204],
])('%s, with a parameter for each of its last segments, gets %i', async (url, status) => {
  const { get } = await serveApi({ routes: [Get('/admin/:org/:report', done)] });
  expect((await get(url)).status).toBe(status);
});

it('a rate limit counts an IPv4 address as one client, however IPv6 spells it', async () => {
  const { get } = await serveApi({
    trustProxy: 1,
    middleware: [rateLimit({ limit: 1 })],
    routes: [Get('/a', done)],
  });
  const statuses: number[] = [];
  for (const address of ['64:ff9b::1.2.3.4', '64:ff9b::506:708', '::ffff:102:304', '5.6.7.8'])
    statuses.push((await get('/a', { headers: { 'x-forwarded-for': address } })).status);
  expect(statuses).toEqual([204, 204, 429, 429]);
});

it('a response that a hook has spoilt is logged', async () => {
  const hooks = { onSuccess: ({ headers }) => void (headers.name = '日本') };
  const { get, logged } = await serveApi({ hooks, routes: [Get('/a', done)] });
  await expect(get('/a')).rejects.toThrow();
  expect(said(logged)).toEqual(['ERR_INVALID_CHAR']);
});

it('a dependency that is made after its request is told of', async () => {
  let context;
  const providers = ['early', 'late'].map((provide) => ({ provide, scope: 'request', useFactory: () => 1 }));
  const keep = async (request) => (await (context = request.context).resolve('early'), done());
  const { get, logged } = await serveApi({ providers, routes: [Get('/a', keep)] });
  await get('/a');
  await Promise.all(['early', 'late'].map(context.resolve));
  expect(said(logged)).toEqual([expect.stringMatching(/late.* after its request/)]);
});

it.each([
  [undefined, 1],
  [{ middleware: [] }, 0],
])(
  'a second route with the contract %j, beside one with a guard, gets %i warnings',
  async (contract, count) => {
    const guard = () => Promise.reject(new Forbidden());
    class Reports {
      read() {
        return done();
      }
    }
    for (const decorator of [
      Get('/admin', { middleware: [guard] }),
      contract ? Get('/a', contract) : Get('/a'),
    ])
      (decorator as any)(Reports.prototype, 'read', {});
    const { logged } = await serveApi({ controllers: [Reports] });
    expect(said(logged)).toEqual(
      Array(count).fill(expect.stringContaining('GET /a (Reports.read) lacks the guard')),
    );
  },
);

it.each<[string, () => unknown]>([
  ['so skip would do nothing', () => (accessLog as any)({ skip: () => true })],
  ['timing() takes no options', () => (timing as any)({ header: 'A' })],
  ['jsonLogger() takes no options', () => (jsonLogger as any)({ level: 'warn' })],
  ['Sold.message must be', () => defineErrors({ Sold: { status: 409 } as any })],
])('refuses at once: %s', (words, make) => {
  expect(make).toThrow(words);
});

it.each(['WARN', 'warning'])('jsonLogger takes the level %s', (level) => {
  vi.stubEnv('LOG_LEVEL', level);
  const spies = (['info', 'warn'] as const).map((name) =>
    vi.spyOn(console, name).mockImplementation(() => {}),
  );
  onTestFinished(() => void (vi.unstubAllEnvs(), vi.restoreAllMocks()));
  jsonLogger().info({}, 'a');
  jsonLogger().warn({}, 'a');
  expect(spies.map(({ mock }) => mock.calls.length)).toEqual([0, 1]);
});

describe('serve()', () => {
  it.each<[any, string]>([
    [() => Promise.reject(new Error('down')), 'down'],
    [() => JSON.parse('{'), 'JSON'],
    [() => express(), 'Call it'],
  ])('answers for the app %s with a logged 500', async (app, words) => {
    const { api, logged } = await serveApi({ routes: [Get('/a', done)] });
    vi.stubEnv('HOST', '127.0.0.1');
    const { url, close } = await serve(api, { app, port: 0, host: '', signals: false });
    onTestFinished(() => (vi.unstubAllEnvs(), close()));
    expect([(await fetch(`${url}/a`)).status, said(logged)]).toEqual([500, [expect.stringContaining(words)]]);
    expect(url).toContain('127.0.0.1');
  });

  it('does not take an app for the API', async () => {
    await expect(serve(express() as any, { port: 0, host: '127.0.0.1' })).rejects.toThrow(
      'result of createApi',
    );
  });
});
