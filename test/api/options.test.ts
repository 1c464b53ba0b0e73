import { describe, expect, it, vi } from 'vitest';
import { createApi, Forbidden, Get, Post, token } from '../../src/entries/index.js';
import { cors, rateLimit } from '../../src/entries/middleware.js';
import { loadSpec } from '../../src/entries/parse.js';
import { documentWith, object, serveApi } from '../serve.js';

const done = () => ({ status: 204 });
const deny = () => ({ status: 403 });
const routes = [Get('/a', { operationId: 'a' }, done)];
const key = { type: 'apiKey', in: 'header', name: 'x-key' };

describe('the start is refused', () => {
  it.each([
    [{ middlewares: [deny] }, 'no option "middlewares". Did you mean "middleware"?'],
    [{ middleware: deny }, 'middleware must be an array'],
    [{ middleware: [undefined] }, 'middleware[0] must be a function'],
    [{ middleware: [(_req, _res, next) => next()] }, 'as Express middleware does'],
    [{ middleware: [class Guard {}] }, 'is a class'],
    [{ middleware: [{ handle: deny, unless: () => true }] }, 'no option "unless"'],
    [{ middleware: [{ handle: deny, when: async () => true }] }, 'must not be async'],
    [{ middleware: [{ handle: deny, only: () => false }], strictSecurity: true }, 'never runs'],
    [{ hooks: { preHandler: deny } }, 'no option "preHandler"'],
    [{ validate: { undeclaredBody: 'strip' } }, 'must be "keep" or "drop" or "refuse", not "strip"'],
    [{ validate: { request: true } }, 'Did you mean "requests"?'],
    [{ strictSecurity: 'true' }, 'must be true or false'],
    [{ trustProxy: true }, 'the number of proxies'],
    [{ formats: { sku: async () => false } }, 'must not be async'],
    [{ formats: { sku: '^a$' } }, 'must be a RegExp'],
    [{ keywords: { pattern: () => true } }, 'would never be called'],
    [{ security: [{ key: [] }] }, 'Requirements go in defaultSecurity'],
    [{ defaultSecurity: ['key'] }, 'a list of scopes by scheme name'],
    [{ defaultSecurity: [{ key: [] }] }, '"key" is not defined'],
    [{ securitySchemes: { key: { ...key, in: 'headers' } } }, 'key.in must be'],
    [{ routes: [{ ...routes[0], middleware: [deny] }] }, 'Put it in the contract'],
    [{ routes: [Get('/a', ((_req, _res, _next) => {}) as any)] }, 'as Express middleware does'],
    [{ providers: [{ provide: token('A'), useValue: 1, scope: 'Request' }] }, 'scope must be'],
    [{ providers: [{ provide: token('A'), useValue: 1, useFactory: done }] }, 'Keep one'],
    [{ providers: [{ provide: token('A'), useFactory: done, deps: [] }] }, 'Call it `inject`'],
  ])('with %o', (options, message) => {
    expect(() => createApi({ routes, ...options } as any)).toThrow(message);
  });

  it.each([
    [() => cors({ origins: ['https://a.example'] } as any), 'Did you mean "origin"?'],
    [() => cors({ origin: async () => false } as any), 'must not be async'],
    [() => rateLimit({ max: 5 } as any), 'no option "max"'],
    [() => rateLimit({ limit: NaN }), 'limit'],
  ])('by %s', (make, message) => {
    expect(make).toThrow(message);
  });

  it('where an operation has a handler under both its id and its route', async () => {
    const spec = await loadSpec(documentWith({}));
    expect(() => createApi({ spec, handlers: { x: done, 'POST /x': deny } })).toThrow('both serve');
  });
});

describe('one warning is logged', () => {
  class Needy {
    constructor(readonly database) {}
  }
  const sku = Post('/a', { body: { type: 'string', format: 'emial' } }, done);

  it.each([
    [{ security: { key: () => false } }, 'no scheme has that name'],
    [{ securitySchemes: { key }, security: { key: () => false } }, 'Every operation is open'],
    [{ formats: { sku: /a/ } }, 'formats.sku checks nothing'],
    [{ routes: [sku] }, 'Did you mean "email"?'],
    [{ providers: [Needy] }, 'Parameter 1 of the constructor of Needy gets undefined'],
    [{ middleware: [{ handle: deny, only: ({ method }) => method === 'post' }] }, 'never runs'],
    [{ middleware: [{ handle: deny, when() {} }] }, 'returned undefined'],
    [{ middleware: [rateLimit({ limit: 9, key: ({ tenant }: any) => tenant })] }, 'cannot tell'],
    [{ middleware: [rateLimit({ limit: 9 })] }, 'trustProxy'],
    [{ routes: [Post('/a', () => ({ status: 200, data: 1 }))] }, 'gave "data"'],
  ])('with %o', async (options, message) => {
    const { send, logged } = await serveApi({ routes: [Post('/a', done)], ...options });
    for (const json of ['a', 'b']) await send('/a', { json, headers: { 'x-forwarded-for': '192.0.2.1' } });
    expect(logged.map((line) => line.message)).toEqual([expect.stringContaining(message)]);
  });

  it('by loadSpec, for a field that it leaves out', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const document = documentWith({ securty: [{ key: [] }] });
    await loadSpec(document);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('securty')]]);
    warn.mockRestore();
    const onWarning = vi.fn();
    await loadSpec(document, { onWarning });
    expect(onWarning.mock.calls).toMatchObject([[{ code: 'unknown-field' }]]);
    await expect(loadSpec(document, { strcit: true } as any)).rejects.toThrow('Did you mean "strict"?');
  });
});

