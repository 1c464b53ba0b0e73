/** One bad value in a request. */
export interface ValueError {
  in: 'path' | 'query' | 'header' | 'cookie' | 'body';
  /** A JSON Pointer: `/limit` for a parameter, `/tags/0/name` in a body, empty for the whole body. */
  pointer: string;
  message: string;
}

/** A request's values, decoded. */
export interface DecodedRequest {
  path: Record<string, unknown>;
  query: Record<string, unknown>;
  headers: Record<string, unknown>;
  cookies: Record<string, unknown>;
  body: unknown;
  /** The body's media type, in lower case and without parameters. */
  contentType: string | undefined;
  /** Where media types differ only by a parameter: the one that the body was read by, as the document spells it. */
  mediaType?: string;
}

/** Response headers by name. A value of a documented header is encoded by its schema. */
export type ResponseHeaders = Record<string, unknown>;

/** Cookies to set, by name. */
export type ResponseCookies = Record<string, string | ResponseCookie>;

/** A cookie with attributes. `path` is `/` unless it is given. */
export interface ResponseCookie {
  value: string;
  domain?: string;
  path?: string;
  expires?: Date;
  /** In seconds. */
  maxAge?: number;
  httpOnly?: boolean;
  secure?: boolean;
  partitioned?: boolean;
  sameSite?: 'lax' | 'strict' | 'none';
}

/** Bytes to send. A Node stream is an async iterable; a `File` also gives its name and type. */
export type BinaryBody =
  string | Uint8Array | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array | string>;

/** A whole text or JSON body that is already encoded. */
export type RawBody = Exclude<BinaryBody, string>;

/** One server-sent event. `data` that is not a string is sent as JSON. */
export interface ServerSentEvent<Data = unknown> {
  data: Data;
  event?: string;
  id?: string;
  retry?: number;
}

/** A response as a handler may give it. Hooks and middleware get its headers as a plain object. */
export type HandlerResult = Omit<HandlerResponse, 'headers'> & { headers?: ResponseHeaders | Headers };

/** An answer. Generated response unions narrow it. */
export interface HandlerResponse {
  status: number;
  body?: unknown;
  /** Picks one of the status's media types. Without it, the one that suits the body and `Accept` is taken. */
  contentType?: string;
  headers?: ResponseHeaders;
  cookies?: ResponseCookies;
}
