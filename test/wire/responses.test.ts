import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { describe, expect, it, vi } from 'vitest';
import { arrayOf, documentWith, integer, json, object, ref, serve, string } from '../serve.js';

const user = object(
  { name: string, at: { type: 'string', format: 'date-time' }, password: { writeOnly: true } },
  { required: ['name'] },
);
const serveResponses = (responses, handler, { schemas = {}, ...options }: any = {}) => {
  const described = Object.entries<any>(responses).map(([status, one]) => [
    status,
    { description: '', ...one },
  ]);
  const more = { method: 'get', openapi: '3.2.0', components: { schemas } };
  return serve(documentWith({ responses: Object.fromEntries(described) }, more), { handler, ...options });
};
async function answer(responses, returns, { request, ...options }: any = {}) {
  const { send, logged } = await serveResponses(responses, () => returns, options);
  return { ...(await send('/x', { method: 'GET', ...request })), logged };
}
const ok = (body, more = {}) => ({ status: 200, body, ...more });

describe('what is checked is what is sent', () => {
  it.each([
    [{ name: 'a', at: new Date(0) }, '{"name":"a","at":"1970-01-01T00:00:00.000Z"}'],
    [{ name: 'a', password: undefined }, '{"name":"a"}'],
    [{ password: 'p', toJSON: () => ({ name: 'a' }) }, '{"name":"a"}'],
    [{ name: 'a', id: 2n ** 63n - 1n }, '{"name":"a","id":9223372036854775807}'],
  ])('sends %o', async (body, text) => {
    expect((await answer({ 200: json(user) }, ok(body))).text).toBe(text);
  });

  it.each([
    [ok({ name: undefined }), '"/name" is required'],
    [ok({ name: 'a', toJSON: () => ({ name: 1 }) }), '"/name" must be a string'],
    [ok({ name: 'a', password: 's3cret' }), '"/password" is write-only'],
    [ok(undefined), 'must have a body'],
    [ok('a', { contentType: 'text/plain' }), 'no media type "text/plain"'],
    [{ status: 201 }, 'no status 201'],
    [{ status: 204, body: {} }, 'cannot have a body'],
    [undefined, 'must return { status, body }'],
  ])('turns %o into a bare 500, and logs why', async (returns, reason) => {
    const { body, logged } = await answer({ 200: json(user), 204: {} }, returns);
    expect(body).toEqual({ title: 'Internal Server Error', status: 500 });
    expect(logged).toEqual([expect.stringContaining(reason)]);
    expect(logged[0]).not.toContain('s3cret');
  });

  it.each([
    ['log', 1],
    [false, 0],
  ])('lets a wrong response go with responses: %s', async (responses, logs) => {
    const { body, logged } = await answer({ 200: json(user) }, ok({ name: 1 }), { validate: { responses } });
    expect([body, logged.length]).toEqual([{ name: 1 }, logs]);
  });

  it('adds no default', async () => {
    expect((await answer({ 200: json(object({ n: { default: 1 } })) }, ok({}))).body).toEqual({});
  });

  it('takes the exact status, then the range, then default', async () => {
    const responses = {
      default: json({ const: 'default' }),
      '4XX': json({ const: 'range' }),
      404: json({ const: 'exact' }),
    };
    for (const [status, body] of [
      [404, 'exact'],
      [409, 'range'],
      [503, 'default'],
    ]) {
      expect((await answer(responses, { status, body })).status).toBe(status);
    }
  });
});

