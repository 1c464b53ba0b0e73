import type { OpenApiDocument, SecuritySchemeObject, Spec } from '../spec/document.js';
import type { DefinedError } from './error-catalogue.js';
import type { Awaitable, Handler, HandlerRequest, HandlerResponse, Respond } from './handler.js';
import type { Hooks } from './hooks.js';
import type { Provider } from './injection/provider.js';
import type { Limits } from './limits.js';
import type { Logger } from './logger.js';
import type { Middleware } from './middleware/middleware.js';
import type { ErrorFormatter, ValueError } from './problem.js';
import type { FunctionRoute } from './routes/decorators.js';
import type { Format } from './schema/formats.js';
import type { Keyword } from './schema/validators.js';
import type { SecurityHandlers } from './security.js';

// As methods, these also take functions that are typed for one operation.
interface Signatures {
  handler(request: HandlerRequest, respond: Respond): Awaitable<HandlerResponse | void>;
  check(request: HandlerRequest): Awaitable<ValueError[] | void>;
}

/** What is checked, and how strictly. */
export interface ValidationOptions {
  /** Default: true. When false, values are still decoded and defaults still apply. */
  requests?: boolean;
  /** Default: true, a response that breaks the contract becomes a 500. With `log`, it is logged and sent. */
  responses?: boolean | 'log';
  /** Query parameters that the operation does not declare. Default: `ignore`. */
  undeclaredQuery?: 'ignore' | 'refuse';
  /** Headers that the operation does not declare, standard ones aside. Default: `ignore`. */
  undeclaredHeaders?: 'ignore' | 'refuse';
  /** `readOnly` properties in a request. Default: `drop`. */
  readOnly?: 'drop' | 'refuse';
  /** Takes out of responses the properties that are undeclared or `writeOnly`. Default: false. */
  stripResponses?: boolean;
  /** By `operationId`: checks of your own, run on a request that fits its schemas. What one returns becomes a 400. */
  custom?: Record<string, Signatures['check']>;
}

/** The options of `createApi`. */
export interface ApiOptions {
  /** The generated `spec`, or one from `loadSpec`. Leave it out where every route is hand-written. */
  spec?: Spec;
  /** The title and version of an API that has no `spec`. */
  info?: OpenApiDocument['info'];
  /** Subclasses of the generated base classes and hand-written controllers, or instances of them. */
  controllers?: readonly object[];
  /** By `operationId`, or by method and path: `GET /pets`. One that takes a second parameter answers through it. */
  handlers?: Record<string, Signatures['handler']>;
  /** Hand-written routes as plain functions. */
  routes?: readonly FunctionRoute[];
  /** Schemes for hand-written routes, beside the document's. */
  securitySchemes?: Record<string, SecuritySchemeObject>;
  /** By scheme name. Every scheme that an operation needs must have one. */
  security?: SecurityHandlers;
  validate?: ValidationOptions;
  /** Default: the path of the first server URL. */
  basePath?: string;
  limits?: Partial<Limits>;
  /** `detailed`, the default, sends RFC 9457 problems. `simple` sends `{ message }`. */
  formatError?: ErrorFormatter | 'detailed' | 'simple';
  /** A catalogue from `defineErrors`, to show in the served document. */
  errors?: Readonly<Record<string, DefinedError<never>>>;
  /** What can be injected. Of two providers for one token, the later wins. */
  providers?: readonly Provider[];
  /** Runs round every request, the first outermost. */
  middleware?: readonly Middleware[];
  hooks?: Hooks;
  /** How many proxies in front of the server append to `X-Forwarded-For`. Default: 0, the header is ignored. */
  trustProxy?: number;
  /** Default: the console's stderr. */
  logger?: Logger;
  /** Formats of your own, or replacements for ours. */
  formats?: Record<string, Format>;
  /** Schema keywords of your own. */
  keywords?: Record<string, Keyword>;
  /** Serves the operations that have no handler, or whose handler throws `NotImplemented`. Default: a 501. */
  unimplemented?: Handler;
}
