import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { app } from '../src/app.js';
import type { Order, Pet, PetPage } from '../src/generated/index.js';
import { staffToken } from '../src/security.js';

const server = createServer(app);

beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => void server.close());

async function call<Body>(method: string, path: string, body?: object, token = staffToken) {
  const isForm = body instanceof FormData;
  const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}/v1${path}`, {
    method,
    headers: {
      authorization: `Bearer ${token}`,
      ...(body && !isForm && { 'content-type': 'application/json' }),
    },
    body: isForm ? body : JSON.stringify(body),
  });
  const isJson = response.headers.get('content-type')?.includes('json');
  return { status: response.status, body: (await (isJson ? response.json() : response.text())) as Body };
}

const addPet = async (more = {}) =>
  (await call<Pet>('POST', '/pets', { name: 'Clover', species: 'rabbit', ...more })).body;

test('a pet can be added, read, replaced and removed', async () => {
  const pet = await addPet();
  const path = `/pets/${pet.id}`;
  expect(await call('GET', path)).toEqual({
    status: 200,
    body: { id: pet.id, name: 'Clover', species: 'rabbit', status: 'available' },
  });
  expect(await call('PUT', path, { ...pet, name: 'Hazel' })).toEqual({
    status: 200,
    body: { ...pet, name: 'Hazel' },
  });
  expect((await call('DELETE', path)).status).toBe(204);
  expect(await call('GET', path)).toEqual({
    status: 404,
    body: expect.objectContaining({ message: `There is no pet ${pet.id}` }),
  });
});

test('a client cannot choose an id', async () => {
  expect((await addPet({ id: 1 })).id).toBeGreaterThan(2);
});

test('pets come twenty to a page, unless the client asks otherwise', async () => {
  for (let count = 0; count < 21; count++) await addPet({ name: `Fish ${count}`, status: 'sold' });
  const first = await call<PetPage>('GET', '/pets?status=sold');
  expect([first.body.items.length, first.body.total]).toEqual([20, 21]);
  const last = await call<PetPage>('GET', '/pets?status=sold&offset=19&limit=1');
  expect(last.body.items.map((pet) => pet.name)).toEqual(['Fish 19']);
});

test("a refusal names each bad value, in the document's Error shape", async () => {
  const { status, body } = await call('POST', '/pets', { species: 'dragon', tags: [''] });
  const errors = ['body/name', 'body/species', 'body/tags/0'].map((field) =>
    expect.objectContaining({ field }),
  );
  expect(status).toBe(400);
  expect(body).toEqual({
    status: 400,
    message: '3 values are invalid',
    errors: expect.arrayContaining(errors),
  });
});

test('only the staff may change the stock', async () => {
  expect((await call('DELETE', '/pets/1', undefined, 'a-guess')).status).toBe(401);
  expect((await call('GET', '/pets/1', undefined, 'a-guess')).status).toBe(200);
});

test('a photo comes back as it was uploaded', async () => {
  const path = `/pets/${(await addPet()).id}/photo`;
  expect((await call('GET', path)).status).toBe(404);
  const form = new FormData();
  form.set('file', new File(['pixels'], 'clover.png', { type: 'image/png' }));
  expect(await call('PUT', path, form)).toEqual({ status: 200, body: { bytes: 6 } });
  expect(await call('GET', path)).toEqual({ status: 200, body: 'pixels' });
});

test('an order reserves its pet until it is cancelled, and keeps the email to itself', async () => {
  const wish = { petId: (await addPet()).id, email: 'buyer@example.com' };
  const { body: order } = await call<Order>('POST', '/orders', wish);
  expect((await call('GET', `/orders/${order.id}`)).body).toEqual({
    id: order.id,
    petId: wish.petId,
    placedAt: order.placedAt,
  });
  expect((await call('POST', '/orders', wish)).status).toBe(409);
  expect((await call('DELETE', `/orders/${order.id}`)).status).toBe(204);
  expect((await call('POST', '/orders', wish)).status).toBe(201);
});
