import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';

const JSON_TYPE = { 'content-type': 'application/json' };
const BYTES_TYPE = { 'content-type': 'application/octet-stream' };
const everyByte = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
const manyBytes = Buffer.alloc(300_000, everyByte);
const rex = JSON.stringify({ name: 'Rex' });
const padded = (size) => JSON.stringify({ name: 'x'.repeat(size) });

const get = (url, headers = {}) => ({ method: 'GET', url, headers });
const post = (url, body, headers = {}) => ({
  method: 'POST',
  url,
  body,
  headers: { ...JSON_TYPE, ...headers },
});
const put = (body, headers = {}) => ({
  method: 'PUT',
  url: '/bytes',
  body,
  headers: { ...BYTES_TYPE, ...headers },
});
const chunked = { 'transfer-encoding': 'chunked' };
const packed = (coding, body) => post('/pets', body, { 'content-encoding': coding });
const seen = (json) => ({ status: 200, json });
const bad = (place, pointer, message) => ({
  status: 400,
  json: { errors: [{ in: place, pointer, message }] },
});
const internal = { status: 500, text: '{"title":"Internal Server Error","status":500}' };

const multipart = Buffer.concat([
  Buffer.from('--b\r\nContent-Disposition: form-data; name="count"\r\n\r\n2\r\n'),
  Buffer.from('--b\r\nContent-Disposition: form-data; name="file"; filename="é.bin"\r\n\r\n'),
  everyByte,
  Buffer.from('\r\n--b--\r\n'),
]);

