import { describe, expect, it } from 'vitest';
import { arrayOf, documentWith, integer, json, object, serve, string } from '../serve.js';

const boolean = { type: 'boolean' };
const date = { type: 'string', format: 'date' };
const binary = { type: 'string', format: 'binary' };
const size = object({ w: integer, h: integer });
const FORM = 'application/x-www-form-urlencoded';
const REFUSED = Symbol('refused by name');
const takes = (type, schema, encoding = undefined) =>
  documentWith({ requestBody: { required: true, content: { [type]: { schema, encoding } } } });

async function outcome(document, init, query = '', group = 'body') {
  const { url, seen } = await serve(document);
  const response = await fetch(`${url}/x${query}`, { method: 'POST', ...init });
  if (response.ok) return seen[0][group];
  return (await response.json()).errors.map(({ pointer, message }) => `${pointer} ${message}`);
}
const multipart = (...fields) => ({
  body: fields.reduce((form, field) => (form.append(...field), form), new FormData()),
});

const HABITS = [
  [arrayOf(integer), 'p[]=1&p[]=2', [1, 2]],
  [arrayOf(integer), 'p[1]=2&p[0]=1', [1, 2]],
  [arrayOf(integer), 'p=1&p[]=2', [1, 2]],
  [arrayOf(integer), 'p=1,2', [1, 2]],
  [arrayOf(integer), 'p=1%2C2', [1, 2]],
  [arrayOf(integer), 'p[]=1,2&p[]=3', [1, 2, 3]],
  [arrayOf(integer), 'p=[1,%202]', [1, 2]],
  [arrayOf(integer), 'p[]=&p[]=2', [2]],
  [arrayOf(integer), 'p=1,,2', REFUSED],
  [arrayOf(integer), 'p[a]=1', REFUSED],
  [arrayOf(integer), 'p[0=1', REFUSED],
  [arrayOf(integer), 'p=1&p[0]=2', REFUSED],
  [arrayOf(string), 'p[]=a,b', ['a,b']],
  [arrayOf(string), 'p=a%2Cb', ['a,b']],
  [arrayOf({ enum: ['a', 'b'] }), 'p=a%2Cb', ['a', 'b']],
  [arrayOf({ enum: ['a', 'b', 'a,b'] }), 'p=a%2Cb', ['a,b']],
  [arrayOf({ enum: ['a'] }, { default: ['a'] }), 'p=', []],
  [{ ...size, additionalProperties: true }, 'p={"w":1}', { w: 1 }],
  [{ ...size, additionalProperties: true }, 'p.w=1', { w: 1 }],
  [arrayOf(date), 'p=2020-01-02%2C2020-01-03', ['2020-01-02', '2020-01-03']],
  [arrayOf({ ...string, pattern: '^[a-z]{1,3}$' }), 'p=a%2Cb', ['a', 'b']],
  [arrayOf({ ...string, pattern: '^[a-z]' }), 'p=a%2Cb', ['a,b']],
  [arrayOf({ ...string, pattern: '^[+-z]+$' }), 'p=a%2Cb', ['a,b']],
  [arrayOf({ ...string, pattern: '^a|b$' }), 'p=a%2Cb', ['a,b']],
  [size, 'p[w]=1&p[h]=2', { w: 1, h: 2 }],
  [size, 'p.w=1&p.h=2', { w: 1, h: 2 }],
  [size, 'p={"w":1,"h":2}', { w: 1, h: 2 }],
  [size, 'p{}={"w":1}', { w: 1 }],
  [arrayOf(string), 'p{}=["a,b","c"]', ['a,b', 'c']],
  [size, 'p[w]=1&p[h]=', { w: 1 }],
  [size, 'p[w]=&p[h]=', undefined],
  [arrayOf(size), 'p[0].w=1&p[1][h]=2', [{ w: 1 }, { h: 2 }]],
  [arrayOf(size), 'p[][w]=1&p[][w]=2&p[][h]=3', [{ w: 1 }, { w: 2, h: 3 }]],
  [arrayOf(size), 'p[][w]=1&p[][h]=3&p[][w]=2', [{ w: 1, h: 3 }, { w: 2 }]],
  [object({ tags: { additionalProperties: string } }), 'p.tags.a.b=c', { tags: { 'a.b': 'c' } }],
  [integer, 'p[gte]=1', REFUSED],
  [integer, 'p[]=1', REFUSED],
  [integer, 'p=', undefined],
  [{ ...integer, default: 3 }, 'p=', 3],
  [{ type: ['integer', 'null'] }, 'p=', null],
  [date, 'p=', undefined],
  [{ enum: ['a'] }, 'p=', undefined],
  [string, 'p=', ''],
  [boolean, 'p=on', true],
  [boolean, 'p=True', true],
  [boolean, 'p=False', false],
  [{ type: ['boolean', 'string'] }, 'p=on', 'on'],
];

