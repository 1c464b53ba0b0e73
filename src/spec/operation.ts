import {
  METHODS,
  type Content,
  type HeaderObject,
  type MediaTypeObject,
  type OpenApiDocument,
  type OperationObject,
  type ParameterLocation,
  type ParameterObject,
  type ParameterStyle,
  type PathItemObject,
  type RequestBodyObject,
  type ResponseObject,
  type SecurityRequirement,
} from './document.js';
import { resolve } from './reference.js';
import type { Schema } from './schema.js';

/** One method on one path. Cheap to list; the functions below read its details. */
export interface Operation {
  /** The `operationId`, or `GET /pets` where there is none. */
  id: string;
  /** Upper case. */
  method: string;
  /** The key under `paths`, without the base path. */
  path: string;
  /** Alternatives, of which one must be met. Empty for an open operation. */
  security: SecurityRequirement[];
  object: OperationObject;
  pathItem: PathItemObject;
}

/** A parameter or a response header, with the standard's defaults filled in. */
export interface Parameter {
  name: string;
  /** Its key in the request object: the name, in lower case for a header. */
  key: string;
  in: ParameterLocation;
  required: boolean;
  style: ParameterStyle;
  explode: boolean;
  schema: Schema;
  /** Set for a parameter that has `content` in place of a style. */
  media?: Media;
  object: ParameterObject;
}

/** One entry of a `content` map. */
export interface Media extends MediaTypeObject {
  /** As the document spells it. May be a range, and may have parameters. */
  mediaType: string;
}

export interface RequestBody {
  required: boolean;
  description?: string;
  content: Media[];
}

export interface OperationResponse {
  /** `200`, `4XX` or `default`. */
  status: string;
  headers: Parameter[];
  content: Media[];
  object: ResponseObject;
}

/** The group of the request object that holds the parameters of each location. */
export const PARAMETER_GROUPS = {
  path: 'path',
  query: 'query',
  querystring: 'query',
  header: 'headers',
  cookie: 'cookies',
} as const;

/** OpenAPI says that header parameters with these names are ignored. */
const RESERVED_HEADERS = ['accept', 'content-type', 'authorization'];

/** The operations under `paths`, or under other path items (webhooks, a callback), in document order. */
export function operationsOf(
  document: OpenApiDocument,
  pathItems: Record<string, PathItemObject> = document.paths ?? {},
): Operation[] {
  const operations: Operation[] = [];
  for (const [path, item] of Object.entries(pathItems)) {
    if (path.startsWith('x-')) continue;
    const pathItem = resolve<PathItemObject>(document, item);
    const add = (name: string, object: OperationObject): void => {
      const method = name.toUpperCase();
      const security = object.security ?? document.security ?? [];
      operations.push({
        id: object.operationId ?? `${method} ${path}`,
        method,
        path,
        security,
        object,
        pathItem,
      });
    };
    for (const [name, object] of Object.entries(pathItem)) {
      if ((METHODS as readonly string[]).includes(name)) add(name, object as OperationObject);
    }
    for (const [name, object] of Object.entries(pathItem.additionalOperations ?? {})) add(name, object);
  }
  return operations;
}

/** The path item's parameters, overridden by the operation's own. A hand-written route keeps the reserved headers. */
export function parametersOf(
  document: OpenApiDocument,
  operation: Operation,
  withReserved = false,
): Parameter[] {
  const found = new Map<string, Parameter>();
  for (const entry of [...(operation.pathItem.parameters ?? []), ...(operation.object.parameters ?? [])]) {
    const parameter = toParameter(document, resolve<ParameterObject>(document, entry));
    if (!withReserved && parameter.in === 'header' && RESERVED_HEADERS.includes(parameter.key)) continue;
    found.set(`${parameter.in} ${parameter.key}`, parameter);
  }
  return [...found.values()];
}

/** The request body, if the operation takes one. */
export function requestBodyOf(document: OpenApiDocument, operation: Operation): RequestBody | undefined {
  if (!operation.object.requestBody) return undefined;
  const { required, description, content } = resolve<RequestBodyObject>(
    document,
    operation.object.requestBody,
  );
  const media = mediaOf(document, content);
  return media.length === 0 ? undefined : { required: required === true, description, content: media };
}

/** The documented responses. An operation that documents none may answer anything. */
export function responsesOf(document: OpenApiDocument, operation: Operation): OperationResponse[] {
  return Object.entries(operation.object.responses ?? {})
    .filter(([status]) => !status.startsWith('x-'))
    .map(([status, entry]) => {
      const object = resolve<ResponseObject>(document, entry);
      const content = hasNoBody(Number(status)) ? [] : mediaOf(document, object.content);
      return { status, headers: headersOf(document, object.headers), content, object };
    });
}

/** The headers of a response or of a multipart part. */
export function headersOf(document: OpenApiDocument, headers: ResponseObject['headers'] = {}): Parameter[] {
  return Object.entries(headers)
    .filter(([name]) => name.toLowerCase() !== 'content-type')
    .map(([name, header]) =>
      toParameter(document, { ...resolve<HeaderObject>(document, header), name, in: 'header' }),
    );
}

/** Whether HTTP forbids a body with this status. */
export function hasNoBody(status: number): boolean {
  return status < 200 || status === 204 || status === 205 || status === 304;
}

/** The entry that covers a status: the exact one, then its range, then `default`. */
export function responseFor<T extends { status: string }>(
  responses: readonly T[],
  status: number,
): T | undefined {
  const named = (name: string): T | undefined => responses.find((response) => response.status === name);
  return named(String(status)) ?? named(`${Math.floor(status / 100)}XX`) ?? named('default');
}

function mediaOf(document: OpenApiDocument, content: Content = {}): Media[] {
  return Object.entries(content).map(([mediaType, media]) => ({
    ...resolve<MediaTypeObject>(document, media),
    mediaType,
  }));
}

function toParameter(document: OpenApiDocument, object: ParameterObject): Parameter {
  const [media] = mediaOf(document, object.content);
  const style = object.style ?? (object.in === 'path' || object.in === 'header' ? 'simple' : 'form');
  return {
    name: object.name,
    key: object.in === 'header' ? object.name.toLowerCase() : object.name,
    in: object.in,
    required: object.in === 'path' || object.required === true,
    style,
    explode: object.explode ?? (style === 'form' || style === 'cookie'),
    schema: media?.schema ?? object.schema ?? true,
    media,
    object,
  };
}

/** A path item with one operation added or replaced. */
export function withOperation(item: PathItemObject, method: string, object: OperationObject): PathItemObject {
  const name = method.toLowerCase();
  if ((METHODS as readonly string[]).includes(name)) return { ...item, [name]: object };
  return { ...item, additionalOperations: { ...item.additionalOperations, [method]: object } };
}
