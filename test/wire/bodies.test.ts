import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { arrayOf, documentWith, integer, object, serve, string } from '../serve.js';

const FORM = 'application/x-www-form-urlencoded';
const size = object({ w: integer });
const file = { type: 'string', format: 'binary' };
const serveContent = (content, options = {}, required = true) =>
  serve(documentWith({ requestBody: { required, content } }, { openapi: '3.2.0' }), options);
const typed = (type, body, more = {}) => ({ body, headers: { 'content-type': type, ...more } });

async function multipart(entries) {
  const form = new FormData();
  for (const [name, value] of entries) form.append(name, value);
  const encoded = new Response(form);
  return typed(encoded.headers.get('content-type'), Buffer.from(await encoded.arrayBuffer()));
}

describe('media types', () => {
  const content = {
    'application/json': { schema: size },
    'application/*+json': { schema: arrayOf(integer) },
    'text/plain': { schema: { type: 'string', maxLength: 3 } },
    'application/xml': { schema: size },
    [FORM]: { schema: size },
  };
  it.each([
    ['Application/JSON; Charset="UTF-8"', '\uFEFF{"w":1}', 'application/json', { w: 1 }],
    ['application/json; charset=utf-16le', Buffer.from('{"w":1}', 'utf16le'), 'application/json', { w: 1 }],
    ['application/vnd.list+json', '[1]', 'application/vnd.list+json', [1]],
    ['text/plain; charset=iso-8859-1', Buffer.from('Åsa', 'latin1'), 'text/plain', 'Åsa'],
    ['text/plain', '', 'text/plain', ''],
    ['application/xml', '<w>1</w>', 'application/xml', '<w>1</w>'],
    [FORM, 'w=1', FORM, { w: 1 }],
  ])('reads %s', async (type, body, contentType, value) => {
    const { send, seen } = await serveContent(content);
    await send('/x', typed(type, body));
    expect(seen[0]).toMatchObject({ contentType, body: value });
  });

  it('hands over a form as text where its schema is a string', async () => {
    const { send, seen } = await serveContent({ [FORM]: { schema: string } });
    await send('/x', typed(FORM, 'a=b+c'));
    expect(seen[0].body).toBe('a=b+c');
  });

  it.each([
    ['image/png', 'a', 415],
    ['application/json; charset=klingon', '{}', 415],
    ['application/json', Buffer.from([0x22, 0xff, 0x22]), 400],
    ['application/json', '', 400],
    ['text/plain', 'long', 400],
  ])('refuses %s with %j', async (type, body, status) => {
    expect((await (await serveContent(content)).send('/x', typed(type, body))).status).toBe(status);
  });

  it('reads JSON where the document says */* beside an object', async () => {
    const { send } = await serveContent({ '*/*': { schema: size } });
    expect((await send('/x', { json: { w: 'a' } })).errors).toEqual(['body /w: must be an integer']);
  });

  it('takes no bytes as no body where it is optional', async () => {
    const { send, seen } = await serveContent(content, {}, false);
    for (const request of [
      {},
      typed('application/json', ''),
      typed('image/png', '', { 'transfer-encoding': 'chunked' }),
    ])
      await send('/x', request);
    expect(seen.map(({ body }) => body)).toEqual([undefined, undefined, undefined]);
  });
});

describe('compression', () => {
  const content = { 'application/json': { schema: size } };
  it.each([
    ['gzip', gzipSync],
    ['deflate', deflateSync],
    ['br', brotliCompressSync],
  ])('undoes %s, and keeps the bytes for signatures', async (coding, pack) => {
    const { send, seen } = await serveContent(content);
    await send('/x', typed('application/json', pack('{ "w": 1 }'), { 'content-encoding': coding }));
    expect(seen[0].body).toEqual({ w: 1 });
    expect(Buffer.from(seen[0].context.rawBody).toString()).toBe('{ "w": 1 }');
    expect(
      (
        await send(
          '/x',
          typed('application/json', pack('{"w":1}').subarray(0, 5), { 'content-encoding': coding }),
        )
      ).status,
    ).toBe(400);
  });

  it('refuses a coding that it does not know', async () => {
    const { send } = await serveContent(content);
    expect((await send('/x', typed('application/json', '{}', { 'content-encoding': 'lzw' }))).status).toBe(
      415,
    );
  });
});

it.each([
  [{}, 'size[w]=1&sizes[0][w]=2&tags[]=a', { size: { w: 1 }, sizes: [{ w: 2 }], tags: ['a'] }],
  [{}, 'size={"w":1}&tags=[a]&extra=1', { size: { w: 1 }, tags: ['[a]'], extra: '1' }],
  [{ tags: { style: 'form', explode: false } }, 'tags=a%2Cb,c', { tags: ['a,b', 'c'] }],
  [{ size: { style: 'form', explode: true } }, 'w=1', { size: { w: 1 } }],
  [{ size: { style: 'deepObject' } }, 'size[w]=1', { size: { w: 1 } }],
  [{ tags: { contentType: 'application/json' } }, 'tags=["a"]', { tags: ['a'] }],
])('reads a form with the encoding %j from %s', async (encoding, body, value) => {
  const { send, seen } = await serveContent({
    [FORM]: { schema: object({ size, sizes: arrayOf(size), tags: arrayOf(string) }), encoding },
  });
  await send('/x', typed(FORM, body));
  expect(seen[0].body).toEqual(value);
});

