import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { RouteOptions } from '../runtime/index.js';
import { isObject, settled, type ExternalDocsObject, type SecurityRequirement } from '../spec/index.js';

/** JSON Schema 2020-12, or a Standard Schema such as Zod's, Valibot's or ArkType's. */
export type AnySchema = StandardSchemaV1 | { readonly [keyword: string]: unknown } | boolean;

/** A body in full. A schema alone stands for JSON. */
export interface BodyContract {
  readonly content: { readonly [mediaType: string]: AnySchema };
  /** Default: true. */
  readonly required?: boolean;
  readonly description?: string;
}

/** A response in full. A schema alone stands for JSON, and `null` for no body. */
export interface ResponseContract {
  /** `{}` for no body. */
  readonly content: { readonly [mediaType: string]: AnySchema };
  /** The schema of an object, by header name. */
  readonly headers?: AnySchema;
  readonly description?: string;
}

/** What other frameworks call the keys of a contract. The compiler refuses these, and start-up refuses any other. */
export type ForeignKeys = {
  readonly [
    Key in
      | 'then'
      | 'middlewares'
      | 'guards'
      | 'preHandler'
      | 'auth'
      | 'scopes'
      | 'params'
      | 'parameters'
      | 'querystring'
      | 'requestBody'
      | 'response'
      | 'schema'
  ]?: never;
};

/** What a hand-written route takes and gives. Each of the four groups of parameters is the schema of an object. */
export interface RouteContract extends RouteOptions, ForeignKeys {
  readonly summary?: string;
  readonly description?: string;
  readonly tags?: readonly string[];
  readonly deprecated?: boolean;
  /** Default: the document's own. `[]` says that the route is open on purpose. */
  readonly security?: readonly Readonly<Record<keyof SecurityRequirement, readonly string[]>>[];
  readonly path?: AnySchema;
  readonly query?: AnySchema;
  readonly headers?: AnySchema;
  readonly cookies?: AnySchema;
  readonly body?: AnySchema | BodyContract;
  /** By status, range (`4XX`) or `default`. */
  readonly responses?: { readonly [status: string]: AnySchema | ResponseContract | null };
  readonly externalDocs?: ExternalDocsObject;
  /** With `false`, neither the request nor the response is checked. Security still applies. */
  readonly validate?: boolean;
}

/** The groups of parameters, with the location of each. */
export const GROUPS = [
  ['path', 'path'],
  ['query', 'query'],
  ['headers', 'header'],
  ['cookies', 'cookie'],
] as const;

export type Group = (typeof GROUPS)[number][0];

/** Whether a schema validates itself. ArkType's are functions. */
export function isStandard(schema: unknown): schema is StandardSchemaV1 {
  return Object(schema) === schema && '~standard' in (schema as object);
}

/** Whether a body or a response is given in its full form, and not as a schema alone. */
export function isInFull(part: unknown): boolean {
  return isObject(part) && !isStandard(part) && 'content' in part;
}

/** Whether a body may be left out: it says so, or it is a Standard Schema that takes `undefined`. */
export function isOptional(body: AnySchema | BodyContract): boolean {
  if (!isStandard(body)) return inFull(body).required === false;
  try {
    return !settled(body['~standard'].validate(undefined) as StandardSchemaV1.Result<unknown>, 'A schema')
      .issues;
  } catch {
    return false;
  }
}

/** Whether a schema takes out the properties that it does not declare, unless it was told to keep them. */
export function stripsUndeclared(schema: unknown): boolean {
  return isStandard(schema) && ['zod', 'valibot'].includes(schema['~standard'].vendor);
}

/** A body or a response in its full form. */
export function inFull(
  part: AnySchema | BodyContract | ResponseContract | null,
): BodyContract & ResponseContract {
  if (part === null) return { content: {} };
  return isInFull(part) ? (part as BodyContract) : { content: { 'application/json': part as AnySchema } };
}
