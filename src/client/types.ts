import type { Api } from '../runtime/index.js';
import type { Awaitable, BinaryBody, Credential } from '../wire/index.js';

/** Where a client sends its requests, and what it adds to each. */
export interface ClientOptions {
  /** The server's URL with its base path, such as `https://example.com/v1`. */
  baseUrl?: string;
  /** An API to call in process, in place of a server. */
  api?: Api;
  /** By security scheme name. An operation is sent only the credentials that it asks for. */
  credentials?: Record<string, Credential | undefined | (() => Awaitable<Credential | undefined>)>;
  headers?: Record<string, string>;
  /** Default: the global `fetch`. Wrap it for retries, logging or cookies. */
  fetch?: (request: Request) => Promise<Response>;
}

/** What one call can add. */
export interface CallOptions<Type extends string = string> {
  /** The media type to ask for. Default: the success's JSON, else its first. */
  accept?: Type;
  signal?: AbortSignal;
  headers?: Record<string, string>;
}

type Group = 'path' | 'query' | 'headers' | 'cookies';
type Loosened<T, Keys> = Omit<T, Keys & keyof T> & Partial<Pick<T, Keys & keyof T>>;
type Defaults = { [G in Group]?: string };
type Groups<R, D extends Defaults> = {
  [G in Group & keyof R]: Loosened<R[G], G extends keyof D ? D[G] : never>;
};
type EmptyKeys<T> = { [K in keyof T]: Record<never, never> extends T[K] ? K : never }[keyof T];
type Sent<Body> =
  Body extends ReadableStream<Uint8Array>
    ? BinaryBody
    : Body extends AsyncIterable<infer Item>
      ? Body | Iterable<Item>
      : [Extract<Flat<Body[keyof Body]>, File>] extends [never]
        ? Body
        : { [K in keyof Body]: OrBlob<Body[K]> };
type Flat<T> = T extends readonly (infer Item)[] ? Item : T;
type OrBlob<T> = T extends File ? Blob : T extends File[] ? Blob[] : T;

type Spelled<R> = 'mediaType' extends keyof R ? NonNullable<R['mediaType']> : never;

type BodyOf<R, Preferred> = R extends { body: infer Body; contentType: infer Type }
  ? (undefined extends Body ? { body?: Sent<Body> } : { body: Sent<Body> }) &
      (undefined extends Type
        ? { contentType?: Type }
        : Type extends Preferred
          ? { contentType?: Type | Spelled<R> }
          : { contentType: Type | Spelled<R> })
  : never;

/**
 * A controller's request, less what the server fills in: `context`, empty groups, the parameters that
 * have defaults (`D`), and the `contentType` where it is the `Preferred` one.
 */
export type ClientRequest<R, D extends Defaults = Record<never, never>, Preferred = string> = Loosened<
  Groups<R, D>,
  EmptyKeys<Groups<R, D>>
> &
  BodyOf<R, Preferred>;

type Received<Body> = unknown extends Body
  ? Body
  : [BinaryBody] extends [Body]
    ? Blob
    : [Extract<Body, AsyncIterable<unknown>>] extends [never]
      ? Body
      : Extract<Body, AsyncIterable<unknown>>;

/** A controller's response, as it arrives: bytes are a `Blob`, items are an async iterable, and `headers` is always there. */
export type ClientResponse<R> = R extends unknown
  ? {
      [K in keyof R as Exclude<K, 'cookies' | 'headers' | 'contentType'>]: K extends 'body'
        ? Received<R[K]>
        : R[K];
    } & Required<Pick<R, ('headers' | 'contentType') & keyof R>>
  : never;

/** The responses of a call that asks for one media type: the successes in that type, and all the others. */
export type AcceptedResponse<R, Type extends string, Offered extends string> = [Offered] extends [Type]
  ? R
  : R extends { status: infer Status extends number; contentType: infer Own }
    ? `${Status}` extends `2${string}`
      ? [Own & Type] extends [never]
        ? never
        : R
      : R
    : R;
