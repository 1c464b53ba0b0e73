// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import { Controller, Delete, Get, Post, Put, type Awaitable } from 'openapi-scaffold';
import type {
  ListPetsRequest,
  ListPetsResponse,
  CreatePetRequest,
  CreatePetResponse,
  GetPetRequest,
  GetPetResponse,
  ReplacePetRequest,
  ReplacePetResponse,
  DeletePetRequest,
  DeletePetResponse,
} from '../types.js';

/** The animals in the shop */
@Controller({
  listPets: Get('/pets'),
  createPet: Post('/pets'),
  getPet: Get('/pets/{petId}'),
  replacePet: Put('/pets/{petId}'),
  deletePet: Delete('/pets/{petId}'),
})
export abstract class PetsControllerBase {
  /**
   * List the pets, oldest entry first
   *
   * `GET /pets`
   */
  abstract listPets(request: ListPetsRequest): Awaitable<ListPetsResponse>;

  /**
   * Add a pet
   *
   * `POST /pets`
   */
  abstract createPet(request: CreatePetRequest): Awaitable<CreatePetResponse>;

  /**
   * Find one pet
   *
   * `GET /pets/{petId}`
   */
  abstract getPet(request: GetPetRequest): Awaitable<GetPetResponse>;

  /**
   * Replace a pet's details
   *
   * `PUT /pets/{petId}`
   */
  abstract replacePet(request: ReplacePetRequest): Awaitable<ReplacePetResponse>;

  /**
   * Remove a pet and its photo
   *
   * `DELETE /pets/{petId}`
   */
  abstract deletePet(request: DeletePetRequest): Awaitable<DeletePetResponse>;
}
