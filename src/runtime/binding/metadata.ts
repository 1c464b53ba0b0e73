import type { DefinedError } from '../error-catalogue.js';
import type { Handler, HandlerRequest, Respond } from '../handler.js';
import type { Token } from '../injection/token.js';
import type { Middleware } from '../middleware.js';

/** The part of a hand-written route's contract that the runtime reads itself. */
export interface RouteOptions {
  readonly operationId?: string;
  /** Entries of an error catalogue that the route may throw. */
  readonly errors?: readonly DefinedError<never>[];
  readonly middleware?: readonly Middleware[];
  /** Leaves the route out of the served document and of contract tests. A documented route takes precedence. */
  readonly hidden?: boolean;
  /** Serves the path from the root, without the base path. */
  readonly atRoot?: boolean;
}

/** A method and a path, with a contract where the route is not in the document. */
export interface RouteDefinition<Contract extends RouteOptions = RouteOptions> {
  readonly method: string;
  readonly path: string;
  readonly contract?: Contract;
}

/** A route and the function that serves it, for `createApi({ routes })`. */
export interface FunctionRoute<
  Contract extends RouteOptions = RouteOptions,
> extends RouteDefinition<Contract> {
  readonly handler: Handler;
}

/** What a parameter decorator says of one parameter of a handler. */
export interface ParameterMetadata {
  pick?(request: HandlerRequest, respond: Respond, fail: (error: unknown) => void): unknown;
  token?: Token;
  /** Whether the handler answers through this parameter. */
  answers?: boolean;
  /** What it reads, for a route whose contract does not say. */
  reads?: {
    from: 'path' | 'query' | 'headers' | 'cookies' | 'json' | 'field' | 'file' | 'files';
    name?: string;
  };
}

/** What decorators have said of a class or of one of its members. */
export interface Metadata {
  routes: RouteDefinition[];
  middleware: Middleware[];
  parameters: (ParameterMetadata | undefined)[];
  /** Of a class: set by `@Controller`. */
  controller?: { prefix?: string; table?: Record<string, RouteDefinition> };
  /** Of a class: what legacy decorators said of its members. Standard ones leave their metadata on the method. */
  members: Map<string, Metadata>;
}

/** A method of a controller, with all that it inherits. */
export interface Member extends Pick<Metadata, 'routes' | 'middleware' | 'parameters'> {
  name: string;
  /** Whether it comes from the table of a generated class, and so must be in the document. */
  generated: boolean;
}

// Every copy of this package in a process must use the same key.
const METADATA = Symbol.for('openapi-scaffold.notes');

const emptyMetadata = (): Metadata => ({ routes: [], middleware: [], parameters: [], members: new Map() });

function ownMetadata(target: unknown): Metadata | undefined {
  return typeof target === 'function' && Object.hasOwn(target, METADATA)
    ? (target as unknown as Record<symbol, Metadata>)[METADATA]
    : undefined;
}

/** The metadata that a decorator adds to, given its first two arguments in either calling convention. */
export function metadataFor(target: object | undefined, key: unknown): Metadata {
  const { kind, static: isStatic } = (key ?? {}) as { kind?: string; static?: boolean };
  const legacyMember = typeof key === 'string';
  // A guard that was silently dropped would leave a route open.
  if (
    !target ||
    isStatic ||
    (kind && kind !== 'class' && kind !== 'method') ||
    (legacyMember && typeof target === 'function')
  ) {
    throw new TypeError('This decorator works on a class or on an instance method.');
  }
  const holder = legacyMember ? target.constructor : target;
  if (!ownMetadata(holder)) Object.defineProperty(holder, METADATA, { value: emptyMetadata() });
  const metadata = ownMetadata(holder) as Metadata;
  if (!legacyMember) return metadata;
  if (!metadata.members.has(key)) metadata.members.set(key, emptyMetadata());
  return metadata.members.get(key) as Metadata;
}

/** The tokens that `@Inject` put on a constructor, or on the nearest one that it inherits. */
export function constructorTokensOf(type: object): (Token | undefined)[] {
  const metadata = lineageOf(type)
    .map(ownMetadata)
    .findLast((one) => one && one.parameters.length > 0);
  return Array.from(metadata?.parameters ?? [], (parameter) => parameter?.token);
}

/** The methods of a class that serve routes, or `undefined` if it is no controller. */
export function membersOf(type: object): Member[] | undefined {
  const lineage = lineageOf(type);
  const classes = lineage.flatMap((one) => ownMetadata(one) ?? []);
  const prefix =
    classes.findLast(({ controller }) => controller?.prefix !== undefined)?.controller?.prefix ?? '';
  const members = new Map<string, Member>();
  const member = (name: string): Member => {
    if (!members.has(name)) {
      const middleware = classes.flatMap((metadata) => metadata.middleware);
      members.set(name, { name, routes: [], middleware, parameters: [], generated: false });
    }
    return members.get(name) as Member;
  };

  for (const one of lineage) {
    const { controller, members: legacy = new Map<string, Metadata>() } = ownMetadata(one) ?? {};
    for (const [name, route] of Object.entries(controller?.table ?? {}))
      Object.assign(member(name), { routes: [route], generated: true });
    const said = [...legacy];
    for (const [name, { value }] of Object.entries(
      Object.getOwnPropertyDescriptors((one as { prototype: object }).prototype),
    )) {
      if (name === 'constructor') continue;
      // An override has parameters of its own.
      if (members.has(name)) member(name).parameters = [];
      const metadata = ownMetadata(value);
      if (metadata) said.push([name, metadata]);
    }
    for (const [name, { routes, middleware, parameters }] of said) {
      const target = member(name);
      target.middleware.push(...middleware);
      if (parameters.length > 0) target.parameters = parameters;
      if (routes.length === 0) continue;
      target.routes = routes.map((route) => ({
        ...route,
        path: `/${prefix}/${route.path}`.replace(/\/+/g, '/').replace(/(?<=.)\/$/, ''),
      }));
      target.generated = false;
    }
  }
  const served = [...members.values()].filter(({ routes }) => routes.length > 0);
  return served.length > 0 || classes.some(({ controller }) => controller) ? served : undefined;
}

/** A class and its ancestors, the oldest first. */
function lineageOf(type: object | null): object[] {
  return typeof type === 'function' && type !== Function.prototype
    ? [...lineageOf(Object.getPrototypeOf(type)), type]
    : [];
}
