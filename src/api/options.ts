import type { RouteContract } from '../code-first/index.js';
import type { FunctionRoute, HandlerRequest, Provider, Respond, RuntimeOptions } from '../runtime/index.js';
import type { OpenApiDocument, SecuritySchemeObject, Spec } from '../spec/index.js';
import type { Awaitable, HandlerResponse } from '../wire/index.js';

// As a method, it also takes functions that are typed for one operation.
type PlainHandler = {
  serve(request: HandlerRequest, respond: Respond): Awaitable<HandlerResponse | void>;
}['serve'];

/** The options of `createApi`. */
export interface ApiOptions extends RuntimeOptions {
  /** The generated `spec`, or one from `loadSpec`. Leave it out where every route is hand-written. */
  spec?: Spec;
  /** The title and version of an API that has no `spec`. */
  info?: OpenApiDocument['info'];
  /** Subclasses of the generated base classes and hand-written controllers, or instances of them. */
  controllers?: readonly object[];
  /** By `operationId`, or by method and path: `GET /pets`. One that takes a second parameter answers through it. */
  handlers?: Record<string, PlainHandler>;
  /** Hand-written routes as plain functions. */
  routes?: readonly FunctionRoute<RouteContract>[];
  /** Schemes for hand-written routes, beside the document's. */
  securitySchemes?: Record<string, SecuritySchemeObject>;
  /** Default: the path of the first server URL. */
  basePath?: string;
  /** What can be injected. Of two providers for one token, the later wins. */
  providers?: readonly Provider[];
}
