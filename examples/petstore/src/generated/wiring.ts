// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import type * as api from './types.js';

/** What `createApi` knows of the document. */
export interface Wiring {
  /** The request and the response, by operationId and by route. */
  operations: {
    placeOrder: [api.PlaceOrderRequest, api.PlaceOrderResponse];
    "POST /orders": [api.PlaceOrderRequest, api.PlaceOrderResponse];
    getOrder: [api.GetOrderRequest, api.GetOrderResponse];
    "GET /orders/{orderId}": [api.GetOrderRequest, api.GetOrderResponse];
    cancelOrder: [api.CancelOrderRequest, api.CancelOrderResponse];
    "DELETE /orders/{orderId}": [api.CancelOrderRequest, api.CancelOrderResponse];
    listPets: [api.ListPetsRequest, api.ListPetsResponse];
    "GET /pets": [api.ListPetsRequest, api.ListPetsResponse];
    createPet: [api.CreatePetRequest, api.CreatePetResponse];
    "POST /pets": [api.CreatePetRequest, api.CreatePetResponse];
    getPet: [api.GetPetRequest, api.GetPetResponse];
    "GET /pets/{petId}": [api.GetPetRequest, api.GetPetResponse];
    replacePet: [api.ReplacePetRequest, api.ReplacePetResponse];
    "PUT /pets/{petId}": [api.ReplacePetRequest, api.ReplacePetResponse];
    deletePet: [api.DeletePetRequest, api.DeletePetResponse];
    "DELETE /pets/{petId}": [api.DeletePetRequest, api.DeletePetResponse];
    uploadPhoto: [api.UploadPhotoRequest, api.UploadPhotoResponse];
    "PUT /pets/{petId}/photo": [api.UploadPhotoRequest, api.UploadPhotoResponse];
    getPhoto: [api.GetPhotoRequest, api.GetPhotoResponse];
    "GET /pets/{petId}/photo": [api.GetPhotoRequest, api.GetPhotoResponse];
  };
  /** What the handler of each security scheme is given. */
  credentials: {
    staffToken: string;
  };
}
