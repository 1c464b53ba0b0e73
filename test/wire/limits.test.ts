import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import { expect, it, vi } from 'vitest';
import { arrayOf, documentWith, integer, object, ref, serve, serveSchema } from '../serve.js';

const asJson = (body, more = {}) => ({ body, headers: { 'content-type': 'application/json', ...more } });
const FORM = 'application/x-www-form-urlencoded';
const open = documentWith({
  parameters: [{ name: 'p', in: 'query', style: 'deepObject', schema: { type: 'object' } }],
  requestBody: { content: { 'application/json': {}, [FORM]: {} } },
});

it.each([
  ['bodyBytes', 413, '/x', asJson(`"${'a'.repeat(2 ** 20)}"`)],
  ['bodyBytes', 413, '/x', asJson(`"${'a'.repeat(2 ** 21)}"`, { 'transfer-encoding': 'chunked' })],
  ['bodyBytes', 413, '/x', asJson(gzipSync(Buffer.alloc(2 ** 26, ' ')), { 'content-encoding': 'gzip' })],
  ['depth', 400, '/x', asJson('['.repeat(200_000) + ']'.repeat(200_000))],
  ['depth', 400, `/x?p${'[a]'.repeat(65)}=1`, {}],
  ['parameters', 400, `/x?${'a&'.repeat(1001)}`, {}],
  ['parameters', 413, '/x', { body: 'a=1&'.repeat(1001), headers: { 'content-type': FORM } }],
])('names the limit %s in a %d (%#)', async (name, status, url, request) => {
  const response = await (
    await serve(open)
  ).send(url, { ...request, headers: { ...(request as any).headers, connection: 'keep-alive' } });
  expect([response.status, response.body.detail]).toEqual([
    status,
    expect.stringContaining(`the limit (${name}) is`),
  ]);
});

it('takes a value right at a limit, and refuses a limit that it does not have', async () => {
  const { send } = await serve(open, { limits: { bodyBytes: 4, depth: 2 } });
  expect((await send('/x', asJson('[[]]'))).status).toBe(204);
  expect((await send('/x', asJson('[[1]]'))).status).toBe(413);
  await expect(serve(open, { limits: { bodySize: 1 } })).rejects.toThrow('There is no limit named bodySize');
});

it('stops looking once it has enough errors', async () => {
  const counted = vi.fn(() => false);
  const { send } = await serveSchema(arrayOf(arrayOf(ref('Item'))), {
    schemas: { Item: { counted: true } },
    keywords: { counted },
    limits: { errors: 5 },
  });
  const response = await send('/x', { json: Array(300).fill(Array(300).fill(0)) });
  expect([response.errors.length, response.body.detail]).toEqual([
    5,
    'At least 5 values are invalid: the limit (errors) is 5',
  ]);
  expect(counted.mock.calls.length).toBeLessThan(20);
});

it.each([
  ['valid', 1, 204],
  ['invalid', 'a', 400],
])('visits each level of a %s recursive union a bounded number of times', async (_, leaf, status) => {
  const counted = vi.fn(() => true);
  const branch = (op) => object({ arg: ref('Term'), op: { const: op } }, { counted: true });
  const { send } = await serveSchema(ref('Term'), {
    schemas: { Term: { oneOf: [branch('a'), branch('b'), integer] } },
    keywords: { counted },
  });
  const term = Array(60)
    .fill(0)
    .reduce((arg) => ({ op: 'b', arg }), leaf);
  expect((await send('/x', { json: term })).status).toBe(status);
  expect(counted.mock.calls.length).toBeLessThan(300);
});

it('validates the deepest value that the limit can allow', async () => {
  const Node = { anyOf: [{ allOf: [object({ next: ref('Node'), n: { default: 1 } })] }, { type: 'null' }] };
  const { send } = await serveSchema(ref('Node'), { schemas: { Node }, limits: { depth: 256 } });
  expect((await send('/x', asJson(`${'{"next":'.repeat(256)}null${'}'.repeat(256)}`))).status).toBe(204);
});

it('checks uniqueItems on 60,000 objects', async () => {
  const items = Array.from({ length: 60_000 }, (_, n) => ({ n }));
  const { errors } = await (
    await serveSchema({ uniqueItems: true })
  ).send('/x', { json: [...items, { n: 30_000 }] });
  expect(errors).toEqual([expect.stringContaining('items 30000 and 60000')]);
});

it('keeps __proto__ and constructor as plain keys', async () => {
  const { send, seen } = await serve(open);
  const fields = 'p[__proto__][polluted]=1&p[constructor][prototype][polluted]=1';
  await send(`/x?${fields}`, { body: `${fields}&__proto__[polluted]=1`, headers: { 'content-type': FORM } });
  await send('/x', asJson('{"__proto__":{"polluted":1}}'));
  for (const value of [{}, seen[0].query.p, seen[0].body, seen[0].body.p, seen[1].body])
    expect(value.polluted).toBeUndefined();
  expect(Object.keys(seen[0].query.p)).toEqual(['__proto__', 'constructor']);
});

it('lets go of a request that is abandoned halfway', async () => {
  const { open: start, send, server, seen, logged } = await serve(open);
  const request = start('/x', asJson('', { 'content-length': 100 })).on('error', () => {});
  request.write('{"a":');
  await once(server, 'request');
  request.destroy();
  await vi.waitUntil(
    () => new Promise((resolve) => server.getConnections((_, count) => resolve(count === 0))),
    { timeout: 20_000 },
  );
  expect([seen, logged]).toEqual([[], []]);
  expect((await send('/x')).status).toBe(204);
});
