import { describe, expect, it } from 'vitest';
import { serve, string } from '../serve.js';

const routes = [
  'GET /',
  'GET /users/{id}',
  'DELETE /users/{id}',
  'GET /users/me',
  'GET /users/me/a',
  'GET /users/{id}/b',
  'GET /files/{name}',
  'GET /files/{name}.{ext}',
  'GET /files/{name}.json',
  'GET /posts/{id}{ext}',
  'POST /jobs/{id}:cancel',
  'GET /café',
  'GET /list/',
  'GET /files/{name}#meta',
  'PUT /files/{name}#lock',
  'QUERY /search',
  'PURGE /search',
];

function documentOf(list) {
  const paths = {};
  for (const route of list) {
    const [method, path] = route.split(' ');
    const parameters = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
      name,
      in: 'path',
      required: true,
      schema: string,
    }));
    const operation = { parameters, responses: { 204: { description: '' } } };
    paths[path] = {
      ...paths[path],
      ...(method === 'PURGE'
        ? { additionalOperations: { PURGE: operation } }
        : { [method.toLowerCase()]: operation }),
    };
  }
  return {
    openapi: '3.2.0',
    info: { title: 'Routes', version: '1' },
    servers: [{ url: 'https://example.com/v1/' }],
    paths,
  };
}

describe.each([
  ['in order', routes],
  ['reversed', routes.toReversed()],
])('routes %s', (_, list) => {
  it.each([
    ['GET', '', 'GET /', {}],
    ['GET', '/users/me', 'GET /users/me', {}],
    ['GET', '/users/me/', 'GET /users/me', {}],
    ['GET', '/users/me/b', 'GET /users/{id}/b', { id: 'me' }],
    ['DELETE', '/users/me', 'DELETE /users/{id}', { id: 'me' }],
    ['GET', '/users/a%2Fb%2525', 'GET /users/{id}', { id: 'a/b%25' }],
    ['GET', '/files/a.tar.gz', 'GET /files/{name}.{ext}', { name: 'a.tar', ext: 'gz' }],
    ['GET', '/files/a.json', 'GET /files/{name}.json', { name: 'a' }],
    ['GET', '/posts/1.2.json', 'GET /posts/{id}{ext}', { id: '1.2', ext: '.json' }],
    ['GET', '/posts/12', 'GET /posts/{id}{ext}', { id: '1', ext: '2' }],
    ['GET', '/files/.rc', 'GET /files/{name}', { name: '.rc' }],
    ['GET', '/files/a%2Eb', 'GET /files/{name}', { name: 'a.b' }],
    ['GET', '/files/a%23meta', 'GET /files/{name}#meta', { name: 'a' }],
    ['PUT', '/files/a', 'PUT /files/{name}#lock', { name: 'a' }],
    ['POST', '/jobs/a:b:cancel', 'POST /jobs/{id}:cancel', { id: 'a:b' }],
    ['GET', '/caf%c3%a9', 'GET /café', {}],
    ['GET', '/list', 'GET /list/', {}],
    ['PURGE', '/search', 'PURGE /search', {}],
  ])('%s %s reaches %s', async (method, url, id, path) => {
    const { send, seen } = await serve(documentOf(list));
    await send(`/v1${url}`, { method });
    expect([seen[0].context.operation.id, seen[0].path]).toEqual([id, path]);
  });
});

it('answers 405 with every method that the path takes, and 404 elsewhere', async () => {
  const { send } = await serve(documentOf(routes), { basePath: 'api/' });
  const response = await send('/api/users/me', { method: 'PATCH' });
  expect([response.status, response.headers.allow]).toEqual([405, 'DELETE, GET, HEAD']);
  for (const url of ['/v1/users/me', '/api/users//b', '/apiusers/me', '*'])
    expect((await send(url, { method: 'OPTIONS' })).status, url).toBe(404);
});
