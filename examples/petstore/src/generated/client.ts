// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import { bindClient } from 'openapi-scaffold/client';
import type { CallOptions, ClientOptions, ClientRequest, ClientResponse } from 'openapi-scaffold/client';
import { spec } from './spec.js';
import type * as api from './types.js';

/** One method for each operation. */
export interface Client {
  /**
   * List the pets, oldest entry first
   *
   * `GET /pets`
   */
  listPets: (
    request?: ClientRequest<api.ListPetsRequest, { query: 'limit' | 'offset' }>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.ListPetsResponse>>;

  /**
   * Add a pet
   *
   * `POST /pets`
   */
  createPet: (
    request: ClientRequest<api.CreatePetRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.CreatePetResponse>>;

  /**
   * Find one pet
   *
   * `GET /pets/{petId}`
   */
  getPet: (
    request: ClientRequest<api.GetPetRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.GetPetResponse>>;

  /**
   * Replace a pet's details
   *
   * `PUT /pets/{petId}`
   */
  replacePet: (
    request: ClientRequest<api.ReplacePetRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.ReplacePetResponse>>;

  /**
   * Remove a pet and its photo
   *
   * `DELETE /pets/{petId}`
   */
  deletePet: (
    request: ClientRequest<api.DeletePetRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.DeletePetResponse>>;

  /**
   * Set a pet's photo
   *
   * `PUT /pets/{petId}/photo`
   */
  uploadPhoto: (
    request: ClientRequest<api.UploadPhotoRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.UploadPhotoResponse>>;

  /**
   * Download a pet's photo
   *
   * `GET /pets/{petId}/photo`
   */
  getPhoto: (
    request: ClientRequest<api.GetPhotoRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.GetPhotoResponse>>;

  /**
   * Reserve a pet
   *
   * `POST /orders`
   */
  placeOrder: (
    request: ClientRequest<api.PlaceOrderRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.PlaceOrderResponse>>;

  /**
   * Find one order
   *
   * `GET /orders/{orderId}`
   */
  getOrder: (
    request: ClientRequest<api.GetOrderRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.GetOrderResponse>>;

  /**
   * Cancel an order, which frees its pet
   *
   * `DELETE /orders/{orderId}`
   */
  cancelOrder: (
    request: ClientRequest<api.CancelOrderRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.CancelOrderResponse>>;
}

const routes = {
  listPets: 'GET /pets',
  createPet: 'POST /pets',
  getPet: 'GET /pets/{petId}',
  replacePet: 'PUT /pets/{petId}',
  deletePet: 'DELETE /pets/{petId}',
  uploadPhoto: 'PUT /pets/{petId}/photo',
  getPhoto: 'GET /pets/{petId}/photo',
  placeOrder: 'POST /orders',
  getOrder: 'GET /orders/{orderId}',
  cancelOrder: 'DELETE /orders/{orderId}',
};

/** A client of the server at `baseUrl`, or of an `api` in this process. */
export function createClient(options: ClientOptions): Client {
  return bindClient<Client>(spec, routes, options);
}