describe('stripResponses', () => {
  const closed = (name) => object({ [name]: integer }, { required: [name], additionalProperties: false });
  it.each([
    [arrayOf(ref('User')), [{ name: 'a', password: 'p', hash: 'h' }], '[{"name":"a"}]'],
    [
      { allOf: [ref('User'), object({ id: integer })] },
      { name: 'a', id: 2n ** 60n + 1n, hash: 'h' },
      '{"name":"a","id":1152921504606846977}',
    ],
    [object({ meta: { type: 'object' } }), { meta: { any: 1 }, hash: 'h' }, '{"meta":{"any":1}}'],
    [{ additionalProperties: ref('User') }, { a: { name: 'a', hash: 'h' } }, '{"a":{"name":"a"}}'],
    [{ oneOf: [closed('a'), closed('b')] }, { b: 1, hash: 'h' }, '{"b":1}'],
  ])('keeps what %j declares', async (schema, body, text) => {
    const before = structuredClone(body);
    const options = { schemas: { User: user }, validate: { stripResponses: true } };
    expect((await answer({ 200: json(schema) }, ok(body), options)).text).toBe(text);
    expect(body).toEqual(before);
  });
});

describe('headers and cookies', () => {
  const headers = { 'X-Left': { required: true, schema: integer }, 'X-Tags': { schema: arrayOf(string) } };

  it('encodes them', async () => {
    const returns = {
      status: 302,
      headers: { 'X-Left': 3, 'x-tags': ['a', 'b'], location: '/y', expires: new Date(0), gone: undefined },
      cookies: { a: 'x; y', b: { value: '1', httpOnly: true, sameSite: 'lax' } },
    };
    expect((await answer({ 302: { headers } }, returns)).headers).toMatchObject({
      'x-left': '3',
      'x-tags': 'a,b',
      location: '/y',
      expires: 'Thu, 01 Jan 1970 00:00:00 GMT',
      'set-cookie': ['a=x%3B%20y; Path=/', 'b=1; Path=/; HttpOnly; SameSite=Lax'],
    });
  });

  it.each([{}, { 'x-left': 'many' }, { 'x-left': 1, other: 'a\r\nSet-Cookie: a=b' }])(
    'refuses to send %j',
    async (given) => {
      expect((await answer({ 204: { headers } }, { status: 204, headers: given })).status).toBe(500);
    },
  );

  it('answers HEAD as GET, with no body', async () => {
    const response = await answer({ 200: json(user) }, ok({ name: 'é' }), { request: { method: 'HEAD' } });
    expect([response.status, response.headers['content-length'], response.text]).toEqual([200, '13', '']);
  });

  it('sends a 304 with no body or length', async () => {
    const response = await answer({ 304: json(user) }, { status: 304 });
    expect([response.status, response.headers['content-length']]).toEqual([304, undefined]);
  });
});

describe('Accept', () => {
  const responses = {
    200: { content: { 'text/csv': {}, 'application/json': { schema: string }, 'text/html': {} } },
  };
  it.each([
    [undefined, 'application/json'],
    ['text/*', 'text/csv; charset=utf-8'],
    ['text/*;q=0.5, TEXT/HTML', 'text/html; charset=utf-8'],
    ['*/*, application/json;q=0', 'text/csv; charset=utf-8'],
  ])('%s gets %s', async (accept, type) => {
    const { headers } = await answer(responses, ok('a'), { request: { headers: accept ? { accept } : {} } });
    expect([headers['content-type'], headers.vary]).toEqual([type, 'Accept']);
  });

  it('tells the handler what is wanted, and refuses before it runs', async () => {
    const { send, seen } = await serveResponses(responses, () => ok('a'));
    expect((await send('/x', { method: 'GET', headers: { accept: 'image/png' } })).status).toBe(406);
    await send('/x', { method: 'GET', headers: { accept: 'text/html' } });
    expect(seen.map(({ context }) => context.accepted)).toEqual(['text/html']);
  });
});

