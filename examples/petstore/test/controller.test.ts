import { testRequest } from 'openapi-scaffold/testing';
import { expect, test } from 'vitest';
import { makeApi } from '../src/api.js';
import { PetsController } from '../src/controllers/pets.controller.js';

test('a controller can be called with no HTTP', async () => {
  const pets = await makeApi().resolve(PetsController);
  expect(await pets.getPet(testRequest({ path: { petId: 1 } }))).toMatchObject({ status: 200, body: { id: 1 } });
  // @ts-expect-error An id is a number.
  await expect(pets.getPet(testRequest({ path: { petId: 'one' } }))).rejects.toThrow('There is no pet');
  // @ts-expect-error A guarded operation has a caller.
  await expect(pets.deletePet(testRequest({ path: { petId: 404 } }))).rejects.toThrow('There is no pet');
});
