import type { Reader } from '../build.js';
import { dialect } from '../schemas/keywords.js';
import { rootSchema } from '../schemas/schema-object.js';
import { section } from './components.js';
import { header, mediaType } from './content.js';
import { example, externalDocs, info, link, servers, tags } from './documentation.js';
import { map, object, skip } from './fields.js';
import { parameter } from './parameter.js';
import { callback, pathItem, pathsOf, referredPathItem, requestBody } from './path-item.js';
import { response } from './response.js';
import { security, securityScheme } from './security.js';

const schema: Reader = (node, build) => rootSchema(node, build) ?? {};

/** Reads the root of an OpenAPI 3 document. */
export const openApi = object('an OpenAPI document', {
  openapi: skip,
  $self: skip,
  $schema: skip,
  jsonSchemaDialect: dialect,
  info,
  servers,
  security,
  tags,
  externalDocs,
  paths: pathsOf(pathItem),
  webhooks: map(pathItem),
  components: object('components', {
    schemas: section('schemas', schema),
    responses: section('responses', response),
    parameters: section('parameters', parameter),
    examples: section('examples', example),
    requestBodies: section('requestBodies', requestBody),
    headers: section('headers', header),
    securitySchemes: section('securitySchemes', securityScheme),
    links: section('links', link),
    callbacks: section('callbacks', callback),
    pathItems: section('pathItems', referredPathItem),
    mediaTypes: section('mediaTypes', mediaType),
  }),
});
