import type { Schema } from './schema.js';

/** The format of generated code that this version writes and serves. */
export const SPEC_FORMAT = 1;

/** A normalised OpenAPI document, with the choices that types and runtime must share. */
export interface Spec<Wiring = unknown> {
  format: number;
  document: OpenApiDocument;
  /** What an `int64` integer is in handlers. Default: `number`. */
  int64?: 'number' | 'bigint';
  /** What a `date-time` string is in handlers. Default: `string`. */
  dateTime?: 'string' | 'date';
  /** Carries the types of the operations and schemes to `createApi`. It is never set. */
  readonly wiring?: Wiring;
  /** Only generated code sets it: code by the schema that it checks, and the patterns of the formats in use. */
  precompiled?: {
    validators: Record<string, (kit: never, schema: never) => unknown>;
    formats: Record<string, RegExp>;
    /** The fast path of responses. `roots` has the place in `code` for each shape. */
    passes?: { schemas?: object; roots: Record<string, number>; code: ((kit: never) => unknown)[] };
  };
}

export type Extensions = { [extension: `x-${string}`]: unknown };

/** An object that may have `x-` keys. The union lets an interface through, which has no index signature. */
export type Extensible<T> = T | (T & Extensions);

export interface Reference {
  $ref: string;
  description?: string;
}

/** OpenAPI 3.1 or 3.2 in one value. Every `$ref` is a JSON Pointer into it, and resolves. */
export interface OpenApiDocument extends Extensions {
  openapi: string;
  info: InfoObject;
  servers?: ServerObject[];
  paths?: Record<string, PathItemObject>;
  webhooks?: Record<string, PathItemObject>;
  components?: ComponentsObject;
  security?: SecurityRequirement[];
  tags?: TagObject[];
  externalDocs?: ExternalDocsObject;
}

export interface InfoObject {
  title: string;
  version: string;
  summary?: string;
  description?: string;
  termsOfService?: string;
  contact?: { name?: string; url?: string; email?: string };
  license?: { name: string; identifier?: string; url?: string };
}

export interface TagObject {
  name: string;
  summary?: string;
  description?: string;
  externalDocs?: ExternalDocsObject;
  parent?: string;
  kind?: string;
}

export interface ExternalDocsObject {
  url: string;
  description?: string;
}

export interface ServerObject {
  url: string;
  name?: string;
  description?: string;
  variables?: Record<string, { default: string; enum?: readonly string[]; description?: string }>;
}

export interface ComponentsObject {
  schemas?: Record<string, Schema>;
  parameters?: Record<string, ParameterObject | Reference>;
  requestBodies?: Record<string, RequestBodyObject | Reference>;
  responses?: Record<string, ResponseObject | Reference>;
  headers?: Record<string, HeaderObject | Reference>;
  examples?: Record<string, ExampleObject | Reference>;
  links?: Record<string, LinkObject | Reference>;
  callbacks?: Record<string, CallbackObject | Reference>;
  pathItems?: Record<string, PathItemObject>;
  mediaTypes?: Record<string, MediaTypeObject | Reference>;
  securitySchemes?: Record<string, SecuritySchemeObject | Reference>;
}

export const METHODS = [
  'get',
  'put',
  'post',
  'delete',
  'options',
  'head',
  'patch',
  'trace',
  'query',
] as const;

export interface PathItemObject
  extends Extensions, Partial<Record<(typeof METHODS)[number], OperationObject>> {
  $ref?: string;
  servers?: ServerObject[];
  parameters?: (ParameterObject | Reference)[];
  additionalOperations?: Record<string, OperationObject>;
}

export type CallbackObject = Record<string, PathItemObject>;

export interface OperationObject extends Extensions {
  servers?: ServerObject[];
  operationId?: string;
  tags?: string[];
  summary?: string;
  description?: string;
  deprecated?: boolean;
  externalDocs?: ExternalDocsObject;
  parameters?: (ParameterObject | Reference)[];
  requestBody?: RequestBodyObject | Reference;
  responses?: Record<string, ResponseObject | Reference>;
  callbacks?: Record<string, CallbackObject | Reference>;
  security?: SecurityRequirement[];
}

export type ParameterLocation = 'path' | 'query' | 'querystring' | 'header' | 'cookie';

export type ParameterStyle =
  'simple' | 'label' | 'matrix' | 'form' | 'spaceDelimited' | 'pipeDelimited' | 'deepObject' | 'cookie';

export interface Examples {
  example?: unknown;
  examples?: Record<string, ExampleObject | Reference>;
}

export interface ExampleObject {
  summary?: string;
  value?: unknown;
  dataValue?: unknown;
}

export interface Serialization {
  style?: ParameterStyle;
  explode?: boolean;
  allowReserved?: boolean;
  /** Set by the upgrade where Swagger 2.0 separates items in a way that no style can say (`tsv`). */
  'x-delimiter'?: string;
}

export interface HeaderObject extends Examples, Serialization {
  description?: string;
  required?: boolean;
  deprecated?: boolean;
  schema?: Schema;
  content?: Content;
}

export interface ParameterObject extends HeaderObject {
  name: string;
  in: ParameterLocation;
  allowEmptyValue?: boolean;
}

export type Content = Record<string, MediaTypeObject | Reference>;

export interface MediaTypeObject extends Examples {
  schema?: Schema;
  itemSchema?: Schema;
  encoding?: Record<string, EncodingObject>;
}

export interface EncodingObject extends Serialization {
  contentType?: string;
  headers?: Record<string, HeaderObject | Reference>;
}

export interface RequestBodyObject {
  description?: string;
  required?: boolean;
  content?: Content;
}

export interface ResponseObject {
  description?: string;
  headers?: Record<string, HeaderObject | Reference>;
  content?: Content;
  links?: Record<string, LinkObject | Reference>;
}

export interface LinkObject {
  operationId?: string;
  operationRef?: string;
  parameters?: Record<string, unknown>;
  requestBody?: unknown;
}

/** Scopes by scheme name. All of its schemes must be met. */
export type SecurityRequirement = Record<string, string[]>;

export interface SecuritySchemeObject {
  type: 'apiKey' | 'http' | 'oauth2' | 'openIdConnect' | 'mutualTLS';
  description?: string;
  name?: string;
  in?: 'header' | 'query' | 'cookie';
  scheme?: string;
  bearerFormat?: string;
  flows?: Partial<Record<OAuthFlowName, OAuthFlowObject>>;
  openIdConnectUrl?: string;
  oauth2MetadataUrl?: string;
  deprecated?: boolean;
}

type OAuthFlowName =
  'implicit' | 'password' | 'clientCredentials' | 'authorizationCode' | 'deviceAuthorization';

export interface OAuthFlowObject {
  authorizationUrl?: string;
  deviceAuthorizationUrl?: string;
  tokenUrl?: string;
  refreshUrl?: string;
  scopes: Record<string, string>;
}
