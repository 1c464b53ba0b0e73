import { NotFound } from 'openapi-scaffold';
import type { Pet } from './generated/index.js';

/** The shop's data, in memory: a restart brings back these two pets and nothing else. */
export const store = {
  pets: new Map<number, Pet>([
    [1, { id: 1, name: 'Biscuit', species: 'dog', status: 'available', tags: ['friendly'] }],
    [2, { id: 2, name: 'Pepper', species: 'cat', status: 'available' }],
  ]),
  lastPetId: 2,
  /** By the id of the pet. */
  photos: new Map<number, Uint8Array>(),
  orders: new Map<string, { id: string; petId: number; email: string; placedAt: string }>(),
};

/** The pet with an id. Throws a 404, which `src/errors.ts` shapes. */
export function petWith(id: number): Pet {
  const pet = store.pets.get(id);
  if (!pet) throw new NotFound(`There is no pet ${id}`);
  return pet;
}
