import type { Vocabulary } from '../validate/index.js';
import type { Awaitable, LimitOptions, ValueError } from '../wire/index.js';
import type { DefinedError } from './defined-error.js';
import type { Handler, HandlerRequest } from './handler.js';
import type { Hooks } from './hooks.js';
import type { Logger } from './logger.js';
import type { Middleware } from './middleware.js';
import type { ErrorFormat } from './problem.js';
import type { SecurityHandlers } from './security/handlers.js';

// As a method, it also takes functions that are typed for one operation.
type CustomCheck = { check(request: HandlerRequest): Awaitable<ValueError[] | void> }['check'];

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
  /** Properties of a body that its schema does not declare. Free-form objects stay whole. Default: `keep`. */
  undeclaredBody?: 'keep' | 'drop' | 'refuse';
  /** `readOnly` properties in a request. Default: `drop`. */
  readOnly?: 'drop' | 'refuse';
  /** Takes out of responses the properties that are undeclared or `writeOnly`. Default: false. */
  stripResponses?: boolean;
  /** By `operationId`: checks of your own, run on a request that fits its schemas. What one returns becomes a 400. */
  custom?: Record<string, CustomCheck>;
}

/** How an API serves its operations, wherever those come from. */
export interface RuntimeOptions extends Vocabulary {
  /** By scheme name. Every scheme that an operation needs must have one. */
  security?: SecurityHandlers;
  /**
   * Refuses what is otherwise only logged: scopes that nothing checked, a principal that says "nobody" as an empty
   * array does, and a guard that never runs. Default: false.
   */
  strictSecurity?: boolean;
  /** `false` checks neither requests nor responses. Security still applies. */
  validate?: ValidationOptions | boolean;
  limits?: LimitOptions;
  /** `detailed`, the default, sends RFC 9457 problems. `simple` sends `{ message }`. */
  formatError?: ErrorFormat;
  /** A catalogue from `defineErrors`, to show in the served document. */
  errors?: Readonly<Record<string, DefinedError<never>>>;
  /** Runs round every request, the first outermost. */
  middleware?: readonly Middleware[];
  hooks?: Hooks;
  /** How many proxies in front of the server append to `X-Forwarded-For`. Default: 0, the header is ignored. */
  trustProxy?: number;
  /**
   * Makes the providers only when `ready` is read or a request comes, so that importing the API starts nothing.
   * Default: false, but true on Cloudflare Workers, which allow no I/O before a request.
   */
  lazy?: boolean;
  /** Default: the console's stderr. */
  logger?: Logger;
  /** Serves the operations that have no handler, or whose handler throws `NotImplemented`. Default: a 501. */
  unimplemented?: Handler;
}