const STYLES = [{}, { explode: false }, { style: 'deepObject', explode: true }, { style: 'pipeDelimited' }];

it.each(HABITS)(
  '%j reads %s alike in each style, in a form and in multipart',
  async (schema, text, value) => {
    const check = (got, where) =>
      value === REFUSED
        ? expect(got, where).toEqual(expect.arrayContaining([expect.stringMatching(/^\/p\b/)]))
        : expect(got, where).toEqual(value === undefined ? {} : { p: value });
    for (const style of STYLES) {
      const document = documentWith({ parameters: [{ name: 'p', in: 'query', schema, ...style }] });
      check(await outcome(document, {}, `?${text}`, 'query'), JSON.stringify(style));
    }
    const body = object({ p: schema });
    check(await outcome(takes(FORM, body), { body: text, headers: { 'content-type': FORM } }), 'form');
    check(
      await outcome(takes('multipart/form-data', body), multipart(...new URLSearchParams(text))),
      'multipart',
    );
  },
);

describe('a query', () => {
  const read = (parameters, query) =>
    outcome(
      documentWith({ parameters: parameters.map((one) => ({ in: 'query', ...one })) }),
      {},
      query,
      'query',
    );

  it.each([
    [[{ name: 'p[]', schema: arrayOf(integer) }], '?p=1&p=2', { 'p[]': [1, 2] }],
    [[{ name: 'p[]', schema: arrayOf(integer) }], '?p[0]=1', { 'p[]': [1] }],
    [
      [
        { name: 'p', schema: integer },
        { name: 'p[size]', schema: integer },
      ],
      '?p=1&p[size]=2',
      { p: 1, 'p[size]': 2 },
    ],
    [
      [
        { name: 'q', schema: string },
        { name: 'rest', schema: { type: 'object' } },
      ],
      '?q=a&q.op=b',
      { q: 'a', rest: { 'q.op': 'b' } },
    ],
    [[{ name: 'f', schema: { type: 'object' } }], '?f=a', { f: { f: 'a' } }],
    [[{ name: 'f', schema: { type: 'object' } }], '?f[a]=b', { f: { a: 'b' } }],
    [[{ name: 'f', ...json(size) }], '?f[w]=1', { f: { w: 1 } }],
    [[{ name: 'p', schema: arrayOf(string) }], '?p[]', { p: [] }],
    [[{ name: 'p[size]', schema: integer }], '?p.size=1', { 'p[size]': 1 }],
    [[{ name: 'p.size', schema: integer }], '?p[size]=1', { 'p.size': 1 }],
    [[{ name: 'p', schema: boolean }], '?p', { p: true }],
    [[{ name: 'p', schema: integer, required: true }], '?p=', ['/p is required']],
    [[{ name: 'p', schema: integer, allowEmptyValue: false }], '?p=', ['/p must be an integer']],
    [[{ name: 'p', schema: object({ w: { ...integer, default: 1 } }), required: true }], '', { p: { w: 1 } }],
    [[{ name: 'p', schema: { ...size, required: ['w'] }, required: true }], '', ['/p is required']],
  ])('for %j reads %s', async (parameters, query, expected) => {
    expect(await read(parameters, query)).toEqual(expected);
  });
});

