import { Readable } from 'node:stream';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { BadRequest } from '../../src/entries/index.js';
import { arrayOf, documentWith, integer, listen, object, serve, string } from '../serve.js';

const date = { type: 'string', format: 'date' };
const bytes = (text) => Buffer.from(text);
afterEach(() => vi.unstubAllEnvs());

class Person {
  first = 'Ann';
  get full() {
    return `${this.first} Lee`;
  }
}

async function answer(schema, response, { type = 'application/json', headers, ...options }: any = {}) {
  const document = documentWith({
    responses: { 200: { description: '', headers, content: { [type]: { schema } } } },
  });
  const handler = typeof response === 'function' ? response : () => ({ status: 200, ...response });
  const { send, logged } = await serve(document, { handler, ...options });
  return { ...(await send('/x')), logged };
}

describe.each([true, false, { stripResponses: true }])('with validate: %j', (validate) => {
  it.each([
    [date, new Date('2001-02-03'), '2001-02-03'],
    [arrayOf({ allOf: [date] }), [new Date('2001-02-03T23:00Z')], ['2001-02-03']],
    [{ ...string, format: 'byte' }, new Uint8Array([251, 255]), '+/8='],
    [{ ...string, contentEncoding: 'base64url' }, Buffer.from([251, 255]), '-_8'],
    [{ additionalProperties: date }, new Map([[1, new Date(0)]]), { 1: '1970-01-01' }],
    [arrayOf(integer), new Set([1, 2]), [1, 2]],
    [{}, { toJSON: () => ({ a: new Set([1]) }) }, { a: [1] }],
    [{}, {}, {}],
    [{}, new Float32Array([1.5]), [1.5]],
    [object({ message: string }), new Error('gone'), { message: 'gone' }],
    [object({ full: string, first: string }), new Person(), { first: 'Ann', full: 'Ann Lee' }],
    [object({ first: string }), new Person(), { first: 'Ann' }],
  ])('%j is sent for %o', async (schema, p, sent) => {
    expect((await answer(object({ p: schema }), { body: { p } }, { validate })).body).toEqual({ p: sent });
  });

  it.each([
    [Promise.resolve(1), 'a promise'],
    [{ then() {} }, 'a promise'],
    [new Map([[{}, 1]]), 'a Map with an object for a key'],
    [new Blob([]), 'an instance of Blob'],
    [[1].values(), 'an instance of Array Iterator'],
    [Readable.from([]), 'a stream'],
  ])('%# is a logged 500 that names its place', async (p, what) => {
    const { status, logged } = await answer(object({ a: arrayOf({}) }), { body: { a: [p] } }, { validate });
    expect([status, logged]).toEqual([500, [expect.stringContaining(`"/a/0" is ${what}`)]]);
  });
});

it('a promise in a property that is stripped does no harm', async () => {
  const body = { a: 1, lazy: Promise.resolve() };
  expect(
    (await answer(object({ a: integer }), { body }, { validate: { stripResponses: true } })).body,
  ).toEqual({ a: 1 });
});

it.each(['Asia/Tokyo', 'America/Los_Angeles'])(
  'in %s, midnight in either zone is its own day',
  async (zone) => {
    vi.stubEnv('TZ', zone);
    expect(new Date(2001, 1, 3).getTimezoneOffset()).not.toBe(0);
    const body = [new Date(2001, 1, 3), new Date('2001-02-03')];
    expect((await answer(arrayOf(date), { body })).body).toEqual(['2001-02-03', '2001-02-03']);
  },
);

it('a Date is a day or an instant by the branch of its union', async () => {
  const branch = (kind, format) => object({ kind: { const: kind }, at: { ...string, format } });
  const schema = arrayOf({ oneOf: [branch('day', 'date'), branch('instant', 'date-time')] });
  const { body } = await answer(schema, {
    body: ['day', 'instant'].map((kind) => ({ kind, at: new Date(0) })),
  });
  expect(body.map(({ at }) => at)).toEqual(['1970-01-01', '1970-01-01T00:00:00.000Z']);
});

