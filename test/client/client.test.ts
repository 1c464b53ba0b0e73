import { describe, expect, it } from 'vitest';
import { bindClient, UndocumentedResponse } from '../../src/client/client.js';
import { clientSpecOf, hasTypedText } from '../../src/emit/client/client-spec.js';
import { bindShapedClient, isErrorOf, orThrow, textDecoder } from '../../src/entries/client.js';
import { loadSpec } from '../../src/entries/parse.js';
import { arrayOf, documentWith, integer, json, object, serve, string } from '../serve.js';

const FORM = 'application/x-www-form-urlencoded';
const size = object({ w: integer });
const file = { type: 'string', format: 'binary' };
const int64 = { type: 'integer', format: 'int64' };
const dateTime = { type: 'string', format: 'date-time' };
const all = async (items) => {
  const list: unknown[] = [];
  for await (const item of items) list.push(item);
  return list;
};

describe.each(['over HTTP', 'in process', 'as generated'])('the client %s', (transport) => {
  async function connect(operation, { path = '/x', components, client, ...options }: any = {}) {
    const more = { path, openapi: '3.2.0', servers: [{ url: '/v1' }], ...(components && { components }) };
    const { api, url, seen } = await serve(documentWith(operation, more), options);
    const target = transport === 'in process' ? { api } : { baseUrl: `${url}/v1/` };
    const given = [{ x: `POST ${path}` }, { ...target, ...client }] as const;
    if (transport !== 'as generated') return { seen, call: bindClient<any>(api.spec, ...given).x };
    const own = JSON.parse(JSON.stringify(clientSpecOf(api.spec)));
    return {
      seen,
      call: bindShapedClient<any>(own, ...given, hasTypedText(api.spec) ? textDecoder : undefined).x,
    };
  }
  const answering = (response, returns, options = {}) =>
    connect(
      { responses: { 200: { description: '', ...response } } },
      { handler: () => ({ status: 200, ...returns }), ...options },
    );

  it('hands the handler the very request that it was given', async () => {
    const parameters = [
      { name: 'name', in: 'path', required: true, schema: string },
      { name: 'ext', in: 'path', required: true, schema: string },
      { name: 'f', in: 'query', style: 'deepObject', schema: object({ l: arrayOf(size) }) },
      { name: 'j', in: 'query', ...json(size) },
      { name: 'id', in: 'query', schema: int64 },
      { name: 'X-At', in: 'header', schema: dateTime },
      { name: 'X-Json', in: 'header', ...json(string) },
      { name: 'c', in: 'cookie', explode: false, schema: arrayOf(string) },
    ];
    const { call, seen } = await connect(
      { parameters, requestBody: json(object({ id: int64 })) },
      { path: '/x/{name}.{ext}', load: { int64: 'bigint', dateTime: 'date' } },
    );
    const request = {
      path: { name: 'a/b?', ext: 'tar.gz' },
      query: { f: { l: [{ w: 1 }] }, j: { w: 2 }, id: 2n ** 60n + 1n },
      headers: { 'x-at': new Date(0), 'x-json': '日本' },
      cookies: { c: ['a; b', 'c,d'] },
      body: { id: 2n ** 62n + 1n },
    };
    expect(await call(request)).toMatchObject({ status: 204, body: undefined });
    expect(seen[0]).toMatchObject(request);
  });

  it.each([
    ['text/plain', { schema: string }, 'é'],
    [
      FORM,
      { schema: object({ s: string, size, sizes: arrayOf(size), l: arrayOf(integer) }) },
      { s: 'a&b', size: { w: 1 }, sizes: [{ w: 2 }], l: [1] },
    ],
    [FORM, { schema: object({ size }), encoding: { size: { style: 'deepObject' } } }, { size: { w: 1 } }],
    [
      'multipart/form-data',
      { schema: object({ 'a"b': string, size, sizes: arrayOf(size) }) },
      { size: { w: 1 }, sizes: [{ w: 2 }, { w: 3 }] },
    ],
  ])('sends %s %j', async (contentType, media, body) => {
    const { call, seen } = await connect({
      requestBody: { content: { 'application/json': {}, [contentType]: media } },
    });
    await call({ contentType, body });
    expect([seen[0].contentType, seen[0].body]).toEqual([contentType, body]);
  });

  it('sends files, bytes and items', async () => {
    const content = {
      'multipart/form-data': { schema: object({ files: arrayOf(file) }) },
      'image/*': {},
      'application/jsonl': { itemSchema: size },
    };
    const got: unknown[] = [];
    const handler = async ({ body }) => {
      if (body.files)
        got.push(await Promise.all(body.files.map(async (one) => [one.name, one.type, await one.text()])));
      else got.push(body instanceof ReadableStream ? await new Response(body).text() : await all(body));
      return { status: 204 };
    };
    const { call } = await connect({ requestBody: { content } }, { handler });
    await call({ body: { files: [new File(['a'], 'é.txt', { type: 'text/plain' })] } });
    await call({ contentType: 'image/png', body: Buffer.from('png') });
    await call({ contentType: 'application/jsonl', body: new Set([{ w: 1 }, { w: 2 }]) });
    expect(got).toEqual([[['é.txt', 'text/plain', 'a']], 'png', [{ w: 1 }, { w: 2 }]]);
  });

  it('returns the very response that the handler gave', async () => {
    const returns = { body: { id: 2n ** 60n + 1n, at: [new Date(0)] }, headers: { 'x-left': [1, 2] } };
    const response = {
      ...json(object({ id: int64, at: arrayOf(dateTime) })),
      headers: { 'X-Left': { schema: arrayOf(integer) } },
    };
    const { call } = await answering(response, returns, { load: { int64: 'bigint', dateTime: 'date' } });
    expect(await call()).toMatchObject({ status: 200, contentType: 'application/json', ...returns });
  });

  it.each([
    ['application/jsonl', { itemSchema: size }, [{ w: 1 }, { w: 2 }]],
    ['text/event-stream', { schema: size }, [{ event: 'e', retry: 5, data: { w: 1 } }]],
    ['text/event-stream', { schema: string }, [{ data: '1\n2' }, { data: '' }]],
  ])('reads %s item by item', async (type, media, body) => {
    const { call } = await answering({ content: { [type]: media } }, { body });
    expect(await all((await call()).body)).toEqual(body);
  });

  it('reads bytes as a Blob, and a form as an object', async () => {
    const bytes = await answering({ content: { 'image/png': {} } }, { body: 'png' });
    expect(await (await bytes.call()).body.text()).toBe('png');
    const form = await answering(
      { content: { 'multipart/form-data': { schema: object({ n: integer, f: file }) } } },
      { body: { n: 1, f: new File(['a'], 'a') } },
    );
    const { body } = await form.call();
    expect([body.n, await body.f.text()]).toEqual([1, 'a']);
  });

  it('throws where no type describes the answer, and where a number would be rounded', async () => {
    const refused = await connect({ requestBody: { required: true, ...json(size) } });
    const error = await refused.call({}).catch((thrown) => thrown);
    expect([error instanceof UndocumentedResponse, error.status, error.text]).toEqual([
      true,
      400,
      expect.stringContaining('is required'),
    ]);
    await expect((await answering(json(int64), { body: 2n ** 60n + 1n })).call()).rejects.toThrow(
      '"int64": "bigint"',
    );
  });

  it.each(['', '.', '..'])('refuses the path value %j, which would lead to another route', async (id) => {
    const { call } = await connect(
      { parameters: [{ name: 'id', in: 'path', required: true, schema: string }] },
      { path: '/x/{id}' },
    );
    await expect(call({ path: { id } })).rejects.toThrow('The path parameter id');
  });

  it('sends only the credentials of the first requirement that it can meet', async () => {
    const securitySchemes = {
      basic: { type: 'http', scheme: 'basic' },
      key: { type: 'apiKey', in: 'query', name: 'k' },
      other: { type: 'apiKey', in: 'header', name: 'o' },
      absent: { type: 'http', scheme: 'bearer' },
    };
    const security = Object.fromEntries(
      Object.keys(securitySchemes).map((name) => [name, (credential) => credential]),
    );
    const credentials = { basic: { username: 'Åsa', password: 'p' }, key: async () => 'a&b', other: 'o' };
    const { call, seen } = await connect(
      {
        security: [
          { absent: [], other: [] },
          { basic: [], key: [] },
        ],
      },
      { components: { securitySchemes }, security, client: { credentials } },
    );
    await call();
    expect([seen[0].context.principals, seen[0].context.request.headers.o]).toEqual([
      { basic: credentials.basic, key: 'a&b' },
      undefined,
    ]);
  });
});

