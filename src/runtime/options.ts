import type { Spec } from '../spec/document.js';
import type { Handler } from './handler.js';
import type { Limits } from './limits.js';
import type { ErrorFormatter } from './problem.js';
import type { Format } from './schema/formats.js';
import type { Keyword } from './schema/validators.js';
import type { SecurityHandlers } from './security.js';

/** Any logger shaped like pino's. */
export interface Logger {
  error(fields: object, message: string): void;
  warn(fields: object, message: string): void;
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
}

/** The options of `createApi`. */
export interface ApiOptions {
  /** The generated `spec`, or one from `loadSpec`. */
  spec: Spec;
  /** Subclasses of the generated base classes, or instances of them. */
  controllers?: readonly object[];
  /** By `operationId`, or by method and path: `GET /pets`. */
  handlers?: Record<string, Handler>;
  /** By scheme name. Every scheme that an operation needs must have one. */
  security?: SecurityHandlers;
  validate?: ValidationOptions;
  /** Default: the path of the first server URL. */
  basePath?: string;
  limits?: Partial<Limits>;
  formatError?: ErrorFormatter;
  /** Default: the console's stderr. */
  logger?: Logger;
  /** Formats of your own, or replacements for ours. */
  formats?: Record<string, Format>;
  /** Schema keywords of your own. */
  keywords?: Record<string, Keyword>;
  /** Serves the operations that have no handler, or whose handler throws `NotImplemented`. Default: a 501. */
  unimplemented?: Handler;
}
