import express from 'express';
import express4 from 'express4';
import { expect, it } from 'vitest';
import { toExpress } from '../../src/entries/express.js';
import { createApi, Get } from '../../src/entries/index.js';
import { toLambda } from '../../src/entries/lambda.js';
import { listen } from '../serve.js';

const apiOf = (basePath) =>
  createApi({
    basePath,
    routes: [Get('/admin/users', () => ({ status: 204 })), Get('/open', () => ({ status: 204 }))],
  });

const SPELLINGS = [
  '/v1/admin/users',
  '/v1/v1/admin/users',
  '/V1/v1/admin/users',
  '/admin/users',
  '/v1//admin/users',
  '//v1/admin/users',
  '/v1/%61dmin/users',
  '/%761/admin/users',
  '/v1/admin%2Fusers',
  '/v1/./admin/users',
  '/v1/open/../admin/users',
  '/v1/ADMIN/users',
  '/v1/admin/users/',
  '/v1/admin;a/users',
  '/v1\\admin/users',
  'http://localhost/v1/admin/users',
  'http://localhost/v1/v1/admin/users',
];

it.each(
  [express, express4].flatMap((make, index) =>
    [
      ['/v1', '/v1'],
      ['/v1', '/'],
      ['', '/v1'],
    ].map(([basePath, mount]) => [5 - index, basePath, mount, make]),
  ),
)(
  'has no URL round a guard in front on Express %i, with the base path "%s" mounted at %s',
  async (_version, basePath, mount, make: any) => {
    const app = make().use('/v1/admin', (_request, response) => response.sendStatus(403));
    const { send } = await listen(app.use(mount, toExpress(apiOf(basePath))));
    const served = [];
    for (const url of [...SPELLINGS, '/v1/open'])
      if ((await send(url, { method: 'GET' })).status === 204) served.push(url);
    expect(served).toEqual(['/v1/open']);
  },
);

it('has one URL behind a load balancer that routes by a prefix', async () => {
  const handler = toLambda(apiOf(''), { prefix: '/v1' });
  const served = [];
  for (const path of SPELLINGS)
    if ((await handler({ httpMethod: 'GET', path, requestContext: { elb: {} } })).statusCode === 204)
      served.push(path);
  expect(served.filter((path) => !path.includes('/v1/admin/') || path.includes('/v1/v1'))).toEqual([]);
  expect(served).toContain('/v1/admin/users');
});
