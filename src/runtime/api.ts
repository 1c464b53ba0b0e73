import type { OpenApiDocument, SecurityRequirement, Spec } from '../spec/index.js';
import type { HostRequest, HostResponse } from '../wire/index.js';
import type { Resolve } from './injection/token.js';
import type { Logger } from './logger.js';

/** A document bound to its handlers. Hand it to an adapter such as `toExpress`. */
export interface Api {
  /** What is enforced: the document, with the hand-written routes added. */
  readonly spec: Spec;
  /** Empty, or a path such as `/v1`. */
  readonly basePath: string;
  /** Settles when the async providers have been made. Requests wait for it. */
  readonly ready: Promise<void>;
  /** The logger that the API was given. It never throws. */
  readonly log?: Required<Logger>;
  /** Answers any request, with 404 for an unknown path. Never rejects. */
  handle(request: HostRequest): Promise<HostResponse>;
  /** The same, but gives `undefined` at once for an unknown path, so that the host can go on to its other routes. */
  tryHandle(request: HostRequest): Promise<HostResponse> | undefined;
  /** Every route, and what serves it. */
  routes(): RouteInfo[];
  /** The served document: `spec`'s, with what middleware and the error catalogue add. Do not change it. */
  document(): OpenApiDocument;
  /** Gives a singleton dependency. */
  readonly resolve: Resolve;
  /** Disposes of the dependencies, the newest first. Call it when the server has stopped. */
  close(): Promise<void>;
}

/** One route of an API. */
export interface RouteInfo {
  id: string;
  method: string;
  /** Without the base path. */
  path: string;
  /** As clients spell it. */
  fullPath: string;
  /** Where `fullPath` comes from the operation's own `servers`: its second path, under the API's base path. */
  alsoAt?: string;
  /** Such as `PetsController.getPet`. Absent where nothing is bound. */
  servedBy: string | undefined;
  /** False for a stub, and where nothing is bound. */
  implemented: boolean;
  /** Alternatives, middleware's included. Empty where the route is open on purpose, and absent where nothing says. */
  security: SecurityRequirement[] | undefined;
  /** How many middleware it has from `@Use`, its contract or an `only`. Absent for none. */
  middleware?: number;
  /** Whether it is left out of the served document. */
  hidden: boolean;
}
