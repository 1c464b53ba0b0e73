import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { type } from 'arktype';
import express from 'express';
import { z } from 'zod';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { currentRequest, trackRequests } from '../../src/entries/current-request.js';
import { toExpress } from '../../src/entries/express.js';
import {
  aroundHandler,
  createApi,
  CurrentRequest,
  Forbidden,
  Get,
  inject,
  Post,
} from '../../src/entries/index.js';
import { toFetch } from '../../src/entries/fetch.js';
import { mock } from '../../src/entries/mock.js';
import { loadSpec } from '../../src/entries/parse.js';
import { cors, requestId } from '../../src/entries/middleware.js';
import { arrayOf, documentWith, integer, json, object, serve, serveApi, string } from '../serve.js';

const done = () => ({ status: 204 });
const said = (logged) => logged.map(({ message, err }) => err?.message ?? message);

describe('a cache in middleware', () => {
  const cache = (copy) => {
    let kept;
    return async (_, next) => (kept ??= copy(await next()));
  };
  const csrf = (context, next) => (context.setHeader('x-csrf', context.header('x-user')), next());

  it.each([(one) => one, (one) => JSON.parse(JSON.stringify(one))])(
    "sends each caller its own of outer middleware's headers: %#",
    async (copy) => {
      const { get } = await serveApi({
        middleware: [requestId(), cors({ origin: ['https://a.test', 'https://b.test'] }), csrf, cache(copy)],
        routes: [Get('/a', () => ({ status: 200, headers: { etag: '"1"' }, body: [1] }))],
      });
      const as = async (name) =>
        (await get('/a', { headers: { 'x-user': name, origin: `https://${name}.test` } })).headers;
      const [first, second, nobody] = [await as('a'), await as('b'), (await get('/a')).headers];
      expect(second).toMatchObject({
        'x-csrf': 'b',
        'access-control-allow-origin': 'https://b.test',
        etag: '"1"',
      });
      expect(second['x-request-id']).not.toBe(first['x-request-id']);
      expect([nobody['x-csrf'], nobody['access-control-allow-origin']]).toEqual([undefined, undefined]);
    },
  );

  it.each([
    ['cache-control', 'a'],
    ['x-cache', 'HIT'],
  ])('keeps a %s of its own', async (name, own) => {
    const { get } = await serveApi({
      middleware: [
        (context, next) => (context.setHeader(name, context.header('x-user')), next()),
        () => ({ status: 200, headers: { [name]: own }, body: 'a' }),
      ],
      routes: [Get('/a', done)],
    });
    for (const user of ['a', 'b'])
      expect((await get('/a', { headers: { 'x-user': user } })).headers[name]).toBe(own);
  });

  it("is told when it replays a handler's cookie", async () => {
    const { get, logged } = await serveApi({
      middleware: [cache((one) => one)],
      routes: [Get('/a', () => ({ status: 204, headers: { 'set-cookie': 'session=1' } }))],
    });
    await get('/a');
    expect(logged).toEqual([]);
    await get('/a');
    expect(said(logged)).toEqual([expect.stringContaining('set for an earlier request')]);
  });
});

it.each([
  [() => Readable.from(['a', Buffer.from('b')]), 'application/octet-stream'],
  [() => new Blob(['ab'], { type: 'text/csv' }), 'text/csv'],
])('middleware can answer with any stream, or a Blob: %#', async (body, contentType) => {
  const { get } = await serveApi({
    middleware: [() => ({ status: 200, body: body() })],
    routes: [Get('/a', done)],
  });
  expect(await get('/a')).toMatchObject({ text: 'ab', headers: { 'content-type': contentType } });
});

describe('a request that would hang', () => {
  it.each([
    [29_000, 200],
    [31_000, 500],
  ])('gives up on a first chunk some time after the client has left: %i', async (delay, status) => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const [cancel, client] = [vi.fn(), new AbortController()];
    let source;
    const body = new ReadableStream({ start: (controller) => void (source = controller), cancel });
    const api = createApi({
      routes: [Get('/a', () => (client.abort(), { status: 200, contentType: 'application/pdf', body }))],
    });
    const answer = toFetch(api)(new Request('http://localhost/a', { signal: client.signal }));
    await vi.advanceTimersByTimeAsync(delay);
    expect(cancel).toHaveBeenCalledTimes(status === 200 ? 0 : 1);
    if (status === 200) source.enqueue('a');
    expect((await answer).status).toBe(status);
  });

  it('fails if a handler gives no response and never uses its second parameter', async () => {
    const unused = (request, _response) => [request.path];
    const used = (_, respond) => void setTimeout(1).then(() => respond({ status: 204 }));
    const { get, logged } = await serveApi({ routes: [Get('/a', unused), Get('/b', used)] });
    expect([(await get('/a')).status, (await get('/b')).status]).toEqual([500, 204]);
    expect(said(logged)).toEqual([expect.stringContaining('status')]);
  });

  it('is logged if factories wait for each other', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const needing = (provide, other) => ({
      provide,
      scope: 'request',
      async useFactory() {
        const { resolve } = inject(CurrentRequest);
        await Promise.resolve();
        return resolve(other);
      },
    });
    const warn = vi.fn();
    const api = createApi({
      logger: { warn, error: warn },
      providers: [needing('A', 'B'), needing('B', 'A')],
      routes: [Get('/a', ({ context }) => context.resolve('A'))],
    });
    void toFetch(api)(new Request('http://localhost/a'));
    await vi.advanceTimersByTimeAsync(10_000);
    expect(warn.mock.calls.map(([, message]) => message)).toEqual([
      expect.stringContaining('factory of A and B'),
    ]);
  });
});