it.each([NaN, Infinity, new Date('x')])('%o is null in JSON, and the log says where', async (p) => {
  expect(await answer(arrayOf({}), { body: [{ p }] })).toMatchObject({
    body: [{ p: null }],
    logged: [expect.stringContaining('"/*/p"')],
  });
});

it('bytes for format: byte are base64 in a text body too', async () => {
  expect(
    (await answer({ ...string, format: 'byte' }, { body: bytes('a') }, { type: 'text/plain' })).text,
  ).toBe('YQ==');
});

it('an item of a header that clients will split is logged', async () => {
  const response = await answer(
    {},
    { body: 1, headers: { l: ['a,b'] } },
    { headers: { l: { schema: arrayOf(string) } } },
  );
  expect(response.logged).toEqual([expect.stringContaining('read it as two')]);
});

it('a Set in an error is a list', async () => {
  const { body } = await answer({}, () =>
    Promise.reject(new BadRequest('', { extensions: { ids: new Set([1]) } })),
  );
  expect(body.ids).toEqual([1]);
});

describe('JSON that is already encoded', () => {
  const schema = object({ id: integer });

  it.each([bytes('{ "id": 1 }'), new Blob(['{ "id": 1 }']), new Uint8Array(bytes('{ "id": 1 }')).buffer])(
    'is sent as it is: %#',
    async (body) => {
      expect(await answer(schema, { body }, { validate: { stripResponses: true } })).toMatchObject({
        text: '{ "id": 1 }',
        logged: [],
      });
    },
  );

  it('is checked and stripped', async () => {
    for (const text of ['{"id":"a"}', '{'])
      expect((await answer(schema, { body: bytes(text) })).status).toBe(500);
    const body = bytes('{"id":9007199254740993,"secret":1}');
    expect((await answer(schema, { body }, { validate: { stripResponses: true } })).text).toBe(
      '{"id":9007199254740993}',
    );
  });

  it('streams, and the log says that it was not checked', async () => {
    const response = await answer(schema, { body: Readable.from(['{"id"', ':1}']) });
    expect(response).toMatchObject({ body: { id: 1 }, logged: [expect.stringContaining('neither checked')] });
    expect((await answer(schema, { body: Readable.from([{ id: 1 }]) })).status).toBe(500);
  });
});

it.each([
  [
    'text/csv',
    { body: bytes('a'), contentType: 'text/csv; charset=iso-8859-1' },
    'text/csv; charset=iso-8859-1',
  ],
  ['text/csv; charset=iso-8859-1', { body: bytes('a') }, 'text/csv; charset=iso-8859-1'],
  ['text/csv', { body: 'é', contentType: 'text/csv; charset=iso-8859-1' }, 'text/csv; charset=utf-8'],
  ['text/csv; charset=iso-8859-1', { body: Readable.from(['é']) }, 'text/csv; charset=utf-8'],
  ['text/csv', { body: Buffer.from('\uFEFFa', 'utf16le') }, 'text/csv'],
  ['text/xml', { body: bytes('<a/>') }, 'text/xml'],
  [
    'application/xml',
    { body: '<?xml version="1.0" encoding="ISO-8859-1"?><a/>' },
    'application/xml; charset=utf-8',
  ],
  ['application/json;charset=ISO-8859-1', { body: 'é' }, 'application/json; charset=utf-8'],
])('%s is labelled with the charset of its bytes: %#', async (type, response, label) => {
  expect((await answer(string, response, { type })).headers['content-type']).toBe(label);
});

