// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import type { Spec } from 'openapi-scaffold';

/** The document that the runtime serves. */
export const spec: Spec = JSON.parse(`{
  "format": 1,
  "document": {
    "openapi": "3.1.0",
    "info": {"title":"Petstore","version":"1.0.0","description":"A small shop. Anyone may browse and order; only the staff may change the stock."},
    "servers": [{"url":"http://localhost:3000/v1"}],
    "tags": [{"name":"pets","description":"The animals in the shop"},{"name":"photos","description":"One picture for each pet"},{"name":"orders","description":"Customers' claims on pets"}],
    "paths": {
      "/pets": {"get":{"operationId":"listPets","security":[],"tags":["pets"],"summary":"List the pets, oldest entry first","parameters":[{"name":"status","in":"query","description":"Only the pets with this status","schema":{"$ref":"#/components/schemas/PetStatus"}},{"name":"limit","in":"query","description":"The most pets on a page","schema":{"type":"integer","minimum":1,"maximum":100,"default":20}},{"name":"offset","in":"query","description":"How many pets to skip","schema":{"type":"integer","minimum":0,"default":0}}],"responses":{"200":{"description":"One page of pets","content":{"application/json":{"schema":{"$ref":"#/components/schemas/PetPage"}}}},"default":{"$ref":"#/components/responses/Refusal"}}},"post":{"operationId":"createPet","tags":["pets"],"summary":"Add a pet","security":[{"staffToken":[]}],"requestBody":{"required":true,"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Pet"}}}},"responses":{"201":{"description":"The new pet","content":{"application/json":{"schema":{"$ref":"#/components/schemas/Pet"}}},"links":{"read":{"operationId":"getPet","parameters":{"petId":"$response.body#/id"}},"delete":{"operationId":"deletePet","parameters":{"petId":"$response.body#/id"}}}},"default":{"$ref":"#/components/responses/Refusal"}}}},
      "/pets/{petId}": {"parameters":[{"$ref":"#/components/parameters/PetId"}],"get":{"operationId":"getPet","security":[],"tags":["pets"],"summary":"Find one pet","responses":{"200":{"description":"The pet","content":{"application/json":{"schema":{"$ref":"#/components/schemas/Pet"}}}},"404":{"$ref":"#/components/responses/Missing"},"default":{"$ref":"#/components/responses/Refusal"}}},"put":{"operationId":"replacePet","tags":["pets"],"summary":"Replace a pet's details","security":[{"staffToken":[]}],"requestBody":{"required":true,"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Pet"}}}},"responses":{"200":{"description":"The pet as it is now","content":{"application/json":{"schema":{"$ref":"#/components/schemas/Pet"}}}},"404":{"$ref":"#/components/responses/Missing"},"default":{"$ref":"#/components/responses/Refusal"}}},"delete":{"operationId":"deletePet","tags":["pets"],"summary":"Remove a pet and its photo","security":[{"staffToken":[]}],"responses":{"204":{"description":"The pet is gone"},"404":{"$ref":"#/components/responses/Missing"},"default":{"$ref":"#/components/responses/Refusal"}}}},
      "/pets/{petId}/photo": {"parameters":[{"$ref":"#/components/parameters/PetId"}],"put":{"operationId":"uploadPhoto","tags":["photos"],"summary":"Set a pet's photo","security":[{"staffToken":[]}],"requestBody":{"required":true,"content":{"multipart/form-data":{"schema":{"type":"object","required":["file"],"properties":{"file":{"type":"string","format":"binary"}}}}}},"responses":{"200":{"description":"What was stored","content":{"application/json":{"schema":{"$ref":"#/components/schemas/Photo"}}}},"404":{"$ref":"#/components/responses/Missing"},"default":{"$ref":"#/components/responses/Refusal"}}},"get":{"operationId":"getPhoto","security":[],"tags":["photos"],"summary":"Download a pet's photo","responses":{"200":{"description":"The bytes that were uploaded","content":{"application/octet-stream":{"schema":{"type":"string","format":"binary"}}}},"404":{"$ref":"#/components/responses/Missing"},"default":{"$ref":"#/components/responses/Refusal"}}}},
      "/orders": {"post":{"operationId":"placeOrder","security":[],"tags":["orders"],"summary":"Reserve a pet","requestBody":{"required":true,"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Order"}}}},"responses":{"201":{"description":"The new order","content":{"application/json":{"schema":{"$ref":"#/components/schemas/Order"}}},"links":{"read":{"operationId":"getOrder","parameters":{"orderId":"$response.body#/id"}},"delete":{"operationId":"cancelOrder","parameters":{"orderId":"$response.body#/id"}}}},"404":{"$ref":"#/components/responses/Missing"},"409":{"description":"The pet is not available","content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}},"default":{"$ref":"#/components/responses/Refusal"}}}},
      "/orders/{orderId}": {"parameters":[{"name":"orderId","in":"path","required":true,"schema":{"type":"string","format":"uuid"}}],"get":{"operationId":"getOrder","security":[],"tags":["orders"],"summary":"Find one order","responses":{"200":{"description":"The order","content":{"application/json":{"schema":{"$ref":"#/components/schemas/Order"}}}},"404":{"$ref":"#/components/responses/Missing"},"default":{"$ref":"#/components/responses/Refusal"}}},"delete":{"operationId":"cancelOrder","security":[],"tags":["orders"],"summary":"Cancel an order, which frees its pet","responses":{"204":{"description":"The order is gone"},"404":{"$ref":"#/components/responses/Missing"},"default":{"$ref":"#/components/responses/Refusal"}}}}
    },
    "components": {
      "securitySchemes": {
        "staffToken": {"type":"http","scheme":"bearer","description":"The value that the server has in STAFF_TOKEN"}
      },
      "parameters": {
        "PetId": {"name":"petId","in":"path","required":true,"schema":{"type":"integer","minimum":1}}
      },
      "responses": {
        "Missing": {"description":"There is no such thing","content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}},
        "Refusal": {"description":"The request was not served","content":{"application/json":{"schema":{"$ref":"#/components/schemas/Error"}}}}
      },
      "schemas": {
        "Pet": {"type":"object","description":"An animal in the shop","additionalProperties":false,"required":["id","name","species"],"properties":{"id":{"type":"integer","minimum":1,"readOnly":true},"name":{"type":"string","minLength":1,"maxLength":50,"examples":["Biscuit"]},"species":{"type":"string","enum":["cat","dog","rabbit","fish"]},"status":{"$ref":"#/components/schemas/PetStatus"},"tags":{"type":"array","maxItems":10,"items":{"type":"string","minLength":1,"maxLength":20}}}},
        "PetStatus": {"type":"string","description":"A pet that is given no status is \`available\`","enum":["available","reserved","sold"]},
        "PetPage": {"type":"object","required":["items","total"],"properties":{"items":{"type":"array","items":{"$ref":"#/components/schemas/Pet"}},"total":{"type":"integer","minimum":0,"description":"How many pets match on all pages"}}},
        "Photo": {"type":"object","required":["bytes"],"properties":{"bytes":{"type":"integer","minimum":0}}},
        "Order": {"type":"object","description":"A claim on a pet. Whoever knows its id may read or cancel it.","additionalProperties":false,"required":["id","petId","email","placedAt"],"properties":{"id":{"type":"string","format":"uuid","readOnly":true},"petId":{"type":"integer","minimum":1},"email":{"type":"string","format":"email","writeOnly":true},"placedAt":{"type":"string","format":"date-time","readOnly":true}}},
        "Error": {"type":"object","required":["status","message"],"properties":{"status":{"type":"integer","minimum":400,"maximum":599},"message":{"type":"string"},"errors":{"type":"array","items":{"type":"object","required":["field","message"],"properties":{"field":{"type":"string"},"message":{"type":"string"}}}}}}
      }
    }
  },
  "int64": "number",
  "dateTime": "string"
}`);