it.each([
  ['header', string, Buffer.from('Zoë 日本').toString('latin1'), 'Zoë 日本'],
  ['header', string, 'Zoë', 'Zoë'],
  ['cookie', arrayOf(string), 'p=a&p=b; p=c&d=e', ['a', 'b', 'c&d=e']],
  ['cookie', size, 'w=1&h=2', { w: 1, h: 2 }],
  ['cookie', string, Buffer.from('p=Zoë').toString('latin1'), 'Zoë'],
  ['header', arrayOf(string), '"a,b", W/"c",d"', ['"a,b"', 'W/"c"', 'd"']],
])('a %s of %j reads %s', async (location, schema, text, p) => {
  const document = documentWith({ parameters: [{ name: 'p', in: location, schema }] });
  const headers = { [location === 'cookie' ? 'cookie' : 'p']: text };
  expect(await outcome(document, { headers }, '', `${location}s`)).toEqual({ p });
});

describe('a multipart body', () => {
  const read = (schema, fields, encoding = undefined) =>
    outcome(takes('multipart/form-data', object(schema), encoding), multipart(...fields));
  const page = new File(['<p>'], 'a.html', { type: 'text/html' });

  it.each([
    ['photos', 'photos', 'photos[]'],
    ['photos', 'photos', 'photos[0]'],
    ['photos', 'photos[]', 'photos'],
    ['photos[]', 'photos[]', 'photos'],
  ])('binds the property %s by the encoding %s when it is sent as %s', async (property, key, name) => {
    expect(
      await read({ [property]: arrayOf(binary) }, [[name, page]], { [key]: { contentType: 'image/png' } }),
    ).toEqual([expect.stringContaining('must have the media type image/png')]);
  });

  it('tells a file that was left out from an empty one', async () => {
    const body = await read({ a: binary, b: arrayOf(binary), c: binary }, [
      ['a', ''],
      ['b', ''],
      ['c', new File([], 'c')],
    ]);
    expect(body).toEqual({ c: expect.any(File) });
  });

  it.each(['anyOf', 'oneOf'])('takes a file or a URL under %s', async (keyword) => {
    const schema = { p: { [keyword]: [binary, { ...string, format: 'uri' }] } };
    expect(await read(schema, [['p', 'https://example.com/']])).toEqual({ p: 'https://example.com/' });
    expect((await read(schema, [['p', page]])).p.name).toBe('a.html');
    expect(await read(schema, [['p', 'no url']])).toEqual(['/p must be a file, or else must be a URI']);
  });

  it('names a part that is not text', async () => {
    expect(await read({ p: string }, [['p', new File([new Uint8Array([0x89])], 'a')]])).toEqual([
      '/p must be valid UTF-8',
    ]);
  });

  it.each([
    [200_000, 1],
    [200_001, 0],
    [99_999, 0],
  ])('holds a file of %i bytes to its bounds', async (length, fits) => {
    const got = await read({ p: { ...binary, minLength: 100_000, maxLength: 200_000 } }, [
      ['p', new File([new Uint8Array(length)], 'a')],
    ]);
    expect(got).toEqual(fits ? { p: expect.any(File) } : [expect.stringMatching(/^\/p must have at/)]);
  });

  it.each([
    [
      'Content-Transfer-Encoding: quoted-printable\r\n',
      ['/p must be sent with no Content-Transfer-Encoding of quoted-printable'],
    ],
    ['', { _charset_: 'latin1', p: 'é' }],
  ])('reads a part with the headers %j', async (headers, expected) => {
    const part = (name, more, text) =>
      `--B\r\nContent-Disposition: form-data; name="${name}"\r\n${more}\r\n${text}\r\n`;
    const body = Buffer.from(`${part('_charset_', '', 'latin1')}${part('p', headers, 'é')}--B--`, 'latin1');
    const init = { body, headers: { 'content-type': 'multipart/form-data; boundary=B' } };
    expect(await outcome(takes('multipart/form-data', object({ p: string })), init)).toEqual(expected);
  });
});

