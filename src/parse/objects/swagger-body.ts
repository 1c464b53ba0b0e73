import { essenceOf, isObject, setOwn } from '../../spec/index.js';
import type { Build, Output } from '../build.js';
import { rootSchema } from '../schemas/schema-object.js';
import type { SourceNode } from '../source-node.js';
import { data, flag, list, text } from './fields.js';
import { inlineSchema, swaggerSerialization } from './inline-schema.js';

const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

/** The `consumes` or `produces` of an operation, else of the document. */
export function mediaTypesOf(operation: SourceNode, key: 'consumes' | 'produces', build: Build): string[] {
  return list(text)(build.field(operation, key), build) ?? list(text)(build.root.at(key), build) ?? [];
}

/** Whether a Swagger 2.0 parameter is the body or a field of it. */
export function isBodyParameter(node: SourceNode, build: Build): boolean {
  return /^(?:body|formData)$/i.test(String(build.field(node, 'in').value));
}

/** The request body that `body` or `formData` parameters describe. A later parameter overrides an earlier one. */
export function swaggerRequestBody(
  parameters: SourceNode[],
  consumes: string[],
  build: Build,
): Output | undefined {
  const all = parameters.flatMap((one) => build.resolver.chain(one).slice(-1));
  const fields = all.filter((one) => String(one.get('in')).toLowerCase() !== 'body');
  const bodies = all.filter((one) => !fields.includes(one));
  const body = bodies.at(-1);
  const rival = fields[0] ?? bodies.find((one) => one !== body && one.parent && one.parent === body?.parent);
  if (body && rival) {
    const fix = 'Keep one body parameter, or formData parameters alone.';
    build.findings.add('bad-parameter', body, 'This operation has two bodies', fix, rival);
  }
  if (!body) return fields.length > 0 ? formBody(fields, consumes, build) : undefined;
  const description = text(body.at('description'), build);
  return {
    ...(description !== undefined && { description }),
    ...(isRequired(body, build) && { required: true }),
    content: swaggerContent(body, consumes, build),
    ...extensionsOf(body, build),
  };
}

/** A `content` map with the `schema` and `examples` of a body parameter or a response under each media type. */
export function swaggerContent(owner: SourceNode, mediaTypes: string[], build: Build): Output {
  const schema = build.field(owner, 'schema');
  const examples = build.field(owner, 'examples');
  const fallback = schema.get('type') === 'file' ? 'application/octet-stream' : 'application/json';
  const content: Output = {};
  for (const mediaType of mediaTypes.length > 0 ? mediaTypes : [fallback]) {
    const read = schema.value === null ? inlineSchema(owner, build, true) : rootSchema(schema, build);
    const example = isObject(examples.value) ? examples.get(mediaType) : undefined;
    setOwn<unknown>(content, mediaType, {
      ...(read !== undefined && { schema: read }),
      ...(example !== undefined && { example: data(examples.at(mediaType), build) }),
    });
  }
  return content;
}

function formBody(all: SourceNode[], consumes: string[], build: Build): Output {
  const fields = new Map<string, SourceNode>();
  for (const field of all) {
    const name = text(field.at('name'), build);
    if (name !== undefined) fields.set(name, field);
    else
      build.findings.add('bad-parameter', field, 'This parameter has no "name"', 'Give it "name" and "in".');
  }
  const hasFile = all.some((field) => isFile(field));
  const declared = consumes.filter((one) => [FORM, MULTIPART].includes(essenceOf(one)));
  // A file can travel in no other way, whatever the operation says that it consumes.
  const needsMultipart = hasFile && !declared.some((one) => essenceOf(one) === MULTIPART);
  const mediaTypes = needsMultipart ? [...declared, MULTIPART] : declared.length > 0 ? declared : [FORM];
  const required = [...fields].filter(([, field]) => isRequired(field, build)).map(([name]) => name);
  return {
    ...(required.length > 0 && { required: true }),
    content: Object.fromEntries(mediaTypes.map((one) => [one, formMedia(fields, required, build)])),
  };
}

function formMedia(fields: Map<string, SourceNode>, required: string[], build: Build): Output {
  const properties: Output = {};
  const encoding: Output = {};
  for (const [name, field] of fields) {
    const own = field.get('schema') === undefined ? undefined : rootSchema(field.at('schema'), build);
    const schema = inlineSchema(field, build, own === undefined) ?? own ?? {};
    const description = text(field.at('description'), build);
    if (isObject(schema))
      Object.assign(schema, description !== undefined && { description }, extensionsOf(field, build));
    setOwn<unknown>(properties, name, schema);
    const serialization = isFile(field) ? {} : swaggerSerialization(field, 'query', build);
    if (serialization.explode === false) setOwn<unknown>(encoding, name, serialization);
  }
  return {
    schema: { type: 'object', properties, ...(required.length > 0 && { required: [...required] }) },
    ...(Object.keys(encoding).length > 0 && { encoding }),
  };
}

function isFile(field: SourceNode): boolean {
  return field.get('type') === 'file' || field.at('items').get('type') === 'file';
}

function isRequired(parameter: SourceNode, build: Build): boolean {
  return parameter.get('required') !== undefined && flag(parameter.at('required'), build) === true;
}

function extensionsOf(node: SourceNode, build: Build): Output {
  const extensions = node.children().filter(({ key }) => key.startsWith('x-') && key !== 'x-nullable');
  return Object.fromEntries(extensions.map((field) => [field.key, data(field, build)]));
}