describe('against any server', () => {
  async function clientOf(operation, answer) {
    const sent: Request[] = [];
    const fetch = async (request) => (sent.push(request), answer());
    const spec = await loadSpec(documentWith(operation));
    return {
      sent,
      ...bindClient<any>(spec, { x: 'POST /x', y: 'POST /x' }, { baseUrl: 'http://localhost', fetch }),
    };
  }

  it('asks for JSON or for the type that it is told, and leaves out a null', async () => {
    const responses = { 200: { description: '', content: { 'text/csv': {}, 'application/json': {} } } };
    const parameters = [{ name: 'a', in: 'query', schema: { type: ['integer', 'null'] } }];
    const { x, sent } = await clientOf({ parameters, responses }, () => Response.json({}));
    await x({ query: { a: null } });
    await x({ query: { a: 0 } }, { accept: 'text/csv' });
    expect(sent.map(({ url, headers }) => [url, headers.get('accept')])).toEqual([
      ['http://localhost/x', 'application/json, text/csv;q=0.9'],
      ['http://localhost/x?a=0', 'text/csv'],
    ]);
  });

  it('hands over a body that the document leaves out, or throws it', async () => {
    let status = 200;
    const { x, y } = await clientOf(
      { responses: { 200: { description: '' }, 404: { description: '' } } },
      () => Response.json([1], { status }),
    );
    expect(await orThrow(x())).toEqual([1]);
    status = 404;
    const error = await orThrow(x()).catch((thrown) => thrown);
    expect(error).toMatchObject({ message: 'POST /x answered 404.', response: { status: 404, body: [1] } });
    expect([isErrorOf(x, error), isErrorOf(y, error)]).toEqual([true, false]);
  });
});

it('decodes by a discriminator and by an inherited property when it is generated', async () => {
  const to = (name) => ({ $ref: `#/components/schemas/${name}` });
  const schemas = {
    Pet: { ...object({ kind: string }), discriminator: { propertyName: 'kind' } },
    Cat: { allOf: [to('Pet'), object({ born: dateTime, friend: to('Pet') })] },
    Unused: object({ secret: string }),
  };
  const operation = { responses: { 200: { description: '', ...json(to('Pet')) } } };
  const spec = await loadSpec(documentWith(operation, { components: { schemas } }), { dateTime: 'date' });
  const born = new Date('2020-01-02T03:04:05Z');
  const body = { kind: 'Cat', born, friend: { kind: 'Cat', born } };
  const own = JSON.stringify(clientSpecOf(spec));
  const options = { baseUrl: 'http://localhost', fetch: async () => Response.json(body) };
  expect((await bindShapedClient<any>(JSON.parse(own), { x: 'POST /x' }, options).x()).body).toEqual(body);
  expect(own).not.toMatch(/discriminator|Unused/);
  expect(hasTypedText(spec)).toBe(false);
});
