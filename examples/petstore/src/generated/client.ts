// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import { bindShapedClient } from 'openapi-scaffold/client';
import type { CallOptions, ClientOptions, ClientRequest, ClientResponse } from 'openapi-scaffold/client';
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

const spec = JSON.parse(`{
  "format": 1,
  "document": {
    "openapi": "3.1.0",
    "info": {"title":"","version":""},
    "paths": {
      "/pets": {"get":{"operationId":"listPets","parameters":[{"name":"status","in":"query"},{"name":"limit","in":"query"},{"name":"offset","in":"query"}],"responses":{"200":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/PetPage"}}}},"default":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}}}},"post":{"operationId":"createPet","security":[{"staffToken":[]}],"requestBody":{"content":{"application/json":{"schema":{"type":["object"]}}}},"responses":{"201":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Pet"}}}},"default":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}}}}},
      "/pets/{petId}": {"get":{"operationId":"getPet","parameters":[{"name":"petId","in":"path","required":true}],"responses":{"200":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Pet"}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}},"default":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}}}},"put":{"operationId":"replacePet","security":[{"staffToken":[]}],"parameters":[{"name":"petId","in":"path","required":true}],"requestBody":{"content":{"application/json":{"schema":{"type":["object"]}}}},"responses":{"200":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Pet"}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}},"default":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}}}},"delete":{"operationId":"deletePet","security":[{"staffToken":[]}],"parameters":[{"name":"petId","in":"path","required":true}],"responses":{"204":{},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}},"default":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}}}}},
      "/pets/{petId}/photo": {"put":{"operationId":"uploadPhoto","security":[{"staffToken":[]}],"parameters":[{"name":"petId","in":"path","required":true}],"requestBody":{"content":{"multipart/form-data":{"schema":{"type":["object"]}}}},"responses":{"200":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Photo"}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}},"default":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}}}},"get":{"operationId":"getPhoto","parameters":[{"name":"petId","in":"path","required":true}],"responses":{"200":{"content":{"application/octet-stream":{"schema":{"type":"string","format":"binary"}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}},"default":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}}}}},
      "/orders": {"post":{"operationId":"placeOrder","requestBody":{"content":{"application/json":{"schema":{"type":["object"]}}}},"responses":{"201":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Order"}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}},"409":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}},"default":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}}}}},
      "/orders/{orderId}": {"get":{"operationId":"getOrder","parameters":[{"name":"orderId","in":"path","required":true}],"responses":{"200":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Order"}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}},"default":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}}}},"delete":{"operationId":"cancelOrder","parameters":[{"name":"orderId","in":"path","required":true}],"responses":{"204":{},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}},"default":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}}}}}
    },
    "components": {
      "securitySchemes": {
        "staffToken": {"type":"http","scheme":"bearer"}
      },
      "schemas": {
        "PetPage": {"type":"object","properties":{"items":{"type":"array","items":{"$ref":"#/components/schemas/Pet"}},"total":{"type":"integer"}}},
        "Error": {"type":"object","properties":{"status":{"type":"integer"},"message":{"type":"string"},"errors":{"type":"array","items":{"type":"object","properties":{"field":{"type":"string"},"message":{"type":"string"}}}}}},
        "Pet": {"type":"object","additionalProperties":false,"properties":{"id":{"type":"integer"},"name":{"type":"string"},"species":{"type":"string","enum":["cat","dog","rabbit","fish"]},"status":{"$ref":"#/components/schemas/PetStatus"},"tags":{"type":"array","items":{"type":"string"}}}},
        "Photo": {"type":"object","properties":{"bytes":{"type":"integer"}}},
        "Order": {"type":"object","additionalProperties":false,"properties":{"id":{"type":"string","format":"uuid"},"petId":{"type":"integer"},"placedAt":{"type":"string","format":"date-time"}}},
        "PetStatus": {"type":"string","enum":["available","reserved","sold"]}
      }
    }
  },
  "int64": "number",
  "dateTime": "string"
}`);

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
  return bindShapedClient<Client>(spec, routes, options);
}
