import { expect, it } from 'vitest';
import { aroundHandler, Get, Post } from '../../src/entries/index.js';
import { rateLimit, requestId } from '../../src/entries/middleware.js';
import { object, serveApi, string } from '../serve.js';

const done = () => ({ status: 204 });
const deny = () => ({ status: 403 });
const guarded = {
  securitySchemes: { basic: { type: 'http', scheme: 'basic' } },
  defaultSecurity: [{ basic: [] }],
  security: { basic: ({ username }) => username },
};
const tenant = aroundHandler(({ headers }, next) => (headers['x-tenant'] === 'other' ? deny() : next()));
const declared = Get('/a', { headers: object({ 'X-Tenant': string }), responses: { 204: null } }, done);
const conditional = (schema) => ({ routes: [Get('/a', done), Post('/b', { body: schema }, done)] });

it.each([
  [{ ...guarded, middleware: [() => ({ status: 200, body: 'cached' })] }, 'before security had run'],
  [{ ...guarded, middleware: [deny] }, undefined],
  [{ middleware: [() => ({ status: 200, body: 'cached' })] }, undefined],
  [{ ...guarded, password: '' }, 'an empty password'],
  [
    { middleware: [{ handle: deny, when: ({ operation }) => operation?.id === 'GET /b' }] },
    'no operation has',
  ],
  [{ middleware: [{ handle: deny, when: ({ operation }) => operation?.id === 'GET /a' }] }, undefined],
  [
    { middleware: [aroundHandler(({ context }, next) => (context.operation.id === 'a' ? deny() : next()))] },
    '"a"',
  ],
  [
    { middleware: [tenant], routes: [Get('/a', { headers: object({ 'X-Org': string }) }, done)] },
    'always undefined',
  ],
  [{ middleware: [tenant] }, undefined],
  [{ middleware: [tenant], routes: [declared] }, undefined],
  [
    { middleware: [aroundHandler(async (_, next) => void ((await next()).headers?.['x-a'] ?? 1))] },
    undefined,
  ],
  [{ routes: [Get('/a', (_, respond) => (respond(deny()), respond(done())))] }, 'went on after'],
  [{ routes: [Get('/a', (_, respond) => (respond(deny()), done()))] }, 'went on after'],
  [{ routes: [Get('/a', (_, respond) => respond(done()))] }, undefined],
  [{ middleware: [rateLimit({ limit: 9, key: ({ request }) => request.url })] }, 'any query'],
  [{ middleware: [rateLimit({ limit: 9, key: ({ request }) => request.url.split('?')[0] })] }, undefined],
  [{ middleware: [requestId(), rateLimit({ limit: 9, key: (one) => one.requestId })] }, "request's id"],
  [conditional({ if: { required: ['a'], then: { required: ['b'] } } }), 'checks nothing'],
  [conditional({ if: { required: ['a'] }, then: { required: ['b'] } }), undefined],
])(
  'tells of a guard that comes too late or never holds: %#',
  async ({ password = 'a', ...options }, text) => {
    const { get, logged } = await serveApi({ routes: [Get('/a', done)], ...options });
    await get('/a', { headers: { authorization: `Basic ${btoa(`a:${password}`)}` } });
    const messages = logged.map(({ message }) => message);
    if (text) expect(messages).toContainEqual(expect.stringContaining(text));
    else expect(messages).toEqual([]);
  },
);
