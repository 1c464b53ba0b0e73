import { gzipSync } from 'node:zlib';
import express5 from 'express';
import express4 from 'express4';
import { describe, expect, it } from 'vitest';
import { toExpress } from '../../src/hosts/express.js';
import { arrayOf, documentWith, integer, object, serve, string } from '../serve.js';

const FORM = 'application/x-www-form-urlencoded';
const schema = object({ n: integer, size: object({ tags: arrayOf(string) }) });
const document = documentWith(
  {
    parameters: [{ name: 'a[b]', in: 'query', schema: integer }],
    requestBody: {
      required: true,
      content: { 'application/json': { schema }, [FORM]: { schema }, 'text/plain': {} },
    },
  },
  { servers: [{ url: '/v1' }] },
);

describe.each([
  ['4', express4],
  ['5', express5],
])('Express %s', (_, express: any) => {
  it.each([
    ['in chunks', (text) => ({ body: text, headers: { 'transfer-encoding': 'chunked' } })],
    ['compressed', (text) => ({ body: gzipSync(text), headers: { 'content-encoding': 'gzip' } })],
  ])('holds to bodyBytes a body that came %s through a parser', async (_, packed) => {
    const { send } = await serve(document, {
      limits: { bodyBytes: 200 },
      host: (api) => express().use(express.json(), express.urlencoded({ extended: true }), toExpress(api)),
    });
    const statusOf = async (type, text) => {
      const { body, headers } = packed(text);
      return (await send('/v1/x', { body, headers: { ...headers, 'content-type': type } })).status;
    };
    expect(await statusOf('application/json', JSON.stringify({ a: 'a'.repeat(192) }))).toBe(204);
    expect(await statusOf('application/json', JSON.stringify({ a: 'é'.repeat(97) }))).toBe(413);
    expect(await statusOf(FORM, `a=${'a'.repeat(300)}`)).toBe(413);
  });

  it.each([
    ['no parser', () => []],
    ['parsers', () => [express.json(), express.urlencoded({ extended: true }), express.text()]],
    ['a raw parser', () => [express.raw({ type: '*/*' })]],
  ])('reads the same with %s in front', async (_, parsers) => {
    const { send, seen } = await serve(document, {
      host: (api) => express().use([...parsers(), toExpress(api)]),
    });
    const typed = (type, body, more = {}) => ({ body, headers: { 'content-type': type, ...more } });
    await send('/v1/x?a[b]=1', { json: { n: 1 } });
    await send('/v1/x', typed(FORM, 'n=1&size[tags][]=a%2Bb'));
    await send('/v1/x', typed('text/plain; charset=latin1', Buffer.from('é', 'latin1')));
    await send('/v1/x', typed('application/json', gzipSync('{"n":2}'), { 'content-encoding': 'gzip' }));
    expect(seen.map(({ body }) => body)).toEqual([
      { n: 1 },
      { n: 1, size: { tags: ['a+b'] } },
      'é',
      { n: 2 },
    ]);
    expect(seen[0].query).toEqual({ 'a[b]': 1 });
    expect((await send('/v1/x', { json: { n: '1' } })).errors).toEqual(['body /n: must be an integer']);
    expect((await send('/v1/x', typed('application/json', ''))).errors).toEqual(['body : is required']);
    expect((await send('/v1/x', typed('application/json', '{"n":9007199254740993}'))).status).toBe(400);
  });

  it.each([
    ['/mount', '/mount/v1/x'],
    ['/v1', '/v1/x'],
  ])('works under %s, and passes on the paths that it does not know', async (mount, url) => {
    const host = (api) =>
      express()
        .use(mount, toExpress(api))
        .use((_req, res) => res.sendStatus(418));
    const { send } = await serve(document, { host });
    expect((await send(url, { json: {} })).status).toBe(204);
    expect((await send(`${url}y`)).status).toBe(418);
  });

  it('keeps the headers and cookies that middleware has set', async () => {
    const before = (_req, res, next) => (res.set('x-before', '1').cookie('a', '1'), next());
    const handler = () => ({ status: 204, cookies: { b: '2' } });
    const { send } = await serve(document, { handler, host: (api) => express().use(before, toExpress(api)) });
    expect((await send('/v1/x', { json: {} })).headers).toMatchObject({
      'x-before': '1',
      'set-cookie': ['a=1; Path=/', 'b=2; Path=/'],
    });
  });
});
