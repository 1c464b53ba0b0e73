import type { SecuritySchemeObject } from '../spec/index.js';
import type { Awaitable, DecodedRequest, HandlerResponse, RawRequest } from '../wire/index.js';
import type { Api } from './api.js';
import type { Resolve } from './injection/token.js';
import type { Logger } from './logger.js';

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;

/** The statuses of a range: `Status<4>` is 400 to 499, and `Status` is 200 to 599. */
export type Status<Range extends 1 | 2 | 3 | 4 | 5 = 2 | 3 | 4 | 5> =
  `${Range}${Digit}${Digit}` extends `${infer Code extends number}` ? Code : number;

/**
 * What each security scheme's handler admits, by scheme name. Add to it to type `context.principal`.
 * @example
 * declare module 'openapi-scaffold' {
 *   interface Principals { bearerAuth: { userId: string } }
 * }
 */
export interface Principals {}

/** The principal of a scheme, or of any of several. */
export type Principal<Scheme extends string> = Scheme extends keyof Principals ? Principals[Scheme] : unknown;

/**
 * What middleware adds to `context`. Add to it to type your own.
 * @example
 * declare module 'openapi-scaffold' {
 *   interface ContextValues { tenant: string }
 * }
 */
export interface ContextValues {
  /** Set by the `requestId` middleware, and added to every log line. */
  requestId?: string;
}

/** What a handler knows of a request besides its values. */
export interface RequestContext<P = unknown> extends ContextValues {
  readonly operation: { readonly id: string; readonly method: string; readonly path: string };
  readonly request: RawRequest;
  /** What the first scheme of the requirement that was met admitted. */
  readonly principal: P;
  /** What each scheme of that requirement admitted. */
  readonly principals: Partial<Principals> & Readonly<Record<string, unknown>>;
  /** The body's bytes after decompression, for signatures. Absent for a stream, or when the host parsed it first. */
  readonly rawBody: Uint8Array | undefined;
  /** Of the media types that a success can have, the one that `Accept` likes best. */
  readonly accepted: string | undefined;
  /** Aborts when the client leaves before the answer is complete. */
  readonly signal: AbortSignal;
  /** The client's address. `X-Forwarded-For` counts only with `trustProxy`. */
  readonly ip: string | undefined;
  /** The API's logger, with the operation and the request id added. */
  readonly log: Required<Logger>;
  readonly api: Api;
  /** Gives a dependency, one that is made for each request too. */
  readonly resolve: Resolve;
  /** Any header of the request, declared or not. */
  header(name: string): string | undefined;
  /** Sets a header of the response, whatever that turns out to be. The response's own wins, but for `Set-Cookie` and `Vary`. */
  setHeader(name: string, value: unknown): void;
}

/** Answers through a callback, in place of a returned value. Only the first answer counts. */
export type Respond<Response = HandlerResponse> = (response: Response) => void;

/** A request, decoded and checked. Generated request types narrow it. */
export interface HandlerRequest extends DecodedRequest {
  context: RequestContext;
}

/** Serves one operation. */
export type Handler = { serve(request: HandlerRequest): Awaitable<HandlerResponse> }['serve'];

/** Runs round a handler. `next()` gives the handler's response, and rejects with what the handler threw. */
export type HandlerWrapper<Request = HandlerRequest, Response = HandlerResponse> = (
  request: Request,
  next: () => Promise<Response>,
) => Awaitable<Response | void>;

/** What a security handler is told besides the credential. */
export interface SecurityContext {
  /** The scopes that the operation asks of this scheme. */
  scopes: readonly string[];
  /** The scheme as the document defines it. */
  scheme?: SecuritySchemeObject;
  request: RawRequest;
  operation: RequestContext['operation'];
  /** Gives a dependency. */
  resolve: Resolve;
}

/**
 * Admits a caller by returning a principal. Anything falsy gives 401. Throw `Forbidden` for 403.
 * @example
 * const bearerAuth: SecurityHandler<string, User> = async (token) => (await users.byToken(token)) ?? false;
 */
export type SecurityHandler<Credential = string, P = unknown> = {
  admit(credential: Credential, context: SecurityContext): Awaitable<P | false | null | undefined>;
}['admit'] &
  Annotated;

/** Lets the compiler tell a function that was declared as a `SecurityHandler`. It is never set. */
export interface Annotated {
  readonly annotated?: true;
}