it.each([
  ['patch', 'application/json', {}],
  ['post', 'application/merge-patch+json', {}],
  ['put', 'application/json', { role: 'guest' }],
])('%s with %s adds %j, and parameters keep their defaults', async (method, type, added) => {
  const role = { ...string, default: 'guest' };
  const operation = {
    parameters: [{ name: 'role', in: 'query', schema: role }],
    requestBody: { content: { [type]: { schema: object({ role, boss: object({ role }) }) } } },
  };
  const { send, seen } = await serve(documentWith(operation, { method }));
  await send('/x', { method, json: { boss: {} }, headers: { 'content-type': type } });
  expect([seen[0].body, seen[0].query]).toEqual([{ ...added, boss: added }, { role: 'guest' }]);
});

const xml = (charset) => `<?xml version="1.0" encoding="${charset}"?><a>é</a>`;
it.each([
  [`${FORM}; charset=ISO-8859-1`, Buffer.from('p=caf%E9+\xe9', 'latin1'), { p: 'café é' }],
  [`${FORM}; charset=Shift_JIS`, Buffer.from('p=%83e'), { p: 'テ' }],
  [FORM, Buffer.from('_charset_=windows-1252&p=%80'), { _charset_: 'windows-1252', p: '€' }],
  [FORM, Buffer.from('p=caf%E9'), ['/p must be percent-encoded UTF-8']],
  ['text/csv; charset=windows-1252', Buffer.from([0x80, 0x93]), '€“'],
  ['text/csv', Buffer.from('\uFEFFé', 'utf16le'), 'é'],
  ['text/csv; charset=iso-8859-1', Buffer.from('\uFEFFé'), 'é'],
  ['application/xml', Buffer.from(xml('ISO-8859-1'), 'latin1'), xml('ISO-8859-1')],
  ['application/xml; charset=utf-8', Buffer.from(xml('ISO-8859-1')), xml('ISO-8859-1')],
  ['application/xml', Buffer.from(xml('UTF-16'), 'utf16le').swap16(), xml('UTF-16')],
  ['application/xml', Buffer.from(xml('UTF-16')), xml('UTF-16')],
])('reads %s in its charset: %#', async (type, body, expected) => {
  const document = takes(type.split(';')[0], type.startsWith(FORM) ? object({ p: string }) : string);
  expect(await outcome(document, { body, headers: { 'content-type': type } })).toEqual(expected);
});

it.each([
  ['int64', '9223372036854775808'],
  ['uint64', '18446744073709551616'],
])('refuses one past the greatest %s', async (format, body) => {
  const init = { body, headers: { 'content-type': 'application/json' } };
  expect(await outcome(takes('application/json', { ...integer, format }), init)).toEqual([
    expect.stringContaining('too large'),
  ]);
});

it('holds a binary body to its maxLength', async () => {
  const { send } = await serve(takes('image/png', { ...binary, maxLength: 2 }));
  const statusOf = async (body) =>
    (await send('/x', { body, headers: { 'content-type': 'image/png' } })).status;
  expect([await statusOf('ab'), await statusOf('abc')]).toEqual([204, 413]);
});

describe('media types that differ by a parameter', () => {
  const [v1, v2] = ['application/json; version=1', 'application/json;version=2'];
  const content = {
    [v1]: { schema: object({ name: string }, { required: ['name'] }) },
    [v2]: { schema: object({ title: string }, { required: ['title'] }) },
  };

  it.each([
    ['application/json; charset=utf-8; Version="2"', { title: '' }, v2],
    [v2, { name: '' }, 400],
    ['application/json', { name: '' }, v1],
    ['application/json; version=3', { name: '' }, 415],
  ])('read %s with %j as %s', async (type, body, expected) => {
    const { send, seen } = await serve(documentWith({ requestBody: { content } }));
    const { status } = await send('/x', { json: body, headers: { 'content-type': type } });
    expect(seen[0]?.mediaType ?? status).toBe(expected);
  });

  it.each([
    [v2, { body: { name: '', title: '' } }, v2, v2],
    ['application/json', { body: { title: '' } }, v2, 'application/json'],
    [v1, { body: { title: '' }, contentType: 'application/json' }, v2, v1],
    ['*/*', { body: { name: '' }, contentType: v2 }, 'application/problem+json', 'application/json'],
  ])('answer Accept: %s and %j as %s', async (accept, response, type, accepted) => {
    const document = documentWith({ responses: { 200: { description: '', content } } });
    const { send, seen } = await serve(document, { handler: () => ({ status: 200, ...response }) });
    expect((await send('/x', { headers: { accept } })).headers['content-type']).toBe(type);
    expect(seen[0].context.accepted).toBe(accepted);
  });
});

