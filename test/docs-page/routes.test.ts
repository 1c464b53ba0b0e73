import { expect, test } from 'vitest';
import { openViewer } from '../../src/docs-page/node-assets.js';
import { docs } from '../../src/docs-page/node-docs.js';
import { VIEWERS } from '../../src/docs-page/viewers.js';
import { Get } from '../../src/entries/index.js';
import { documentWith, serve } from '../serve.js';

const servers = [{ url: 'https://api.example.com/v1' }];
const flows = { clientCredentials: { tokenUrl: 'https://id.example.com/token', scopes: {} } };
const guarded = documentWith(
  {},
  {
    servers,
    security: [{ oauth: [] }],
    components: { securitySchemes: { oauth: { type: 'oauth2', flows } } },
  },
);

async function start(options = {}) {
  const hello = Get('/hello', () => ({ status: 204 }));
  const security = { oauth: (token) => token === 'good' };
  const { url, api } = await serve(guarded, { routes: [hello, ...docs(options)], security });
  return { api, get: (path, headers = {}) => fetch(new URL(path, url), { headers }) };
}

test.each(['/openapi.json', '/v1/openapi.json'])('%s is the served document, open to all', async (path) => {
  const { get, api } = await start();
  const document = await (await get(path)).json();
  expect(document).toEqual(api.document());
  expect(document.servers).toEqual(servers);
  expect(Object.keys(document.paths)).toEqual(['/x', '/hello']);
  const etag = (await get(path)).headers.get('etag');
  expect((await get(path, { 'if-none-match': `W/${etag}` })).status).toBe(304);
});

test.each([
  ['/docs', {}],
  ['/docs/', {}],
  ['/v1/docs?from=/a/', {}],
  ['/v1/docs/?a', {}],
  ['/v1/help/api', { path: '/help/api' }],
])('the page at %s finds its files, which may be cached for good', async (path, options) => {
  const { get } = await start(options);
  const page = await get(path);
  expect(page.headers.get('content-type')).toBe('text/html; charset=utf-8');
  expect(page.headers.get('cache-control')).toBe('no-cache');
  const links = [...(await page.text()).matchAll(/(?:src|href)="(\.[^"]+)"/g)];
  expect(links).toHaveLength(3);
  for (const [, link] of links) {
    const file = await get(new URL(link, page.url));
    expect(file.headers.get('cache-control')).toContain('immutable');
    expect(file.headers.get('content-type')).toMatch(
      link.includes('.css') ? /^text\/css/ : /^text\/javascript/,
    );
    expect((await file.text()).length).toBeGreaterThan(500);
  }
});

test.each(['package.json', '..%2Fpackage.json', 'constructor', 'redoc.standalone.js'])(
  '%s is not on the list of assets',
  async (name) => {
    expect((await (await start()).get(`/docs/assets/${name}`)).status).toBe(404);
  },
);

test('the page may reach only its own origin, token URLs and the origins that are allowed', async () => {
  const { get } = await start({ allowOrigins: ['https://sso.example.com'] });
  const policy = (await get('/docs')).headers.get('content-security-policy');
  expect(policy).toContain("default-src 'none'; script-src 'self';");
  expect(policy).toContain("connect-src 'self' https://id.example.com https://sso.example.com;");
});

test.each(['/docs', '/v1/openapi.json', '/docs/assets/openapi.json'])('security guards %s', async (path) => {
  const { get } = await start({ security: [{ oauth: [] }] });
  expect((await get(path)).status).toBe(401);
  expect((await get(path, { authorization: 'Bearer good' })).status).toBe(200);
});

test.each([
  [{ ui: 'rapidoc' }, 'swagger, redoc or elements'],
  [{ path: 'docs/' }, 'must look like /docs'],
  [{ allowOrigins: ['https://a.example; script-src *'] }, 'allowOrigins'],
])('%j stops the start', (options: any, message) => {
  expect(() => docs(options)).toThrow(message);
});

test('a viewer that is not installed is named at the start', () => {
  expect(() => openViewer({ ...VIEWERS.redoc, package: 'not-installed' })).toThrow('npm install redoc@2');
});
