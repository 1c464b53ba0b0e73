import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { toAzure } from '../../src/hosts/azure.js';
import { hostArguments, toFetch } from '../../src/entries/fetch.js';
import { toLambda } from '../../src/hosts/lambda.js';
import { createApi, Get } from '../../src/entries/index.js';
import { SOURCES } from './aws.js';

/** An API whose every answer is what `answer` gives. */
const apiOf = (answer, options = {}) =>
  createApi({ routes: [Get('/pets', () => ({ status: 204 }))], middleware: [answer], ...options });
const url = ({ request }) => ({ status: 200, body: request.url });
const ip = (context) => ({ status: 200, body: String(context.ip) });
const plain = { 'content-type': 'text/plain' };
const textOf = ({ body, isBase64Encoded }) => (isBase64Encoded ? atob(body) : body);
const get = { method: 'GET', url: '/pets' };

describe('toLambda', () => {
  it.each([
    ['http2', '/pets', {}, '/pets'],
    ['http1', '/prod/pets', {}, '/prod/pets'],
    ['http2', '/pets', { basePath: '/prod' }, '/prod/pets'],
    ['http2', '/prod/pets', { basePath: '/prod' }, '/prod/prod/pets'],
    ['http2', '/a%3Fb=c', {}, '/a%3Fb=c'],
    ['rest', '/prod/pets', {}, '/prod/pets'],
    ['rest', '/v1/pets', { basePath: '/prod/v1' }, '/prod/v1/pets'],
    ['rest', '/pets', { basePath: '/production' }, '/pets'],
    ['rest', '/shop/pets', { prefix: 'shop/' }, '/pets'],
    ['alb', '/shop', { prefix: '/shop' }, '/'],
    ['alb', '/shopping', { prefix: '/shop' }, '/shopping'],
  ])(
    'takes %s %s in the stage prod, with %j, as %s',
    async (source, path, { prefix, basePath }: any, seen) => {
      const event = SOURCES[source].event({ method: 'GET', url: path });
      expect(textOf(await toLambda(apiOf(url, { basePath }), { prefix })(event))).toBe(seen);
    },
  );

  it('takes a test event that has only a method, a path and half a surrogate pair', async () => {
    const event = { httpMethod: 'get', path: '/pets', headers: null, queryStringParameters: { q: '\ud800' } };
    expect(textOf(await toLambda(apiOf(url))(event))).toBe('/pets?q=%EF%BF%BD');
  });

  it.each([[{ Records: [] }], [null]])('names its sources when it gets the event %j', async (event: any) => {
    await expect(toLambda(apiOf(url))(event)).rejects.toThrow('toLambda serves API Gateway');
  });

  it.each([
    [Buffer.from('ž'), plain, false],
    [Buffer.from([0xff]), plain, true],
    [Buffer.from('a'), { 'content-type': 'image/png' }, true],
  ])('sends %j with %j as base64: %s', async (body, headers, isBase64Encoded) => {
    const result = await toLambda(apiOf(() => ({ status: 200, headers, body })))(SOURCES.rest.event(get));
    expect(result).toMatchObject({
      isBase64Encoded,
      body: body.toString(isBase64Encoded ? 'base64' : 'utf8'),
    });
  });

  const streamOf = (pull) => new ReadableStream({ pull });
  it.each([
    ['6 million letters', 'url', () => 'a'.repeat(6e6), undefined],
    ['2 million letters', 'alb', () => 'a'.repeat(2e6), /1048576 bytes/],
    ['text that grows as JSON', 'url', () => '"'.repeat(4e6), /6291456 bytes/],
    ['bytes that grow as base64', 'url', () => Buffer.alloc(5e6, 0xff), /6291456 bytes/],
    ['an endless stream', 'url', () => streamOf((to) => to.enqueue(new Uint8Array(1e6))), /6291456 bytes/],
    ['a stream that fails', 'url', () => streamOf((to) => to.error(new Error('Gone'))), /Gone/],
  ])('keeps to the size limit with %s for %s', async (_, source, body, cause) => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    const headers = { ...plain, 'access-control-allow-origin': '*', 'cache-control': 'max-age=60' };
    const result = await toLambda(apiOf(() => ({ status: 200, headers, body: body() })))(
      SOURCES[source].event(get),
    );
    expect(result.statusCode).toBe(cause ? 500 : 200);
    if (!cause) return;
    expect(log.mock.calls[0].map((one) => String(one?.err ?? one)).join()).toMatch(cause);
    expect(result.headers).toEqual({
      'access-control-allow-origin': '*',
      'content-type': 'application/problem+json',
    });
  });
});

describe('toAzure', () => {
  const call = async (handler, path, headers = {}) =>
    new Response((await handler(new Request(`http://localhost${path}`, { headers }))).body).text();

  it.each([
    ['/api/pets?next=/api/a', {}, '/pets?next=/api/a'],
    ['/api?a', {}, '/?a'],
    ['/api/pets', { basePath: '/api' }, '/api/pets'],
    ['/api/pets', { routePrefix: '' }, '/api/pets'],
    ['/a/b/pets', { routePrefix: 'a/b' }, '/pets'],
  ])('takes %s, with %j, as %s', async (path, { routePrefix, basePath }: any, seen) => {
    expect(await call(toAzure(apiOf(url, { basePath }), { routePrefix }), path)).toBe(seen);
  });

  it.each([
    ['192.0.2.9, 192.0.2.1:5000', '192.0.2.1'],
    ['[2001:db8::1]:5000', '2001:db8::1'],
    ['2001:db8::1', '2001:db8::1'],
  ])('takes the port off the forwarded address %s', async (forwarded, address) => {
    expect(await call(toAzure(apiOf(ip, { trustProxy: 1 })), '/', { 'x-forwarded-for': forwarded })).toBe(
      address,
    );
  });
});

describe('toFetch', () => {
  it.each([
    [{ colo: 'PRG' }, '192.0.2.1'],
    [{ clientIp: '[::1]:5000' }, '::1'],
    [undefined, 'undefined'],
  ])('believes cf-connecting-ip only on Cloudflare: %j', async (cf, address) => {
    const request = new Request('http://localhost/', { headers: { 'cf-connecting-ip': '192.0.2.1' } });
    expect(await (await toFetch(apiOf(ip))(Object.assign(request, { cf }))).text()).toBe(address);
  });

  it("hands on all of the host's arguments", async () => {
    const given = [new Request('http://localhost/'), { KEY: 'a' }, { waitUntil() {} }] as const;
    let seen;
    await toFetch(apiOf((context) => ((seen = hostArguments(context)), { status: 204 })))(...given);
    expect(seen).toEqual(given);
  });
});
