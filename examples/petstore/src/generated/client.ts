// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import { bindClient } from 'openapi-scaffold/client';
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
    "paths": {
      "/pets": {"get":{"operationId":"listPets","parameters":[{"name":"status","in":"query","schema":{"$ref":"#/components/schemas/PetStatus"}},{"name":"limit","in":"query","schema":{"type":"integer"}},{"name":"offset","in":"query","schema":{"type":"integer"}}],"responses":{"200":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/PetPage"}}}},"default":{"$ref":"#/components/responses/Refusal"}}},"post":{"operationId":"createPet","security":[{"staffToken":[]}],"requestBody":{"required":true,"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Pet"}}}},"responses":{"201":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Pet"}}}},"default":{"$ref":"#/components/responses/Refusal"}}}},
      "/pets/{petId}": {"parameters":[{"$ref":"#/components/parameters/PetId"}],"get":{"operationId":"getPet","responses":{"200":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Pet"}}}},"404":{"$ref":"#/components/responses/Missing"},"default":{"$ref":"#/components/responses/Refusal"}}},"put":{"operationId":"replacePet","security":[{"staffToken":[]}],"requestBody":{"required":true,"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Pet"}}}},"responses":{"200":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Pet"}}}},"404":{"$ref":"#/components/responses/Missing"},"default":{"$ref":"#/components/responses/Refusal"}}},"delete":{"operationId":"deletePet","security":[{"staffToken":[]}],"responses":{"204":{},"404":{"$ref":"#/components/responses/Missing"},"default":{"$ref":"#/components/responses/Refusal"}}}},
      "/pets/{petId}/photo": {"parameters":[{"$ref":"#/components/parameters/PetId"}],"put":{"operationId":"uploadPhoto","security":[{"staffToken":[]}],"requestBody":{"required":true,"content":{"multipart/form-data":{"schema":{"type":"object","required":["file"],"properties":{"file":{"type":"string","format":"binary"}}}}}},"responses":{"200":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Photo"}}}},"404":{"$ref":"#/components/responses/Missing"},"default":{"$ref":"#/components/responses/Refusal"}}},"get":{"operationId":"getPhoto","responses":{"200":{"content":{"application/octet-stream":{"schema":{"type":"string","format":"binary"}}}},"404":{"$ref":"#/components/responses/Missing"},"default":{"$ref":"#/components/responses/Refusal"}}}},
      "/orders": {"post":{"operationId":"placeOrder","requestBody":{"required":true,"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Order"}}}},"responses":{"201":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Order"}}}},"404":{"$ref":"#/components/responses/Missing"},"409":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}},"default":{"$ref":"#/components/responses/Refusal"}}}},
      "/orders/{orderId}": {"parameters":[{"name":"orderId","in":"path","required":true,"schema":{"type":"string","format":"uuid"}}],"get":{"operationId":"getOrder","responses":{"200":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Order"}}}},"404":{"$ref":"#/components/responses/Missing"},"default":{"$ref":"#/components/responses/Refusal"}}},"delete":{"operationId":"cancelOrder","responses":{"204":{},"404":{"$ref":"#/components/responses/Missing"},"default":{"$ref":"#/components/responses/Refusal"}}}}
    },
    "components": {
      "securitySchemes": {
        "staffToken": {"type":"http","scheme":"bearer"}
      },
      "parameters": {
        "PetId": {"name":"petId","in":"path","required":true,"schema":{"type":"integer"}}
      },
      "responses": {
        "Missing": {"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}},
        "Refusal": {"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}}
      },
      "schemas": {
        "Pet": {"type":"object","additionalProperties":false,"required":["id","name","species"],"properties":{"id":{"type":"integer","readOnly":true},"name":{"type":"string"},"species":{"type":"string","enum":["cat","dog","rabbit","fish"]},"status":{"$ref":"#/components/schemas/PetStatus"},"tags":{"type":"array","items":{"type":"string"}}}},
        "PetStatus": {"type":"string","enum":["available","reserved","sold"]},
        "PetPage": {"type":"object","required":["items","total"],"properties":{"items":{"type":"array","items":{"$ref":"#/components/schemas/Pet"}},"total":{"type":"integer"}}},
        "Photo": {"type":"object","required":["bytes"],"properties":{"bytes":{"type":"integer"}}},
        "Order": {"type":"object","additionalProperties":false,"required":["id","petId","email","placedAt"],"properties":{"id":{"type":"string","format":"uuid","readOnly":true},"petId":{"type":"integer"},"email":{"type":"string","format":"email","writeOnly":true},"placedAt":{"type":"string","format":"date-time","readOnly":true}}},
        "Error": {"type":"object","required":["status","message"],"properties":{"status":{"type":"integer"},"message":{"type":"string"},"errors":{"type":"array","items":{"type":"object","required":["field","message"],"properties":{"field":{"type":"string"},"message":{"type":"string"}}}}}}
      }
    },
    "info": {"title":"","version":""}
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
  return bindClient<Client>(spec, routes, options);
}