it("a lazy singleton's timer does not get its first caller's request", async () => {
  let tick;
  const ticked = new Promise((resolve) => (tick = resolve));
  class Batcher {
    seen = ticked.then(() => currentRequest());
  }
  let batcher;
  const { get } = await serveApi({
    lazy: true,
    providers: [{ provide: Batcher, useClass: Batcher, lazy: true }],
    middleware: [trackRequests()],
    routes: [
      Get('/a', async ({ context }) => {
        batcher = await context.resolve(Batcher);
        return { status: currentRequest() === context ? 204 : 409 };
      }),
    ],
  });
  expect((await get('/a')).status).toBe(204);
  tick();
  expect(await batcher.seen).toBeUndefined();
});

describe('a stream of items', () => {
  const sending = (mediaType, media, items) =>
    serve(
      documentWith(
        { responses: { 200: { description: '', content: { [mediaType]: media } } } },
        { openapi: '3.2.0' },
      ),
      {
        handler: () => ({ status: 200, body: items }),
      },
    );
  const two = { schema: arrayOf(integer, { minItems: 2, maxItems: 2 }) };

  it.each([
    [two, [1], 'at least 2 items'],
    [two, [1, 2, 3], 'at most 2 items'],
    [{ schema: { allOf: [arrayOf(integer), arrayOf({ maximum: 1 })] } }, [1, 2], 'at most 1'],
  ])('is held to all that its list says: %#', async (media, items, message) => {
    const { send, logged } = await sending('application/jsonl', media, items);
    await expect(send('/x')).rejects.toThrow();
    expect(logged).toEqual([expect.stringContaining(message)]);
  });

  it('of the mock has as many as it must', async () => {
    const content = { 'application/jsonl': { schema: arrayOf(integer, { minItems: 8 }) } };
    const spec = await loadSpec(documentWith({ responses: { 200: { description: '', content } } }));
    const { send } = await serveApi({ spec, unimplemented: mock(spec) });
    expect((await send('/x')).text.trim().split('\n').length).toBeGreaterThanOrEqual(8);
  });

  it('passes at its bounds', async () => {
    const { send, logged } = await sending('application/jsonl', two, [1, 2]);
    expect([(await send('/x')).text, logged]).toEqual(['1\n2\n', []]);
  });

  it('of events goes on past its bound, with a warning', async () => {
    const { send, logged } = await sending('text/event-stream', two, [1, 2, 3]);
    expect((await send('/x')).text).toContain('data: 3');
    expect(logged).toEqual([expect.stringContaining('at most 2 items')]);
  });
});

it('a property that only `contains` names is declared', async () => {
  const schema = arrayOf(object({ name: string, meta: { type: 'object' } }), {
    contains: object({ role: { const: 'owner' }, meta: object({ x: integer }) }, { required: ['role'] }),
  });
  const given = [
    { name: 'a', role: 'owner', meta: { y: 1 }, more: 1 },
    { name: 'b', role: 'guest' },
  ];
  const { send, seen } = await serve(
    documentWith({ requestBody: json(schema), responses: { 200: { description: '', ...json(schema) } } }),
    {
      validate: { undeclaredBody: 'drop', stripResponses: true },
      handler: () => ({ status: 200, body: given }),
    },
  );
  const kept = [{ name: 'a', role: 'owner', meta: { y: 1 } }, { name: 'b' }];
  expect([(await send('/x', { json: given })).body, seen[0].body]).toEqual([kept, kept]);
});