/** A name, a request under the base path, its answer, and what a host must be able to do to give that answer. */
export const REQUESTS: [string, any, any, string?][] = [
  [
    'typed parameters',
    get('/values/a?limit=5', { 'x-ids': '1, 2' }),
    seen({ text: 'a', limit: 5, 'x-ids': [1, 2] }),
  ],
  ['an encoded path', get('/values/a%20%C5%BE+%2541%23'), seen({ text: 'a ž+%41#' })],
  ['an encoded slash', get('/values/a%2Fb%3Fc'), seen({ text: 'a/b?c' }), 'raw path'],
  ['an encoded query', get('/values/a?q=%26%3D%2B%2541%20%F0%9F%90%88%23'), seen({ q: '&=+%41 🐈#' })],
  ['a plus in the query', get('/values/a?q=b+c'), seen({ q: 'b c' })],
  ['an empty query value', get('/values/a?q='), seen({ q: '' })],
  [
    'repeated query values',
    get('/values/a?tag=b&tag=c%2Cd&tag=b'),
    seen({ tag: ['b', 'c,d', 'b'] }),
    'repeats',
  ],
  ['a list with commas', get('/values/a?csv=b,c'), seen({ csv: ['b', 'c'] })],
  ['an encoded comma in a list', get('/values/a?csv=b%2Cc,d'), seen({ csv: ['b,c', 'd'] }), 'raw query'],
  [
    'a deep object',
    get('/values/a?where%5Bname%5D=b&where%5Bage%5D=3'),
    seen({ where: { name: 'b', age: 3 } }),
  ],
  ['a repeated header', get('/values/a', { 'x-ids': ['1', '2'] }), seen({ 'x-ids': [1, 2] }), 'repeats'],
  ['cookies', get('/values/a', { cookie: 'theme=a%20b; visits=3' }), seen({ theme: 'a b', visits: 3 })],
  ['a bad parameter', get('/values/a?limit=101'), bad('query', '/limit', 'must be at most 100')],
  [
    'a parameter given twice',
    get('/values/a?limit=1&limit=2'),
    bad('query', '/limit', 'must be given only once'),
    'repeats',
  ],

  ['JSON', post('/pets', '{"name":"Ž🐈"}'), seen({ name: 'Ž🐈', age: 1 })],
  ['chunked JSON', post('/pets', rex, chunked), seen({ name: 'Rex' })],
  ['a bad body', post('/pets', '{}'), bad('body', '/name', 'is required')],
  ['no body', post('/pets', ''), bad('body', '', 'is required')],
  ['malformed JSON', post('/pets', '{"name":'), { status: 400 }],
  ['another media type', post('/pets', 'Rex', { 'content-type': 'text/csv' }), { status: 415 }],
  [
    'a form',
    post('/pets', 'name=R+%26&tags=a&tags=b', { 'content-type': 'application/x-www-form-urlencoded' }),
    seen({ name: 'R &', tags: ['a', 'b'] }),
  ],
  [
    'multipart',
    post('/upload', multipart, { 'content-type': 'multipart/form-data; boundary=b' }),
    seen({ count: 2, name: 'é.bin', bytes: [...everyByte] }),
  ],
  [
    'bytes both ways',
    put(manyBytes),
    { status: 200, base64: manyBytes.toString('base64'), headers: BYTES_TYPE },
  ],
  ['gzip', packed('gzip', gzipSync(rex)), seen({ name: 'Rex' })],
  ['deflate', packed('deflate', deflateSync(rex)), seen({ name: 'Rex' })],
  ['brotli', packed('br', brotliCompressSync(rex)), seen({ name: 'Rex' })],
  ['broken gzip', packed('gzip', gzipSync(rex).subarray(0, 15)), { status: 400 }],
  ['an unknown coding', packed('rot13', rex), { status: 415 }],

  ['a body past the limit', post('/pets', padded(500_000)), { status: 413 }],
  ['a chunked body past the limit', post('/pets', padded(500_000), chunked), { status: 413 }],
  ['an upload past the limit', put(Buffer.alloc(500_000), chunked), { status: 413 }],
  ['gzip that grows past the limit', packed('gzip', gzipSync(padded(2_000_000))), { status: 413 }],

  ['a token', post('/private', '1', { authorization: 'Bearer good' }), seen({ user: 'ada' })],
  ['a key in a cookie', post('/private', '1', { cookie: 'a=b; session=good' }), seen({ user: 'bob' })],
  [
    'a wrong token, with a body that is never read',
    post('/private', padded(500_000), { authorization: 'Bearer bad' }),
    { status: 401 },
  ],

  ['text', get('/answers/text'), { status: 200, text: 'žluťoučký 🐈' }],
  ['one cookie to set', get('/answers/cookie'), { cookies: ['one=1; Path=/; Secure; Partitioned'] }],
  [
    'several cookies to set',
    get('/answers/cookies'),
    {
      cookies: [
        'old=; Max-Age=0; Path=/',
        'session=a%20b%3Bc; Path=/; Expires=Mon, 02 Jan 2040 00:00:00 GMT; HttpOnly; SameSite=Lax',
        'theme=dark; Path=/',
      ],
    },
  ],
  [
    'an answer that is compressed already',
    get('/answers/packed', { 'accept-encoding': 'gzip' }),
    { status: 200, text: 'packed' },
    'framing',
  ],
  ['a redirect', get('/answers/moved'), { status: 303, text: '', headers: { location: '/v1/pets' } }],
  ['304', get('/answers/unchanged'), { status: 304, text: '', headers: { etag: '"1"' } }],
  ['204', { method: 'DELETE', url: '/pets' }, { status: 204, text: '' }],
  [
    'HEAD',
    { method: 'HEAD', url: '/answers/text' },
    { status: 200, text: '', headers: { 'content-length': '18' } },
    'framing',
  ],
  ['HEAD of a stream', { method: 'HEAD', url: '/events' }, { status: 200, text: '' }],
  ['a stream', get('/events'), { status: 200, text: 'data: one\n\ndata: two\n\n' }],
  ['an unknown path', get('/nowhere'), { status: 404, json: { title: 'Not Found' } }, 'own 404'],
  ['405', { method: 'PATCH', url: '/pets' }, { status: 405, headers: { allow: 'DELETE, POST' } }],
  ['OPTIONS', { method: 'OPTIONS', url: '/pets' }, { status: 405, headers: { allow: 'DELETE, POST' } }],
  ['406', get('/values/a', { accept: 'image/png' }), { status: 406 }],
  ['a thrown refusal', get('/answers/conflict'), { status: 409, json: { detail: 'Taken' } }],
  ['a crash', get('/answers/crash'), internal],
  ['an answer that breaks the contract', get('/answers/invalid'), internal],
];
