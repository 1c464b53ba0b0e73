import { describe, expect, it } from 'vitest';
import { arrayOf, documentWith, integer, json, object, ref, serve, string } from '../serve.js';

const size = object({ w: integer, h: integer });
const boolean = { type: 'boolean' };

/** Sends `text` as the parameter `p`, and gives what the handler got, or the errors. */
async function read(location, parameter, text, { load, ...more }: any = {}) {
  const path = location === 'path' ? '/x/{p}' : '/x';
  const parameters = [{ name: 'p', in: location, required: location === 'path', ...parameter }];
  const { send, seen } = await serve(documentWith({ parameters }, { path, openapi: '3.2.0', ...more }), {
    load,
  });
  const url = { path: `/x/${text}`, query: `/x?${text}`, querystring: `/x?${text}` }[location] ?? '/x';
  const response = await send(url, { headers: { header: { p: text }, cookie: { cookie: text } }[location] });
  return (
    response.errors ??
    seen[0][{ header: 'headers', cookie: 'cookies', querystring: 'query' }[location] ?? location].p
  );
}

describe('styles', () => {
  it.each([
    ['path', 'simple', false, arrayOf(string), 'a%2Cb,c', ['a,b', 'c']],
    ['path', 'simple', false, size, 'w,1,h,2', { w: 1, h: 2 }],
    ['path', 'simple', true, size, 'w=1,h=2', { w: 1, h: 2 }],
    ['path', 'label', false, { type: 'number' }, '.1.5', 1.5],
    ['path', 'label', false, arrayOf(integer), '.1,2', [1, 2]],
    ['path', 'label', true, size, '.w=1.h=2', { w: 1, h: 2 }],
    ['path', 'matrix', false, string, ';p', ''],
    ['path', 'matrix', false, size, ';p=w,1,h,2', { w: 1, h: 2 }],
    ['path', 'matrix', true, arrayOf(integer), ';p=1;p=2', [1, 2]],
    ['query', 'form', true, arrayOf(string), 'p=a,b&p=c', ['a,b', 'c']],
    ['query', 'form', false, arrayOf(integer), 'p=', []],
    ['query', 'form', true, arrayOf(size), 'p=%7B%22w%22:1%7D&p={"h":2}', [{ w: 1 }, { h: 2 }]],
    ['query', 'form', true, arrayOf(arrayOf(integer)), 'p=[1,2]&p=[3]', [[1, 2], [3]]],
    ['query', 'form', true, arrayOf(string), 'p={"w":1}', ['{"w":1}']],
    ['query', 'form', false, size, 'p=w,1,h,2', { w: 1, h: 2 }],
    ['query', 'form', true, size, 'w=1&other=2', { w: 1 }],
    ['query', 'form', true, { type: 'object', additionalProperties: integer }, 'a=1&b=2', { a: 1, b: 2 }],
    ['query', 'spaceDelimited', false, arrayOf(string), 'p=a+b%20c', ['a', 'b', 'c']],
    ['query', 'pipeDelimited', false, size, 'p=w|1%7Ch|2', { w: 1, h: 2 }],
    [
      'query',
      'deepObject',
      true,
      object({ l: arrayOf(size) }),
      'p[l][1][w]=2&p[l][0][h]=1',
      { l: [{ h: 1 }, { w: 2 }] },
    ],
    [
      'query',
      'deepObject',
      true,
      object({ l: arrayOf(size) }),
      'p[l][][w]=1&p[l][][w]=2',
      { l: [{ w: 1 }, { w: 2 }] },
    ],
    ['query', 'deepObject', true, arrayOf(string), 'p[]=a&p[]=b', ['a', 'b']],
    ['query', 'deepObject', true, { anyOf: [size, integer] }, 'p=5', 5],
    ['query', 'deepObject', true, { anyOf: [size, integer] }, 'p%5Bw%5D=5', { w: 5 }],
    ['header', 'simple', true, size, 'w=1, h=2', { w: 1, h: 2 }],
    ['header', 'simple', false, string, '100%25', '100%25'],
    ['cookie', 'form', false, arrayOf(string), 'p=a%20b,c', ['a b', 'c']],
    ['cookie', 'form', true, string, 'p="near"; p=far', 'near'],
    ['cookie', 'cookie', true, string, 'p=a%20b', 'a%20b'],
    ['cookie', 'cookie', true, size, 'w=1; h=2; session=s', { w: 1, h: 2 }],
  ])('%s %s explode=%s reads %j from %s', async (location, style, explode, schema, text, value) => {
    expect(await read(location, { style, explode, schema }, text)).toEqual(value);
  });

  it.each([
    ['path', { style: 'label', schema: string }, 'a', 'must start with a dot'],
    ['path', { style: 'matrix', schema: string }, ';q=1', 'must have the form ;p=value'],
    ['path', { schema: size }, 'w,1,h', 'must have a value for each name'],
    ['path', { schema: string }, '%FF', 'must be percent-encoded UTF-8'],
    ['query', { schema: string }, 'p=a&p=b', 'must be given only once'],
    [
      'query',
      { style: 'deepObject', schema: size },
      'p[w]=1&p[w][x]=2',
      'must not give one name both a value and members',
    ],
    ['query', json(size), 'p={', 'must be valid JSON'],
    ['header', { required: true, schema: integer }, 'x', 'must be an integer'],
  ])('%s %j refuses %s', async (location, parameter, text, message) => {
    expect(await read(location, parameter, text)).toEqual([`${location} /p: ${message}`]);
  });

  it('reads content parameters and the whole query string', async () => {
    expect(await read('header', json(size), '{"w":1}')).toEqual({ w: 1 });
    expect(await read('path', json(arrayOf(integer)), '%5B1,2%5D')).toEqual([1, 2]);
    expect(await read('querystring', json(size), '%7B%22w%22:1%7D')).toEqual({ w: 1 });
    const form = { content: { 'application/x-www-form-urlencoded': { schema: size } } };
    expect(await read('querystring', form, 'w=1&h=2')).toEqual({ w: 1, h: 2 });
  });
});

