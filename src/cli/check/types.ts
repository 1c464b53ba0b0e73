import ts from 'typescript';
import { membersOf } from './source.js';

const OF_A_RESPONSE = /^(?:status|body|contentType|headers|cookies)$/;

/** Whether a type, a part of its intersection or one that it extends has a name. */
export function isNamed(type: ts.Type, name: RegExp): boolean {
  if (type.isIntersection()) return type.types.some((part) => isNamed(part, name));
  // A bundler adds a number to a name that it meets twice.
  if (name.test(type.getSymbol()?.name.replace(/\$\d+$/, '') ?? '')) return true;
  const { target = type } = type as Partial<ts.TypeReference>;
  return (target.getBaseTypes() ?? []).some((base) => isNamed(base, name));
}

/** Query builders have a `then` too, and change in place, so only a real promise counts. */
export const isPromise = (type: ts.Type): boolean => isNamed(type, /^Promise$/);

export const isError = (type: ts.Type): boolean => isNamed(type, /^Error$/);

export const isBoolean = (type: ts.Type): boolean => (type.flags & ts.TypeFlags.BooleanLike) !== 0;

export const isText = (type: ts.Type): boolean => (type.flags & ts.TypeFlags.StringLike) !== 0;

export const isUntyped = (type: ts.Type): boolean =>
  (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;

export const isNullish = (type: ts.Type): boolean =>
  (type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void)) !== 0;

export const isFunction = (type: ts.Type): boolean => type.getCallSignatures().length > 0;

export const isStandardSchema = (type: ts.Type): boolean => type.getProperty('~standard') !== undefined;

/** The context of a handler or of middleware. */
export const isContext = (type: ts.Type): boolean => isNamed(type, /^(?:Request|Middleware)Context$/);

/** What a handler or middleware answers with. */
export function isResponse(type: ts.Type): boolean {
  const names = type.getProperties().map(({ name }) => name);
  return names.includes('status') && names.every((name) => OF_A_RESPONSE.test(name));
}

/** The result of a check that says no with a value, such as Zod's `safeParse`. */
export function isVerdict(type: ts.Type): boolean {
  return (
    !type.getProperty('bodyUsed') &&
    ['success', 'valid', 'allowed', 'ok'].some((name) => type.getProperty(name))
  );
}

/** Middleware in either of its forms. */
export function isMiddleware(checker: ts.TypeChecker, type: ts.Type): boolean {
  const handle = type.getProperty('handle');
  return (handle ? checker.getTypeOfSymbol(handle) : type)
    .getCallSignatures()
    .some(
      ({ parameters: [first] }) =>
        first && membersOf(checker.getTypeOfSymbol(first)).some((one) => isNamed(one, /^MiddlewareContext$/)),
    );
}

/** Middleware, or a list of it. */
export function holdsMiddleware(checker: ts.TypeChecker, type: ts.Type): boolean {
  return [type, ...itemTypesOf(checker, type)].some((one) => isMiddleware(checker, one));
}

/** The types of a list's items. */
export function itemTypesOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const item = checker.isArrayLikeType(type) ? type.getNumberIndexType() : undefined;
  return item ? membersOf(item) : [];
}

/** The types that a function may return. */
export function returnTypesOf(type: ts.Type): readonly ts.Type[] {
  return type.getCallSignatures().flatMap((one) => membersOf(one.getReturnType()));
}
