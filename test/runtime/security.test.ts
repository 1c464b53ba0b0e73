import { expect, it } from 'vitest';
import { loadSpec } from '../../src/entries/parse.js';
import { createApi, Forbidden } from '../../src/entries/index.js';
import { documentWith, json, serve } from '../serve.js';

const securitySchemes = {
  header: { type: 'apiKey', in: 'header', name: 'X-Key' },
  query: { type: 'apiKey', in: 'query', name: 'key' },
  cookie: { type: 'apiKey', in: 'cookie', name: 'key' },
  basic: { type: 'http', scheme: 'Basic' },
  bearer: { type: 'http', scheme: 'bearer' },
  oauth: { type: 'oauth2', flows: {} },
  oidc: { type: 'openIdConnect', openIdConnectUrl: 'https://example.com' },
};
const admit = (credential) => {
  if (credential === 'banned') throw new Forbidden();
  if (credential === 'crash') throw new Error('The database is down');
  return credential !== 'bad' && { credential, scopes: ['read'] };
};
const handlers = Object.fromEntries(Object.keys(securitySchemes).map((name) => [name, admit]));
const documentFor = (security) =>
  documentWith({ security, requestBody: json({}) }, { path: '/admin', components: { securitySchemes } });
const serveWith = (security) => serve(documentFor(security), { security: handlers });
const bearer = (token) => ({ authorization: `Bearer ${token}` });

it.each([
  ['header', '', { 'x-key': 'k' }, 'k'],
  ['query', '?key=a%2Bb', {}, 'a+b'],
  ['cookie', '', { cookie: 'a=1; key=k' }, 'k'],
  [
    'basic',
    '',
    { authorization: `basic ${Buffer.from('Åsa:a:b').toString('base64')}` },
    { username: 'Åsa', password: 'a:b' },
  ],
  ['bearer', '', { authorization: 'BEARER  t' }, 't'],
  ['oauth', '', bearer('t'), 't'],
  ['oidc', '', bearer('t'), 't'],
])('finds the credential of %s, and challenges without it', async (name, query, headers, credential) => {
  const { send, seen } = await serveWith([{ [name]: [] }]);
  await send(`/admin${query}`, { headers });
  expect(seen[0].context.principal.credential).toEqual(credential);
  const refused = await send('/admin', { headers: { authorization: 'Basic !' } });
  expect([refused.status, refused.headers['www-authenticate']]).toEqual([
    401,
    expect.stringMatching(/^(Basic|Bearer|ApiKey) /),
  ]);
});

it.each([
  [[{ header: [] }, { bearer: [] }], { 'x-key': 'bad', ...bearer('t') }, 204],
  [[{ header: [] }, { bearer: [] }], { 'x-key': 'banned', ...bearer('t') }, 204],
  [[{ header: [] }, { bearer: [] }], { 'x-key': 'banned', ...bearer('bad') }, 403],
  [[{ header: [], bearer: [] }], { 'x-key': 'k' }, 401],
  [[{ header: [], bearer: [] }], { 'x-key': 'k', ...bearer('bad') }, 401],
  [[{ oauth: ['read'] }], bearer('t'), 204],
  [[{ oauth: ['read', 'write'] }], bearer('t'), 403],
  [[{}, { bearer: [] }], {}, 204],
  [[{}, { bearer: [] }], bearer('crash'), 500],
  [[], {}, 204],
])('%j answers %j with %d', async (security, headers, status) => {
  expect((await (await serveWith(security)).send('/admin', { headers })).status).toBe(status);
});

it('knows the caller of an operation that is also open', async () => {
  const { send, seen } = await serveWith([{}, { header: [], bearer: [] }]);
  await send('/admin', { headers: { 'x-key': 'k', ...bearer('t') } });
  await send('/admin', { headers: { 'x-key': 'k', ...bearer('bad') } });
  expect(seen[0].context.principals).toMatchObject({
    header: { credential: 'k' },
    bearer: { credential: 't' },
  });
  expect([seen[1].context.principal, seen[1].context.principals]).toEqual([undefined, {}]);
});

it('refuses without waiting for the body', async () => {
  const request = (await serveWith([{ bearer: [] }])).open('/admin', {
    headers: { 'content-type': 'application/json' },
  });
  request.on('error', () => {}).write('{');
  expect(
    await new Promise((resolve) => request.on('response', ({ statusCode }) => resolve(statusCode))),
  ).toBe(401);
});

it('lets no spelling of the path past the guard', async () => {
  const { send, seen } = await serveWith([{ bearer: [] }]);
  const paths = [
    '/admin/',
    '/ADMIN',
    '//admin',
    '/%61dmin',
    '/./admin',
    '/a/../admin',
    '/admin;a',
    '/admin%2F',
    '/admin#a',
    '/admin%00',
    'http://example.com/admin',
  ];
  for (const path of paths) expect([401, 404], path).toContain((await send(path)).status);
  expect(seen).toEqual([]);
});

it('keeps an operation guarded by a scheme that the document forgot to define', async () => {
  const document = documentFor([{ forgotten: [] }]);
  await expect(serve(document)).rejects.toThrow('No security handler for "forgotten"');
  const { send } = await serve(document, {
    security: { forgotten: (_, { request }) => request.headers.key === 'k' },
  });
  expect([(await send('/admin')).status, (await send('/admin', { headers: { key: 'k' } })).status]).toEqual([
    401, 204,
  ]);
});

it('does not start without a handler for each scheme in use', async () => {
  const spec = await loadSpec(documentFor([{ bearer: [] }, { basic: [] }]));
  expect(() => createApi({ spec, security: { bearer: admit } })).toThrow(
    'No security handler for "basic" (needed by x)',
  );
});
