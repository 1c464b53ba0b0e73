import type { HandlerRequest, Respond } from '../handler.js';
import type { Token } from '../injection/token.js';
import type { Middleware } from '../middleware/middleware.js';
import type { RouteContract } from './contract.js';

/** A method and a path, with a contract where the route is not in the document. */
export interface RouteDefinition {
  readonly method: string;
  readonly path: string;
  readonly contract?: RouteContract;
  /** Internal: adds routes that are not in the document. */
  readonly addTo?: (...parameters: never[]) => void;
}

/** What a parameter decorator says of one parameter of a handler. */
export interface ParameterNote {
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
export interface Notes {
  routes: RouteDefinition[];
  middleware: Middleware[];
  parameters: (ParameterNote | undefined)[];
  /** Of a class: set by `@Controller`. */
  controller?: { prefix?: string; table?: Record<string, RouteDefinition> };
  /** Of a class: what legacy decorators said of its members. Standard ones leave their notes on the method. */
  members: Map<string, Notes>;
}

/** A method of a controller, with all that it inherits. */
export interface Member extends Pick<Notes, 'routes' | 'middleware' | 'parameters'> {
  name: string;
  /** Whether it comes from the table of a generated class, and so must be in the document. */
  generated: boolean;
}

const NOTES = Symbol.for('openapi-scaffold.notes');

const emptyNotes = (): Notes => ({ routes: [], middleware: [], parameters: [], members: new Map() });

function ownNotes(target: unknown): Notes | undefined {
  return typeof target === 'function' && Object.hasOwn(target, NOTES)
    ? (target as unknown as Record<symbol, Notes>)[NOTES]
    : undefined;
}

/** The notes that a decorator adds to, given its first two arguments in either calling convention. */
export function notesFor(target: object | undefined, key: unknown): Notes {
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
  if (!ownNotes(holder)) Object.defineProperty(holder, NOTES, { value: emptyNotes() });
  const notes = ownNotes(holder) as Notes;
  if (!legacyMember) return notes;
  if (!notes.members.has(key)) notes.members.set(key, emptyNotes());
  return notes.members.get(key) as Notes;
}

/** The tokens that `@Inject` put on a constructor, or on the nearest one that it inherits. */
export function constructorTokensOf(type: object): (Token | undefined)[] {
  const notes = lineageOf(type)
    .map(ownNotes)
    .findLast((one) => one && one.parameters.length > 0);
  return Array.from(notes?.parameters ?? [], (parameter) => parameter?.token);
}

/** The methods of a class that serve routes, or `undefined` if it is no controller. */
export function membersOf(type: object): Member[] | undefined {
  const lineage = lineageOf(type);
  const classes = lineage.flatMap((one) => ownNotes(one) ?? []);
  const prefix =
    classes.findLast(({ controller }) => controller?.prefix !== undefined)?.controller?.prefix ?? '';
  const members = new Map<string, Member>();
  const member = (name: string): Member => {
    if (!members.has(name)) {
      const middleware = classes.flatMap((notes) => notes.middleware);
      members.set(name, { name, routes: [], middleware, parameters: [], generated: false });
    }
    return members.get(name) as Member;
  };

  for (const one of lineage) {
    const { controller, members: legacy = new Map<string, Notes>() } = ownNotes(one) ?? {};
    for (const [name, route] of Object.entries(controller?.table ?? {}))
      Object.assign(member(name), { routes: [route], generated: true });
    const said = [...legacy];
    for (const [name, { value }] of Object.entries(
      Object.getOwnPropertyDescriptors((one as { prototype: object }).prototype),
    )) {
      if (name === 'constructor') continue;
      // An override has parameters of its own.
      if (members.has(name)) member(name).parameters = [];
      const notes = ownNotes(value);
      if (notes) said.push([name, notes]);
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
