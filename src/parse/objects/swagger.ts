import type { Build, Output, Reader } from '../build.js';
import { rootSchema } from '../schemas/schema-object.js';
import type { SourceNode } from '../source-node.js';
import { section } from './components.js';
import { externalDocs, info, tags } from './documentation.js';
import { itemsOf, list, object, referable, skip, text } from './fields.js';
import { parameter } from './parameter.js';
import { OPERATION_FIELDS, pathItemWith, pathsOf } from './path-item.js';
import { responsesOf, responseWith } from './response.js';
import { security, securityScheme } from './security.js';
import { isBodyParameter, mediaTypesOf, swaggerContent, swaggerRequestBody } from './swagger-body.js';

const plainParameter: Reader = (node, build) =>
  isBodyParameter(node, build) ? undefined : parameter(node, build);

const responseFields = responseWith({ schema: skip, examples: skip });

function responseIn(produces: string[], node: SourceNode, build: Build): Output | undefined {
  const output = responseFields(node, build);
  const shown = build.fieldsOf(build.field(node, 'examples')).filter(({ key }) => key.includes('/'));
  const exemplified = shown.map(({ key }) => key);
  const hasSchema = build.field(node, 'schema').value !== null;
  if (output && (hasSchema || shown.length > 0)) {
    output.content = swaggerContent(node, hasSchema && produces.length > 0 ? produces : exemplified, build);
  }
  return output;
}

const sharedResponse = referable('responses', (node, build) =>
  responseIn(mediaTypesOf(build.root, 'produces', build), node, build),
);

const operationFields = object('an operation', {
  ...OPERATION_FIELDS,
  parameters: list(plainParameter),
  responses: skip,
  consumes: skip,
  produces: skip,
  schemes: skip,
});

function operation(node: SourceNode, pathItem: SourceNode, build: Build): Output | undefined {
  const output = operationFields(node, build);
  if (!output) return undefined;
  const bodyParameters = [pathItem, node]
    .flatMap((owner) => itemsOf(build.field(owner, 'parameters'), build))
    .filter((one) => isBodyParameter(one, build));
  const body = swaggerRequestBody(bodyParameters, mediaTypesOf(node, 'consumes', build), build);
  if (body) output.requestBody = body;

  const produces = mediaTypesOf(node, 'produces', build);
  // A shared response has the document's media types, so an operation with others needs a copy.
  const canShare = produces.join() === mediaTypesOf(build.root, 'produces', build).join();
  const responses = build.field(node, 'responses');
  const read = responsesOf((entry) =>
    canShare && entry.isReference ? sharedResponse(entry, build) : responseIn(produces, entry, build),
  );
  if (responses.value !== null) output.responses = read(responses, build) ?? {};
  return output;
}

const pathItem: Reader<Output> = (item, build) =>
  pathItemWith((node) => operation(node, item, build), list(plainParameter))(item, build);

const rootFields = object('a Swagger 2.0 document', {
  swagger: skip,
  $schema: skip,
  info,
  host: text,
  basePath: text,
  schemes: list(text),
  consumes: skip,
  produces: skip,
  security,
  tags,
  externalDocs,
  paths: pathsOf(pathItem),
  definitions: section('schemas', (node, build) => rootSchema(node, build) ?? {}),
  parameters: section('parameters', plainParameter),
  responses: section('responses', sharedResponse),
  securityDefinitions: section('securitySchemes', securityScheme),
});

/** Reads the root of a Swagger 2.0 document as that of an OpenAPI 3.1 document. */
export const swagger: Reader<Output> = (node, build) => {
  const { host, basePath, schemes, definitions, parameters, responses, securityDefinitions, ...output } =
    rootFields(node, build) ?? {};
  const path = String(basePath ?? '').replace(/^(?=[^/])/, '/');
  if (host) {
    const prefixes = (schemes as string[] | undefined)?.map((scheme) => `${scheme}://`) ?? [];
    const bare = String(host).replace(/^\w+:\/\/|\/$/g, '');
    output.servers = (prefixes.length > 0 ? prefixes : ['//']).map((prefix) => ({
      url: prefix + bare + path,
    }));
  } else if (path) output.servers = [{ url: path }];
  const sections = Object.entries({
    schemas: definitions,
    parameters,
    responses,
    securitySchemes: securityDefinitions,
  });
  const present = sections.filter(([, value]) => value !== undefined);
  if (present.length > 0) output.components = Object.fromEntries(present);
  return output;
};