describe('headers', () => {
  it('may be Headers, which hooks see as an object', async () => {
    const headers = new Headers([
      ['x-a', '1'],
      ['set-cookie', 'a=1'],
      ['set-cookie', 'b=2'],
    ]);
    const hooks = {
      afterHandler: (response) => ({ ...response, headers: { ...response.headers, 'x-b': 2 } }),
    };
    expect((await answer({}, { body: 1, headers }, { hooks })).headers).toMatchObject({
      'x-a': '1',
      'x-b': '2',
      'set-cookie': ['a=1', 'b=2'],
    });
  });

  it.each([{ headers: { a: {} } }, { headers: { a: ['b', new Map()] } }, { cookies: { a: { value: {} } } }])(
    'are never [object Object]: %j',
    async (more) => {
      expect(await answer({}, { body: 1, ...more })).toMatchObject({
        status: 500,
        logged: [expect.stringContaining('has no text')],
      });
    },
  );

  it('keep each name in Vary', async () => {
    const handler = ({ context }) => (
      context.setHeader('vary', 'Origin'),
      { status: 200, body: 1, headers: { vary: 'Cookie' } }
    );
    expect((await answer({}, handler)).headers.vary).toBe('Cookie, Origin');
  });

  it('take a Date for a day', async () => {
    const response = await answer(
      {},
      { body: 1, headers: { day: new Date(0) } },
      { headers: { day: { schema: date } } },
    );
    expect(response.headers.day).toBe('1970-01-01');
  });

  const text = JSON.stringify({ a: 'a'.repeat(500) });
  describe.each([
    ['gzip', gzipSync],
    ['br', brotliCompressSync],
  ])('of an upstream that sent %s', (coding, compress) => {
    const packed = compress(text);
    const headers = {
      'content-type': 'application/json',
      'content-encoding': coding,
      'content-length': packed.length,
    };

    it.each([
      async (from) => ({ headers: from.headers, body: from.body }),
      async (from) => ({ headers: Object.fromEntries(from.headers), body: from.body }),
      async (from) => ({ headers: Object.fromEntries(from.headers), body: await from.json() }),
      async (from) => ({
        headers: Object.fromEntries(from.headers),
        body: Buffer.from(await from.arrayBuffer()),
      }),
      async () => ({
        headers: { ...headers, 'transfer-encoding': 'chunked', trailer: 'a', ':status': 200 },
        body: packed,
      }),
    ])('leave the response readable: %#', async (copy) => {
      const upstream = await listen((_req, res) => res.writeHead(200, headers).end(packed));
      const document = documentWith({
        responses: { 200: { description: '', content: { 'application/json': {} } } },
      });
      const { url } = await serve(document, {
        handler: async () => ({ status: 200, ...(await copy(await fetch(upstream.url))) }),
      });
      expect(await (await fetch(`${url}/x`, { method: 'POST' })).text()).toBe(text);
    });
  });
});

it.each([
  [{ id: 1, email: null }, [expect.stringContaining('"/email" must be a string')]],
  [{ id: 1, secret: 'a' }, []],
])('says when %j is stripped of a property that a branch declares', async (body, messages) => {
  const schema = { anyOf: [object({ id: integer }), object({ id: integer, email: string })] };
  const response = await answer(schema, { body }, { validate: { stripResponses: true } });
  expect(response).toMatchObject({ body: { id: 1 }, logged: messages });
  expect(response.text).toBe('{"id":1}');
});

it.each([
  ['string', 'a=', [expect.stringContaining('a null in "a"')]],
  ['integer', 'a=null', []],
])('does not send null as a word in a form, where it is of the type %s', async (type, text, logged) => {
  const schema = object({ a: { type: [type, 'null'] } });
  expect(
    await answer(schema, { body: { a: null } }, { type: 'application/x-www-form-urlencoded' }),
  ).toMatchObject({ text, logged });
});

it.each([
  [arrayOf({ type: ['string', 'null'] }), false, ['a', null], 'a,', ['a null in "x-a"']],
  [
    object({ at: { ...string, format: 'date-time' } }),
    true,
    { at: new Date(0) },
    'at=1970-01-01T00:00:00.000Z',
    [],
  ],
  [object({ on: date }), false, { on: new Date(0) }, 'on,1970-01-01', []],
  [object({ a: string }), true, { a: 'x,y=z' }, 'a=x,y=z', ['has a comma']],
  [object({ a: string }), false, { a: 'x,y,z' }, 'a,x,y,z', ['has a comma']],
])(
  'writes each member of a header of %j by its own schema',
  async (schema, explode, value, text, messages) => {
    const response = await answer(
      {},
      { body: {}, headers: { 'X-A': value } },
      { headers: { 'X-A': { schema, explode } } },
    );
    expect(response.headers['x-a']).toBe(text);
    expect(response.logged).toEqual(messages.map((one) => expect.stringContaining(one)));
  },
);
