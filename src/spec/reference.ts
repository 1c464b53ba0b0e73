import type { OpenApiDocument, Reference } from './document.js';
import { getOwn, isObject } from './json.js';

/** One key as a step of a JSON Pointer, with its leading slash. */
export function pointerStep(key: string | number): string {
  return `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`;
}

/** The keys of a JSON Pointer such as `/tags/0`. */
export function pointerKeys(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** The one spelling that a normalised document has for the `$ref` to a place. */
export function refTo(keys: readonly (string | number)[]): string {
  return `#${keys.map(pointerStep).join('').replaceAll('%', '%25')}`;
}

/** The keys of a `$ref` that `refTo` made. */
export function refKeys(ref: string): string[] {
  return pointerKeys(ref.slice(1).replaceAll('%25', '%'));
}

/** The value under a list of keys, or `undefined`. */
export function valueAt(root: unknown, keys: readonly (string | number)[]): unknown {
  let value = root;
  for (const key of keys) {
    if (typeof value !== 'object' || value === null) return undefined;
    value = getOwn(value as Record<string, unknown>, String(key));
  }
  return value;
}

/** What a `$ref` points to, one step only. */
export function lookUp(document: OpenApiDocument, ref: string): unknown {
  const value = valueAt(document, refKeys(ref));
  if (value === undefined) throw new Error(`The document has nothing at ${ref}.`);
  return value;
}

/** Follows Reference Objects to their end. Fields beside a `$ref` win. Not for schemas. */
export function resolve<T extends object>(document: OpenApiDocument, value: T | Reference): T {
  if (!isObject(value) || typeof value.$ref !== 'string') return value as T;
  const { $ref, ...beside } = value;
  const target = resolve(document, lookUp(document, $ref) as T | Reference);
  return Object.keys(beside).length === 0 ? target : { ...target, ...beside };
}

/** The name of the schema under `components` that a `$ref` points to, if it points to one. */
export function schemaName(ref: string): string | undefined {
  const [components, kind, name, ...deeper] = refKeys(ref);
  return components === 'components' && kind === 'schemas' && deeper.length === 0 ? name : undefined;
}