it.each(['{"a":1}', '{\n  "a": "b=c&d"\n}', '[{"a":1}]'])(
  'refuses %j where it is labelled as a form',
  async (body) => {
    const type = 'application/x-www-form-urlencoded';
    const schema = object({ a: { ...integer, default: 7 } });
    const { send } = await serve(documentWith({ requestBody: { content: { [type]: { schema } } } }));
    expect((await send('/x', { body, headers: { 'content-type': type } })).errors).toEqual([
      'body : is JSON, though its Content-Type says that it is a form',
    ]);
  },
);

it('refuses pairs and JSON for an object that is not exploded', async () => {
  const parameters = ['header', 'query'].map((place) => ({
    name: 'size',
    in: place,
    explode: false,
    schema: size,
  }));
  const { send, seen } = await serve(documentWith({ parameters }));
  const refusal = [expect.stringContaining('/size: must have the form name,value')];
  for (const text of ['w=1,h=2', '{"w":1,"h":2}'])
    expect((await send('/x', { headers: { size: text } })).errors).toEqual(refusal);
  expect((await send('/x?size=w=1,h=2')).errors).toEqual(refusal);
  await send('/x?size=w,1,h,2', { headers: { size: 'w,1,note,a=b' } });
  expect(seen).toMatchObject([{ query: { size: { w: 1, h: 2 } }, headers: { size: { w: 1, note: 'a=b' } } }]);
});

it('keeps a list in JSON as one item of a list of strings, and says so', async () => {
  const { url, seen, logged } = await serve(takes('multipart/form-data', object({ tags: arrayOf(string) })));
  await fetch(`${url}/x`, { method: 'POST', ...multipart(['tags', 'a']) });
  expect(logged).toEqual([]);
  await fetch(`${url}/x`, { method: 'POST', ...multipart(['tags', '["a","b"]']) });
  expect([seen[1].body, logged]).toEqual([{ tags: ['["a","b"]'] }, [expect.stringContaining('one item')]]);
});

it("reads a file's name in the charset that it states", async () => {
  const { send, seen } = await serve(takes('multipart/form-data', object({ file: binary })));
  await send('/x', {
    headers: { 'content-type': 'multipart/form-data; boundary=B' },
    body: `--B\r\nContent-Disposition: form-data; name=file; filename*=ISO-8859-1''%E9.txt\r\n\r\na\r\n--B--`,
  });
  expect(seen[0].body.file.name).toBe('é.txt');
});

it("reads a file's name as Latin-1 if it is not UTF-8", async () => {
  const { send, seen } = await serve(takes('multipart/form-data', object({ file: binary })));
  const body = '--B\r\nContent-Disposition: form-data; name=file; filename="ä.txt"\r\n\r\na\r\n--B--';
  const headers = { 'content-type': 'multipart/form-data; boundary=B' };
  for (const charset of ['latin1', 'utf8'] as const)
    await send('/x', { headers, body: Buffer.from(body, charset) });
  expect(seen.map(({ body }) => body.file.name)).toEqual(['ä.txt', 'ä.txt']);
});

it('reads the properties of an object that a form has exploded', async () => {
  const document = takes(FORM, object({ size, h: string }));
  expect(await outcome(document, { body: new URLSearchParams('w=1&h=2') })).toEqual({
    size: { w: 1 },
    h: '2',
  });
});

it('reads a cookie as Python quotes it', async () => {
  const document = documentWith({ parameters: [{ name: 'a', in: 'cookie', schema: string }] });
  const headers = { cookie: String.raw`a="x\"y\054z"` };
  expect(await outcome(document, { headers }, '', 'cookies')).toEqual({ a: 'x"y,z' });
});
