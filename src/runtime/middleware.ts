import type {
  HeaderObject,
  ResponseObject,
  SecurityRequirement,
  SecuritySchemeObject,
} from '../spec/index.js';
import type { Awaitable, HostResponse, ResponseHeaders } from '../wire/index.js';
import type { RequestContext } from './handler.js';

/** A request before security has run. For an unknown path or method, which only global middleware meets, it has no operation. */
export interface MiddlewareContext extends Omit<RequestContext, 'operation' | 'principal'> {
  readonly operation: RequestContext['operation'] | undefined;
  /**
   * Set only after `next()`, since security runs inside it, and in the `when` of middleware that knows the caller.
   * @deprecated For middleware that needs the caller, use `aroundHandler`.
   */
  readonly principal: unknown;
  /** After `next()`: what was thrown, where the answer is an error response. */
  readonly error: unknown;
}

/** An answer from middleware. It is not checked against the document. A body that is not text or bytes is sent as JSON. */
export interface MiddlewareResponse {
  status: number;
  headers?: ResponseHeaders;
  body?: unknown;
}

/**
 * Runs round the rest of the request. `next()` gives the encoded answer, error responses included, and never rejects.
 * Change that answer or return another; return one without calling `next()` to answer early.
 */
export type MiddlewareFunction = (
  context: MiddlewareContext,
  next: () => Promise<HostResponse>,
) => Awaitable<MiddlewareResponse | void>;

/** What a middleware adds to the served document, for each operation that it runs on. It enforces these itself. */
export interface MiddlewareDocument {
  requestHeaders?: Record<string, HeaderObject>;
  responseHeaders?: Record<string, HeaderObject>;
  /** By status. The operation's own come first. */
  responses?: Record<string, ResponseObject>;
  securitySchemes?: Record<string, SecuritySchemeObject>;
  /** Required as well as the operation's own. */
  security?: SecurityRequirement;
}

/** A middleware with conditions or documentation. */
export interface MiddlewareObject {
  handle: MiddlewareFunction;
  /** Asked once for each operation. Where it says no, the middleware costs nothing and is not documented. */
  only?(operation: { id: string; method: string; path: string; tags: readonly string[] }): boolean;
  /** Asked for each request. With `aroundHandler` or a `callerKey`, it is asked after security, and sees the principal. */
  when?(context: MiddlewareContext): boolean;
  document?: MiddlewareDocument;
  /** Whether it also runs for the CORS preflights of its operations, where it is limited to some. */
  preflight?: boolean;
}

/**
 * @example
 * const poweredBy: Middleware = async (_context, next) => {
 *   (await next()).headers['x-powered-by'] = 'tea';
 * };
 */
export type Middleware = MiddlewareFunction | MiddlewareObject;
