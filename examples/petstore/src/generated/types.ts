// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import type {
  BinaryBody,
  Principal,
  RequestContext,
  ResponseCookies,
  ResponseHeaders,
  Status,
} from 'openapi-scaffold';

/** An animal in the shop */
export interface Pet {
  id: number;
  name: string;
  species: 'cat' | 'dog' | 'rabbit' | 'fish';
  status?: PetStatus;
  tags?: string[];
}

/**
 * An animal in the shop
 *
 * As a request has it: without what is `readOnly`.
 */
export interface PetInput {
  name: string;
  species: 'cat' | 'dog' | 'rabbit' | 'fish';
  status?: PetStatus;
  tags?: string[];
}

/** A pet that is given no status is `available` */
export type PetStatus = 'available' | 'reserved' | 'sold';

export interface PetPage {
  items: Pet[];
  /** How many pets match on all pages */
  total: number;
}

/** As a request has it: without what is `readOnly`. */
export interface PetPageInput {
  items: PetInput[];
  /** How many pets match on all pages */
  total: number;
}

export interface Photo {
  bytes: number;
}

/** A claim on a pet. Whoever knows its id may read or cancel it. */
export interface Order {
  id: string;
  petId: number;
  email: string;
  placedAt: string;
}

/**
 * A claim on a pet. Whoever knows its id may read or cancel it.
 *
 * As a request has it: without what is `readOnly`.
 */
export interface OrderInput {
  petId: number;
  email: string;
}

/**
 * A claim on a pet. Whoever knows its id may read or cancel it.
 *
 * As a response has it: without what is `writeOnly`.
 */
export interface OrderOutput {
  id: string;
  petId: number;
  placedAt: string;
  email?: undefined;
}

export interface Error {
  status: number;
  message: string;
  errors?: { field: string; message: string }[];
}

/**
 * A request to `GET /pets`, decoded and checked.
 *
 * List the pets, oldest entry first
 */
export interface ListPetsRequest {
  path: {};
  query: {
    /** Only the pets with this status */
    status?: PetStatus;
    /**
     * The most pets on a page
     * @default 20
     */
    limit: number;
    /**
     * How many pets to skip
     * @default 0
     */
    offset: number;
  };
  headers: {};
  cookies: {};
  context: RequestContext<undefined>;
  body: undefined;
  contentType: undefined;
}

/** What `GET /pets` may answer. */
export type ListPetsResponse =
  | {
      /** One page of pets */
      status: 200;
      body: PetPage;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The request was not served */
      status: Exclude<Status, 200>;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `POST /pets`, decoded and checked.
 *
 * Add a pet
 */
export interface CreatePetRequest {
  path: {};
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'staffToken'>>;
  body: PetInput;
  contentType: 'application/json';
}

/** What `POST /pets` may answer. */
export type CreatePetResponse =
  | {
      /** The new pet */
      status: 201;
      body: Pet;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The request was not served */
      status: Exclude<Status, 201>;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `GET /pets/{petId}`, decoded and checked.
 *
 * Find one pet
 */
export interface GetPetRequest {
  path: { petId: number };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<undefined>;
  body: undefined;
  contentType: undefined;
}

/** What `GET /pets/{petId}` may answer. */
export type GetPetResponse =
  | {
      /** The pet */
      status: 200;
      body: Pet;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** There is no such thing */
      status: 404;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The request was not served */
      status: Exclude<Status, 200 | 404>;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `PUT /pets/{petId}`, decoded and checked.
 *
 * Replace a pet's details
 */
export interface ReplacePetRequest {
  path: { petId: number };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'staffToken'>>;
  body: PetInput;
  contentType: 'application/json';
}

/** What `PUT /pets/{petId}` may answer. */
export type ReplacePetResponse =
  | {
      /** The pet as it is now */
      status: 200;
      body: Pet;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** There is no such thing */
      status: 404;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The request was not served */
      status: Exclude<Status, 200 | 404>;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `DELETE /pets/{petId}`, decoded and checked.
 *
 * Remove a pet and its photo
 */
export interface DeletePetRequest {
  path: { petId: number };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'staffToken'>>;
  body: undefined;
  contentType: undefined;
}

/** What `DELETE /pets/{petId}` may answer. */
export type DeletePetResponse =
  | {
      /** The pet is gone */
      status: 204;
      body?: undefined;
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** There is no such thing */
      status: 404;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The request was not served */
      status: Exclude<Status, 204 | 404>;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `PUT /pets/{petId}/photo`, decoded and checked.
 *
 * Set a pet's photo
 */
export interface UploadPhotoRequest {
  path: { petId: number };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'staffToken'>>;
  body: { file: File };
  contentType: 'multipart/form-data';
}

/** What `PUT /pets/{petId}/photo` may answer. */
export type UploadPhotoResponse =
  | {
      /** What was stored */
      status: 200;
      body: Photo;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** There is no such thing */
      status: 404;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The request was not served */
      status: Exclude<Status, 200 | 404>;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `GET /pets/{petId}/photo`, decoded and checked.
 *
 * Download a pet's photo
 */
export interface GetPhotoRequest {
  path: { petId: number };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<undefined>;
  body: undefined;
  contentType: undefined;
}

/** What `GET /pets/{petId}/photo` may answer. */
export type GetPhotoResponse =
  | {
      /** The bytes that were uploaded */
      status: 200;
      body: BinaryBody;
      contentType?: 'application/octet-stream';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** There is no such thing */
      status: 404;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The request was not served */
      status: Exclude<Status, 200 | 404>;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `POST /orders`, decoded and checked.
 *
 * Reserve a pet
 */
export interface PlaceOrderRequest {
  path: {};
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<undefined>;
  body: OrderInput;
  contentType: 'application/json';
}

/** What `POST /orders` may answer. */
export type PlaceOrderResponse =
  | {
      /** The new order */
      status: 201;
      body: OrderOutput;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** There is no such thing */
      status: 404;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The pet is not available */
      status: 409;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The request was not served */
      status: Exclude<Status, 201 | 404 | 409>;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `GET /orders/{orderId}`, decoded and checked.
 *
 * Find one order
 */
export interface GetOrderRequest {
  path: { orderId: string };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<undefined>;
  body: undefined;
  contentType: undefined;
}

/** What `GET /orders/{orderId}` may answer. */
export type GetOrderResponse =
  | {
      /** The order */
      status: 200;
      body: OrderOutput;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** There is no such thing */
      status: 404;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The request was not served */
      status: Exclude<Status, 200 | 404>;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `DELETE /orders/{orderId}`, decoded and checked.
 *
 * Cancel an order, which frees its pet
 */
export interface CancelOrderRequest {
  path: { orderId: string };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<undefined>;
  body: undefined;
  contentType: undefined;
}

/** What `DELETE /orders/{orderId}` may answer. */
export type CancelOrderResponse =
  | {
      /** The order is gone */
      status: 204;
      body?: undefined;
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** There is no such thing */
      status: 404;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The request was not served */
      status: Exclude<Status, 204 | 404>;
      body: Error;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };
