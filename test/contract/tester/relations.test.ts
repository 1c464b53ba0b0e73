import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { arrayOf, integer, object, string } from '../../serve.js';
import { empty, giving, inPath, taking, testing } from './stand-in.js';

const all = (properties) => object(properties, { required: Object.keys(properties) });
const sku = { ...string, pattern: '^[A-Z]{3}-[0-9]{4}$', example: 'OLD-1000' };
const key = { ...string, pattern: '^[a-z]{5,8}$' };
const post = (properties) => ({
  post: { ...taking(all(properties)), ...giving(all({ id: integer, ...properties }), 201) },
});
const item = (name, schema) => ({ parameters: inPath(name, schema), get: giving(object({})), delete: empty });

/** Rows by id or key. `refuses` sees each POST first. */
function shop(refuses = (_request, _rows) => undefined) {
  const rows = new Set<any>();
  let next = 100;
  const answer = (request) => {
    const { method, noun, id, below, sent } = request;
    const row = [...rows].find((one) => one.noun === noun && String(one.key ?? one.id) === id);
    if (id && !row) return [404];
    if (method === 'DELETE') return (rows.delete(row), [204]);
    if (method === 'GET') return [200, {}, { etag: `"${row.id}"` }];
    const own = refuses({ ...request, row }, [...rows]);
    if (own) return own;
    rows.add({ ...sent, noun: below ?? noun, id: ++next });
    return [201, { ...sent, id: next }];
  };
  return Object.assign(answer, { rows });
}
const valid = { skipChecks: ['method', 'invalid-request'] };

it.each([
  ['projectId', integer, 'id'],
  ['targetProjectKey', key, 'key'],
  ['sku', sku, 'sku'],
])('fills %s from a resource of its own, whose route has a key', async (name, schema, field) => {
  const named = [];
  const server = shop(({ noun, sent }, rows) => {
    if (noun !== 'orders') return rows.some((one) => one.sku === sent.sku) && [409];
    named.push(...sent.lines.map((line) => rows.some((one) => one[field] === line[name])));
  });
  const lines = arrayOf(all({ [name]: schema }), { minItems: 1, maxItems: 2 });
  const paths = {
    '/orders': post({ lines }),
    '/projects': post({ key, sku }),
    '/projects/{key}': item('key', key),
  };
  const { outcomes } = await testing(paths, server, { ...valid, operations: ['POST /orders'] });
  expect(outcomes).toEqual(['passed']);
  expect(new Set(named)).toEqual(new Set([true]));
});

it("never orders an example's sku where it cannot make one", async () => {
  const ordered = [];
  const server = shop(({ sent }) => void ordered.push(...sent.lines.map((line) => line.sku)));
  await testing({ '/orders': post({ lines: arrayOf(all({ sku }), { minItems: 1 }) }) }, server, valid);
  expect(ordered).not.toContain('OLD-1000');
});

it('reaches an item whose path leaves out its parent, and follows a rename by an action', async () => {
  const server = shop(({ below, row, sent }) => below === 'rename' && ((row.key = sent.newKey), [204]));
  const parameters = inPath('key', key);
  const paths = {
    '/projects': post({ key }),
    '/projects/{key}': item('key', key),
    '/projects/{key}/rename': { parameters, post: { ...taking(all({ newKey: key })), ...empty } },
    '/projects/{key}/tasks': { parameters, ...post({}) },
    '/tasks/{id}': item('id', integer),
    '/sessions/current': { delete: empty },
  };
  const answer = (request) => (request.noun === 'sessions' ? [204] : server(request));
  const { outcomes, leftovers } = await testing(paths, answer, valid);
  expect([new Set(outcomes), leftovers, server.rows.size]).toEqual([new Set(['passed']), [], 0]);
});

it("repeats a conditional request with the new resource's own tag", async () => {
  const server = shop(
    ({ method, headers, row }) => method === 'PUT' && [headers['if-match'] === `"${row.id}"` ? 500 : 412],
  );
  const parameters = [{ name: 'If-Match', in: 'header', required: true, schema: string }];
  const paths = {
    '/notes': post({}),
    '/notes/{id}': { ...item('id', integer), put: { parameters, ...empty } },
  };
  const [{ curl }] = (await testing(paths, server, { operations: ['PUT /notes/{id}'] })).failures;
  expect((await promisify(exec)(curl)).stdout).toContain('HTTP/1.1 500');
});

it('tries a request with no credentials even when nothing more can be set up', async () => {
  let made = 0;
  const server = shop(({ noun }) => noun === 'projects' && ++made > 1 && [409]);
  const paths = {
    '/orders': post({ projectId: integer }),
    '/projects': post({}),
    '/projects/{id}': item('id', integer),
  };
  const document = {
    security: [{ bearer: [] }],
    components: { securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } } },
  };
  const { failures } = await testing(paths, server, { ...valid, document, operations: ['POST /orders'] });
  expect(failures).toMatchObject([{ check: 'credentials', got: '201' }]);
});

it('lists what it left on a disposable server too', async () => {
  const { leftovers } = await testing({ '/notes': post({}) }, shop(), { ...valid, disposable: true });
  expect(leftovers).toMatchObject([{ createdBy: 'POST /notes' }]);
});