describe('a result that could mean either fails the request', () => {
  const promise = () => Promise.resolve(false);
  it.each([
    [{ formats: { sku: promise } }, 500, 'returned a promise'],
    [{ keywords: { 'x-even': promise } }, 500, 'returned a promise'],
    [{ middleware: [{ handle: deny, when: promise }] }, 500, 'returned a promise'],
    [{ middleware: [cors({ origin: promise as any })] }, 500, 'returned a promise'],
    [{ middleware: [() => false] }, 500, 'must call next() or return a response'],
    [{ middleware: [(_context, next) => next(new Forbidden())] }, 403, undefined],
    [{ hooks: { beforeHandler: () => false } }, 500, ''],
    [{ validate: { custom: { a: () => false } } }, 500, 'Return a list'],
  ])('with %o', async (options, status, message) => {
    const body = object({ a: { type: 'string', format: 'sku', 'x-even': true } });
    const { send, logged } = await serveApi({
      routes: [Post('/a', { operationId: 'a', body }, done)],
      ...options,
    });
    expect((await send('/a', { json: { a: 'a' }, headers: { origin: 'https://a.example' } })).status).toBe(
      status,
    );
    expect(logged.map(({ err }) => err.message)).toEqual(
      message === undefined ? [] : [expect.stringContaining(message)],
    );
  });

  it('shows the right form to a handler that returned a bare value', async () => {
    const { get, logged } = await serveApi({ routes: [Get('/a', (() => [1]) as any)] });
    expect((await get('/a')).status).toBe(500);
    expect(logged[0].err.message).toContain('return { status: 200, body: value }');
  });

  it('calls onError for a promise that is rejected with no reason', async () => {
    const hooks = { onSuccess: vi.fn(), onError: vi.fn() };
    await (await serveApi({ hooks, routes: [Get('/a', () => Promise.reject())] })).get('/a');
    expect([hooks.onSuccess.mock.calls.length, hooks.onError.mock.calls.length]).toEqual([0, 1]);
  });
});

describe('the options of the document', () => {
  it('are served, and defaultSecurity guards every route that says nothing', async () => {
    const given = {
      info: { title: 'A', version: '1', license: { name: 'MIT' } },
      servers: [{ url: 'https://api.example.com/v2' }],
      tags: [{ name: 'pets' }],
      externalDocs: { url: 'https://example.com' },
    };
    const { api, get } = await serveApi({
      ...given,
      securitySchemes: { key },
      defaultSecurity: [{ key: [] }],
      security: { key: () => false },
      routes: [...routes, Get('/open', { security: [] }, done)],
    });
    expect(api.document()).toMatchObject({ ...given, security: [{ key: [] }] });
    expect([(await get('/v2/a')).status, (await get('/v2/open')).status]).toEqual([401, 204]);
  });

  it("never replace the document's own security", async () => {
    const spec = await loadSpec(
      documentWith({}, { security: [{ key: [] }], components: { securitySchemes: { key } } }),
    );
    expect(() => createApi({ spec, defaultSecurity: [] })).toThrow('Keep one');
  });
});

describe('middleware in several layers', () => {
  it('shows the rate limit that is nearly used up', async () => {
    const { get } = await serveApi({
      routes,
      middleware: [rateLimit({ limit: 1 }), rateLimit({ limit: 1000 })],
    });
    expect((await get('/a')).headers.ratelimit).toContain('r=0;');
  });

  it('answers the preflights of the operations that cors is limited to, ahead of their guards', async () => {
    const only = ({ id }) => id === 'a';
    const { send } = await serveApi({
      routes: [...routes, Get('/b', done)],
      middleware: [
        { handle: deny, only },
        { ...cors(), only },
      ],
    });
    const preflight = {
      method: 'OPTIONS',
      headers: { origin: 'https://a.example', 'access-control-request-method': 'GET' },
    };
    expect([(await send('/a', preflight)).status, (await send('/b', preflight)).status]).toEqual([204, 405]);
  });
});
