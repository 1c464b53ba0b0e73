import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { api } from '../src/api.js';
import { app } from '../src/app.js';

const { paths = {}, security = [] } = api.spec.document;
// A path with a label (`/files#copy`) shares its route with another, so it is left out.
const routes = Object.entries(paths).filter(([path]) => /^\/[^#?]*$/.test(path));
const server = createServer(app);

beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => void server.close());

async function send(method: string, path: string): Promise<Response> {
  const { port } = server.address() as AddressInfo;
  const url = `http://127.0.0.1:${port}${api.basePath}${path.replace(/\{[^}]*\}/g, '1')}`;
  const response = await fetch(url, { method });
  await response.arrayBuffer();
  return response;
}

// None of these requests reaches a controller, so the tests hold whatever the controllers do.
for (const [path, item] of routes) {
  const methods = (['get', 'post', 'put', 'patch', 'delete'] as const).filter((method) => item[method]);
  if (Object.keys(item).every((key) => /^(x-|summary|description|servers|parameters)/.test(key))) continue;

  test(`${path} is served, and refuses a method that the document does not have`, async () => {
    const response = await send('UNSUBSCRIBE', path);
    expect(response.status).toBe(405);
    expect(response.headers.get('allow')?.split(/, */)).toEqual(
      expect.arrayContaining(methods.map((method) => method.toUpperCase())),
    );
  });

  for (const method of methods) {
    const ways = item[method]?.security ?? security;
    if (ways.length === 0 || ways.some((way) => Object.keys(way).length === 0)) continue;

    test(`${method.toUpperCase()} ${path} refuses a caller with no credentials`, async () => {
      expect((await send(method.toUpperCase(), path)).status).toBe(401);
    });
  }
}
