import type { Middleware } from '../middleware.js';

// Where AdonisJS, Laravel, NestJS, Fastify and Feathers look for guards, and where our options and contracts have them.
const GUARD_NAME =
  /^(?:middlewares?|guards?|security|auth|hooks|preHandler|canActivate|(?:before|around)(?:Handler|Action|Each)?)$/;

/** Tells of a controller's fields and methods that are named as guards, and that nothing uses. */
export function idleMembers(controller: object, isUsed: (name: string, value: unknown) => boolean): string[] {
  const prototypes: object[] = [];
  for (
    let one = Object.getPrototypeOf(controller);
    one && one !== Object.prototype;
    one = Object.getPrototypeOf(one)
  )
    prototypes.push(one);
  const classes = prototypes.map(({ constructor }) => constructor);
  const source = classes.map((type) => Function.prototype.toString.call(type)).join();
  return [controller, ...prototypes, ...classes].flatMap((holder) =>
    Object.entries(Object.getOwnPropertyDescriptors(holder)).flatMap(([name, { value, get }]) => {
      if (!GUARD_NAME.test(name) || new RegExp(`\\.${name}\\b(?!\\s*=[^=])`).test(source)) return [];
      const isList = Array.isArray(value);
      const guards: unknown[] = isList ? value : [value ?? get].filter(isCallable);
      return guards.some((guard) => !isUsed(name, guard))
        ? `${controller.constructor.name}.${name} guards nothing: the runtime reads no such member. Use @Use, or \`security\` in the document or a contract.`
        : [];
    }),
  );
}

function isCallable(value: unknown): value is Middleware {
  const { handle, beforeHandler } = Object(value) as Record<string, unknown>;
  return [value, handle, beforeHandler].some((one) => typeof one === 'function');
}