describe('multipart', () => {
  const schema = object({
    n: integer,
    size,
    photo: { ...file, maxLength: 4 },
    pages: arrayOf({ contentMediaType: 'application/pdf' }),
  });
  const content = {
    'multipart/form-data': { schema, encoding: { photo: { contentType: 'image/png, image/jpeg' } } },
  };
  const png = (bytes, name = 'a.png') => new File([new Uint8Array(bytes)], name, { type: 'image/png' });

  it('hands over fields, JSON parts and files', async () => {
    const { send, seen } = await serveContent(content);
    const parts = [
      ['n', '1'],
      ['size', new Blob(['{"w":2}'], { type: 'application/json' })],
      ['photo', png([0, 255], '../../é.png')],
      ['pages', new File(['a'], 'a.pdf')],
      ['pages', new File([], 'b.pdf')],
    ];
    await send('/x', await multipart(parts));
    const { n, size, photo, pages } = seen[0].body;
    expect([n, size, photo.name, photo.type]).toEqual([1, { w: 2 }, 'é.png', 'image/png']);
    expect([...new Uint8Array(await photo.arrayBuffer())]).toEqual([0, 255]);
    expect(pages.map((page) => page.name)).toEqual(['a.pdf', 'b.pdf']);
  });

  it.each([
    [
      [['photo', new File(['a'], 'a.txt', { type: 'text/plain' })]],
      '/photo: must have the media type image/png or image/jpeg',
    ],
    [[['photo', png([1, 2, 3, 4, 5])]], '/photo: must have at most 4 bytes'],
    [
      [
        ['photo', png([1])],
        ['photo', png([2])],
      ],
      '/photo: must be a string',
    ],
    [[['size', '{"w":"2"}']], '/size/w: must be an integer'],
  ])('refuses a bad part: %#', async (parts, error) => {
    expect((await (await serveContent(content)).send('/x', await multipart(parts))).errors).toEqual([
      `body ${error}`,
    ]);
  });

  it("checks a part's headers", async () => {
    const encoding = { n: { headers: { 'X-Unit': { required: true, schema: string } } } };
    const { send } = await serveContent({ 'multipart/form-data': { schema, encoding } });
    expect((await send('/x', await multipart([['n', '1']]))).errors).toEqual([
      'body /n: has a header x-unit that is required',
    ]);
  });

  it('reads a preamble, padding, folded headers, an escaped name and an empty part', async () => {
    const { send, seen } = await serveContent(content);
    const page = (name, rest) =>
      `--B \r\ncontent-disposition: form-data;\r\n name=pages; ${name}\r\n\r\n${rest}`;
    const body = `Hello\r\n${page('filename="a\\"b;c"', '\r\n-B\r\n')}${page("filename*=UTF-8''%C3%A9", '')}--B--\r\nBye`;
    await send('/x', typed('multipart/form-data; boundary="B"', body));
    expect(seen[0].body.pages.map(({ name, size }) => [name, size])).toEqual([
      ['a"b;c', 4],
      ['é', 0],
    ]);
  });

  it('takes a file input that was left empty as absent', async () => {
    const { send, seen } = await serveContent(content);
    const body =
      '--B\r\nContent-Disposition: form-data; name="photo"; filename=""\r\nContent-Type: application/octet-stream\r\n\r\n\r\n--B--\r\n';
    await send('/x', typed('multipart/form-data; boundary=B', body));
    expect(seen[0].body).toEqual({});
  });

  it.each([
    ['multipart/form-data', '--B--'],
    ['multipart/form-data; boundary=B', '--B\r\nContent-Disposition: form-data; name="n"\r\n\r\n1'],
    ['multipart/form-data; boundary=B', '--B\r\nX: y\r\n\r\n1\r\n--B--'],
  ])('refuses broken framing: %#', async (type, body) => {
    expect((await (await serveContent(content)).send('/x', typed(type, body))).status).toBe(400);
  });

  it.each([
    [{ fileBytes: 1 }, 'fileBytes'],
    [{ parts: 1 }, 'parts'],
    [{ uploadBytes: 50 }, 'uploadBytes'],
  ])('names the limit %j', async (limits, name) => {
    const response = await (
      await serveContent(content, { limits })
    ).send(
      '/x',
      await multipart([
        ['n', '1'],
        ['photo', png([1, 2])],
      ]),
    );
    expect([response.status, response.body.detail]).toEqual([413, expect.stringContaining(name)]);
  });
});

describe('streams', () => {
  it('hands over binary before all of it has come', async () => {
    const chunks: string[] = [];
    const handler = async ({ body }) => {
      for await (const chunk of body) {
        if (chunks.push(Buffer.from(chunk).toString()) === 1) request.end('second');
      }
      return { status: 204 };
    };
    const { open } = await serveContent({ 'image/*': {} }, { handler });
    const request = open('/x', typed('image/png', undefined));
    request.write('first');
    await new Promise((resolve) => request.on('response', resolve));
    expect(chunks).toEqual(['first', 'second']);
  });

  it('checks JSON Lines item by item', async () => {
    const items: unknown[] = [];
    const handler = async ({ body }) => {
      for await (const item of body) items.push(item);
      return { status: 204 };
    };
    const { send } = await serveContent({ 'application/jsonl': { itemSchema: size } }, { handler });
    const response = await send('/x', typed('application/jsonl', '{"w":1}\r\n\n{"w":"2"}'));
    expect([items, response.errors]).toEqual([[{ w: 1 }], ['body /1/w: must be an integer']]);
  });
});
