import { joinedPath } from '../../spec/index.js';
import { lineageOf, type Metadata } from './metadata.js';

/** A method of a controller, with all that it inherits. */
export interface Member extends Pick<Metadata, 'routes' | 'middleware' | 'parameters'> {
  name: string;
  /** Whether it comes from the table of a generated class, and so must be in the document. */
  generated: boolean;
  /** Whether `@Use` is on the method in the class itself, and not only in an ancestor. */
  guardedHere: boolean;
  /** The checks in an ancestor's contract that an override's own route decorator does not repeat. */
  lost: string[];
}

const CHECKS = ['security', 'middleware', 'path', 'query', 'headers', 'cookies', 'body'];

/** The methods of a class that decorators or a table name, or `undefined` if it is no controller. */
export function membersOf(type: object): Member[] | undefined {
  const classes = lineageOf(type);
  const prefix =
    classes.findLast(({ controller }) => controller?.prefix !== undefined)?.controller?.prefix ?? '';
  const members = new Map<string, Member>();
  const member = (name: string): Member => {
    if (!members.has(name)) {
      const middleware = classes.flatMap((metadata) => metadata.middleware);
      members.set(name, {
        name,
        routes: [],
        middleware,
        parameters: [],
        generated: false,
        guardedHere: false,
        lost: [],
      });
    }
    return members.get(name) as Member;
  };

  for (const one of classes) {
    for (const [name, route] of Object.entries(one.controller?.table ?? {}))
      Object.assign(member(name), { routes: [route], generated: true });
    // An override has parameters of its own.
    for (const name of Object.getOwnPropertyNames(one.prototype))
      if (members.has(name)) member(name).parameters = [];
    for (const [name, { routes, middleware, parameters }] of one.members) {
      const target = member(name);
      target.middleware.push(...middleware);
      target.guardedHere ||= middleware.length > 0 && one === classes.at(-1);
      if (parameters.length > 0) target.parameters = parameters;
      if (routes.length === 0) continue;
      target.lost = CHECKS.filter(
        (key) =>
          target.routes.some(
            ({ contract }) => [Reflect.get(Object(contract), key) ?? []].flat().length > 0,
          ) && routes.some(({ contract }) => !(key in Object(contract))),
      );
      target.routes = routes.map((route) => ({
        ...route,
        path: joinedPath(prefix, route.path),
      }));
      target.generated = false;
    }
  }
  const all = [...members.values()];
  return all.some(({ routes }) => routes.length > 0) || classes.some(({ controller }) => controller)
    ? all
    : undefined;
}