describe('files and streams', () => {
  const binary = { 200: { content: { 'application/octet-stream': {}, 'image/*': {} } } };

  it("sends a File's type, length and name", async () => {
    const { headers, text } = await answer(binary, ok(new File(['abc'], 'é"\n.png', { type: 'image/png' })));
    expect([text, headers['content-type'], headers['content-length']]).toEqual(['abc', 'image/png', '3']);
    expect(headers['content-disposition']).toBe(
      `attachment; filename="___.png"; filename*=UTF-8''%C3%A9%22%0A%2E%70%6E%67`,
    );
  });

  it('answers 500 for a file that cannot be opened', async () => {
    const { send } = await serveResponses(binary, () => ok(createReadStream('/no/such/file')));
    expect((await send('/x', { method: 'GET' })).status).toBe(500);
  });

  it('reads no faster than the client, and lets go when it leaves', async () => {
    let made = 0;
    const source = new Readable({ read: () => source.push(++made > 2000 ? null : Buffer.alloc(65536)) });
    const { open } = await serveResponses(binary, () => ok(source));
    const [response] = await once(open('/x', { method: 'GET' }).end(), 'response');
    let last = -1;
    await vi.waitUntil(() => last === (last = made), { interval: 100, timeout: 20_000 });
    expect(made).toBeLessThan(1000);
    response.destroy();
    await vi.waitUntil(() => source.destroyed, { timeout: 20_000 });
  });

  it.each([
    ['a HEAD', { status: 200 }, 'HEAD'],
    ['a refused response', { status: 201 }, 'GET'],
  ])('lets go of the stream of %s', async (_, returns, method) => {
    const body = Readable.from(['a', 'b']);
    await answer(binary, { ...returns, body }, { request: { method } });
    expect(body.destroyed).toBe(true);
  });

  it.each([
    [
      'application/x-ndjson',
      { schema: arrayOf(user) },
      [{ name: 'a' }, { name: 'b' }],
      '{"name":"a"}\n{"name":"b"}\n',
    ],
    ['application/json-seq', { itemSchema: integer }, [1], '\x1e1\n'],
    [
      'text/event-stream',
      { schema: user },
      [{ event: 'e', id: '1', data: { name: 'a' } }],
      'event: e\nid: 1\ndata: {"name":"a"}\n\n',
    ],
    [
      'text/event-stream',
      { schema: string },
      [{ data: 'a\n\nevent: b' }],
      'data: a\ndata: \ndata: event: b\n\n',
    ],
    [
      'text/event-stream',
      { itemSchema: object({ data: { type: 'string', contentSchema: user } }) },
      [{ data: { name: 'a' } }],
      'data: {"name":"a"}\n\n',
    ],
    ['application/x-www-form-urlencoded', { schema: user }, { name: 'a b' }, 'name=a+b'],
  ])('writes %s %j', async (type, media, body, text) => {
    const response = await answer({ 200: { content: { [type]: media } } }, ok(body));
    expect([response.headers['content-type'], response.text]).toEqual([type, text]);
  });

  it('cuts the connection at an item that breaks the contract', async () => {
    const responses = { 200: { content: { 'application/jsonl': { itemSchema: user } } } };
    const { open, logged } = await serveResponses(responses, () =>
      ok([{ name: 'a' }, { name: 'b', password: 'p' }]),
    );
    const [response] = await once(open('/x', { method: 'GET' }).end(), 'response');
    let text = '';
    await once(
      response.on('data', (chunk) => (text += chunk)),
      'error',
    );
    expect([text, logged]).toEqual(['{"name":"a"}\n', [expect.stringContaining('is write-only')]]);
  });

  it('aborts the signal and ends the generator when the client leaves', async () => {
    let ended = false;
    async function* events(signal) {
      try {
        yield { data: 'a' };
        await once(signal, 'abort');
        yield { data: 'b' };
      } finally {
        ended = true;
      }
    }
    const { open, logged } = await serveResponses(
      { 200: { content: { 'text/event-stream': {} } } },
      ({ context }) => ok(events(context.signal)),
    );
    const [response] = await once(open('/x', { method: 'GET' }).end(), 'response');
    await once(response, 'data');
    response.destroy();
    await vi.waitUntil(() => ended, { timeout: 20_000 });
    expect(logged).toEqual([]);
  });
});