describe('text becomes a value by its schema', () => {
  it.each([
    [{ allOf: [ref('Count')] }, '5', 5],
    [{ type: ['integer', 'null'] }, '', null],
    [{ type: ['boolean', 'string'] }, 'true', true],
    [{ type: ['integer', 'string'] }, '007', '007'],
    [{ oneOf: [{ type: 'integer', maximum: 3 }, string] }, '5', '5'],
    [{ enum: [1, 2] }, '2', 2],
    [{ enum: ['1', '2'] }, '2', '2'],
    [{ oneOf: [integer, arrayOf(integer)] }, '1&p=2', [1, 2]],
    [{ type: 'number' }, '-1.5e2', -150],
    [{}, '5', '5'],
    [string, '', ''],
    [integer, '9007199254740992', 2 ** 53],
  ])('%j reads %j', async (schema, text, value) => {
    expect(
      await read('query', { schema }, `p=${text}`, { components: { schemas: { Count: integer } } }),
    ).toEqual(value);
  });

  it.each([
    [integer, ['', '0x10', '%201', '1.5', '1e999', 'NaN', '1_0', '9007199254740993', '9.007199254740993e15']],
    [boolean, ['', '1', 'TRUE', 'yes']],
  ])('%j refuses near misses', async (schema, texts) => {
    for (const text of texts)
      expect(await read('query', { schema, required: true }, `p=${text}`), text).toEqual([
        expect.stringMatching(/^query \/p: /),
      ]);
  });

  it('takes an empty value as unused where the document allows one', async () => {
    expect(
      await read('query', { allowEmptyValue: true, schema: { type: 'integer', default: 3 } }, 'p='),
    ).toBe(3);
  });

  it('gives bigint and Date when asked, for defaults too', async () => {
    const load = { int64: 'bigint', dateTime: 'date' };
    const int64 = { type: 'integer', format: 'int64' };
    expect(await read('query', { schema: int64 }, 'p=9223372036854775807', { load })).toBe(2n ** 63n - 1n);
    expect(await read('query', { schema: int64 }, 'p=9223372036854775808', { load })).toHaveLength(1);
    expect(await read('query', { schema: { ...int64, default: 1 } }, '', { load })).toBe(1n);
    const dates = { schema: arrayOf({ type: 'string', format: 'date-time' }) };
    expect(await read('query', dates, 'p=2016-12-31T23:59:60Z', { load })).toEqual([
      new Date('2017-01-01T00:00:00Z'),
    ]);
  });
});

describe('a request as a whole', () => {
  const parameters = [
    { name: 'id', in: 'path', required: true, schema: integer },
    { name: 'limit', in: 'query', schema: { type: 'integer', maximum: 100 } },
    { name: 'tags', in: 'query', schema: arrayOf(string, { default: ['a'] }) },
    { name: 'X-On', in: 'header', required: true, schema: boolean },
  ];
  const document = documentWith(
    { parameters, requestBody: json(object({ tags: arrayOf(object({}, { required: ['name'] })) })) },
    { path: '/x/{id}' },
  );
  const headers = { 'x-on': 'true' };

  it('lists every bad value with its place, as a problem', async () => {
    const response = await (await serve(document)).send('/x/a?limit=101', { json: { tags: [{}] } });
    expect(response.headers['content-type']).toBe('application/problem+json');
    expect(response.body).toMatchObject({
      title: 'Bad Request',
      status: 400,
      detail: '4 values are invalid',
    });
    expect(response.errors).toEqual([
      'path /id: must be an integer',
      'query /limit: must be at most 100',
      'header /x-on: is required',
      'body /tags/0/name: is required',
    ]);
  });

  it('gives each request its own copy of a default, and only declared parameters', async () => {
    const { send, seen } = await serve(document, {
      handler: ({ query }) => (query.tags.push('b'), { status: 204 }),
    });
    await send('/x/1?other=%', { headers });
    await send('/x/1', { headers });
    expect(seen.map(({ query }) => query)).toEqual([{ tags: ['a', 'b'] }, { tags: ['a', 'b'] }]);
  });

  it('refuses undeclared names when asked', async () => {
    const { send } = await serve(document, {
      validate: { undeclaredQuery: 'refuse', undeclaredHeaders: 'refuse' },
    });
    const response = await send('/x/1?limt=1', { headers: { ...headers, 'x-of': '1', 'user-agent': 'a' } });
    expect(response.errors).toEqual(['query /limt: is not allowed', 'header /x-of: is not allowed']);
  });

  it('still decodes with validation off', async () => {
    const { send, seen } = await serve(document, { validate: { requests: false } });
    expect((await send('/x/1?limit=101')).status).toBe(204);
    expect(seen[0].query).toEqual({ limit: 101, tags: ['a'] });
  });
});
