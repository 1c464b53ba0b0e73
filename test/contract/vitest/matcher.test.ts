import { expect, it } from 'vitest';
import { useContract } from '../../../src/entries/vitest.js';
import { loadSpec } from '../../../src/entries/parse.js';
import { listen } from '../tester/listen.js';
import { shopDocument } from '../tester/shop-document.js';
import { shopServer } from '../tester/shop-server.js';

useContract(await loadSpec(shopDocument));

const headers = { 'content-type': 'application/json' };

it('finds the operation of a fetch Response, and leaves the body to read', async () => {
  const url = await listen(shopServer());
  // Only the POST documents a 401, and only the GET a 200.
  const [listed, refused] = await Promise.all([
    fetch(`${url}/books`),
    fetch(`${url}/books`, { method: 'post' }),
  ]);
  await expect(listed).toSatisfyContract();
  await expect(refused).toSatisfyContract();
  expect(await listed.json()).toEqual([]);
});

it('says what does not fit', async () => {
  const response = await fetch(`${await listen(shopServer('missing header'))}/books`);
  await expect(expect(response).toSatisfyContract()).rejects.toThrow(/listBooks.*X-Total is required/s);
});

it('takes a response in the shape of supertest', async () => {
  const response = {
    status: 404,
    headers,
    text: '{"message":"No"}',
    req: { method: 'GET', path: '/v1/books/1?a' },
  };
  await expect(response).toSatisfyContract();
  await expect({ ...response, text: '{}' }).not.toSatisfyContract();
  await expect({ ...response, status: 418 }).not.toSatisfyContract();
});

it('takes a result of the typed client, with the name of its operation', async () => {
  const result = { status: 200, headers: { 'x-total': 0 }, contentType: 'application/json', body: [] };
  await expect(result).toSatisfyContract('listBooks');
  await expect({ ...result, body: [{}] }).not.toSatisfyContract('GET /books');
});

it.each([
  [new Response('{}', { headers }), 'Name the operation'],
  [Promise.resolve(), 'await it'],
  [{ status: 200, headers, text: '', req: { method: 'GET', path: '/nope' } }, 'no operation for GET /nope'],
])('throws, even under not, for what it cannot judge (%#)', async (received, message) => {
  await expect(expect(received).not.toSatisfyContract()).rejects.toThrow(message);
});