it('a file is refused where the branch of its form asks for text', async () => {
  const branch = (kind, content) =>
    object({ kind: { const: kind }, content }, { required: ['kind', 'content'] });
  const schema = {
    oneOf: [
      branch('file', { ...string, format: 'binary' }),
      branch('note', { ...string, pattern: '^[^<]+$' }),
    ],
  };
  const { url, seen } = await serve(
    documentWith({ requestBody: { content: { 'multipart/form-data': { schema } } } }),
  );
  const statusOf = async (kind, content) => {
    const body = new FormData();
    body.set('kind', kind);
    body.set('content', content);
    return (await fetch(`${url}/x`, { method: 'POST', body })).status;
  };
  const file = new File(['<b>'], 'a.txt');
  expect([
    await statusOf('note', file),
    await statusOf('note', '<b>'),
    await statusOf('note', 'b'),
    await statusOf('file', file),
  ]).toEqual([400, 400, 204, 204]);
  expect(seen.map(({ body }) => typeof body.content)).toEqual(['string', 'object']);
});

it.each([
  [arrayOf(object({ id: integer })), 1],
  [string, 0],
])('stripResponses tells of text whose schema it cannot apply: %#', async (schema, count) => {
  const responses = { 200: { description: '', content: { 'text/csv': { schema } } } };
  const { send, logged } = await serve(documentWith({ responses }), {
    validate: { stripResponses: true },
    handler: () => ({ status: 200, body: '1,secret' }),
  });
  expect((await send('/x')).text).toBe('1,secret');
  expect(logged).toEqual(Array(count).fill(expect.stringContaining('text/csv is not parsed')));
});

it('a cycle in a response is named, and an object that stands twice is none', async () => {
  class Row {
    rows: Row[] = [];
  }
  const [looped, twice, shared] = [new Row(), new Row(), new Row()];
  looped.rows.push(looped);
  twice.rows.push(shared, shared);
  const { get, logged } = await serveApi({
    routes: [
      Get('/a', () => ({ status: 200, body: looped })),
      Get('/b', () => ({ status: 200, body: twice })),
    ],
  });
  expect([(await get('/a')).status, (await get('/b')).status]).toEqual([500, 200]);
  expect(said(logged)).toEqual([expect.stringContaining('"/rows/0" leads back')]);
});

describe('ArkType', () => {
  const echoing = (body) =>
    serveApi({
      validate: { undeclaredBody: 'drop' },
      routes: [Post('/a', { body }, (request) => ({ status: 200, body: request.body }))],
    });

  it('loses undeclared properties in a union with Date', async () => {
    const { send } = await echoing(type({ at: type({ day: 'string' }).or('Date') }));
    expect((await send('/a', { json: { at: { day: 'a', more: 1 } } })).body).toEqual({ at: { day: 'a' } });
  });

  it.each([
    [{}, 1],
    [{ '+': 'delete' }, 0],
  ])('is told of an object that it parses from text: %#', async (more, warnings) => {
    const { send, logged } = await echoing(
      type({ meta: type('string.json.parse').to({ a: 'number', ...more }) }),
    );
    await send('/a', { json: { meta: '{"a":1}' } });
    expect(said(logged).filter((one) => one.includes("'+': 'delete'"))).toHaveLength(warnings);
  });
});

describe('a part that is wrapped', () => {
  it('aroundHandler still guards with a derived context', async () => {
    const guard = aroundHandler(() => Promise.reject(new Forbidden()));
    const { get } = await serveApi({
      middleware: [(context, next) => guard.handle(Object.create(context), next)],
      routes: [Get('/a', done)],
    });
    expect((await get('/a')).status).toBe(403);
  });

  it.each([
    [(api) => ({ ...api, handle: (request) => api.handle(request) }), 1],
    [(api) => ({ ...api }), 0],
  ])('toExpress tells of a `handle` that it would skip: %#', async (wrap, count) => {
    const { logged } = await serveApi({
      routes: [Get('/a', done)],
      host: (api) => express().use(toExpress(wrap(api))),
    });
    expect(said(logged)).toEqual(Array(count).fill(expect.stringContaining('`tryHandle`')));
  });

  it.each([
    [{ required: ['n'] }, 1],
    [{ description: 'A count' }, 0],
  ])('an edit to a converted Zod schema is told: %j', async (edit, count) => {
    const body = Object.assign(
      z.toJSONSchema(z.object({ n: z.int().max(9).optional(), at: z.email() })),
      edit,
    );
    const { logged } = await serveApi({ routes: [Post('/a', { body }, done)] });
    expect(said(logged)).toEqual(
      Array(count).fill(expect.stringContaining('"required":["n"] checks nothing')),
    );
  });

  it('stripResponses tells of a Standard Schema that cannot describe itself', async () => {
    const schema = { '~standard': { version: 1, vendor: 'own', validate: (value) => ({ value }) } };
    const { get, logged } = await serveApi({
      validate: { stripResponses: true },
      routes: [Get('/a', { responses: { 200: schema } }, () => ({ status: 200, body: {} }))],
    });
    await get('/a');
    expect(said(logged)).toEqual([expect.stringContaining('has no JSON Schema')]);
  });
});
