import { METHODS, setOwn } from '../../spec/index.js';
import type { Output, Reader } from '../build.js';
import { content } from './content.js';
import { externalDocs, servers } from './documentation.js';
import { data, flag, isObjectLike, list, map, object, referable, text, type Fields } from './fields.js';
import { parameter } from './parameter.js';
import { response, responsesOf } from './response.js';
import { security } from './security.js';

/** The fields that an operation has in every version. */
export const OPERATION_FIELDS: Fields = {
  operationId: (node, build) => text(node, build) || undefined,
  tags: list(text),
  summary: text,
  description: text,
  deprecated: flag,
  externalDocs,
  security,
};

const requestBodyFields = object('a request body', { description: text, required: flag, content });

/** Reads a Request Body Object. */
export const requestBody = referable('requestBodies', (node, build) => {
  const output = requestBodyFields(node, build);
  if (output && output.content === undefined) {
    const message = `${node.label} has no "content", so no body is read`;
    build.findings.add('missing-field', node, message, 'Add "content", with a media type and its schema.');
    output.content = {};
  }
  return output;
});

/** Reads a Callback Object. Its path items stay references, because they can lead back to it. */
export const callback: Reader<Output> = referable(
  'callbacks',
  map((node, build) => (node.key.startsWith('x-') ? data : referredPathItem)(node, build)),
);

const operation = object('an operation', {
  ...OPERATION_FIELDS,
  parameters: list(parameter),
  requestBody: (node, build) => (node.value === null ? undefined : requestBody(node, build)),
  responses: responsesOf(response),
  callbacks: map(callback),
  servers,
});

/** The reader of a Path Item Object whose operations and parameters are read in these ways. */
export function pathItemWith(readOperation: Reader<Output>, parameters: Reader): Reader<Output> {
  const read = object('a path item', {
    ...Object.fromEntries(
      METHODS.flatMap((method) => [method, method.toUpperCase()]).map((key) => [key, readOperation]),
    ),
    additionalOperations: map(readOperation),
    summary: text,
    description: text,
    servers,
    parameters,
  });
  return (node, build) => {
    const output = read(node, build);
    for (const method of METHODS) {
      const upper = method.toUpperCase();
      if (output?.[upper] === undefined) continue;
      const code = output[method] === undefined ? 'repaired-value' : 'duplicate-key';
      build.findings.add(
        code,
        build.field(node, upper),
        `"${upper}" is read as "${method}"`,
        `Write one "${method}".`,
      );
      output[method] = output[upper];
      delete output[upper];
    }
    return output;
  };
}

/** Reads a Path Item Object, and writes out what its `$ref` leads to. */
export const pathItem = pathItemWith(operation, list(parameter));

/** Reads a Path Item Object, and keeps its `$ref`. */
export const referredPathItem = referable('pathItems', pathItem);

/** The reader of the Paths Object. */
export function pathsOf(read: Reader<Output>): Reader<Output> {
  return (node, build) => {
    if (!isObjectLike(node)) return build.findings.malformed(node, 'an object');
    const output: Output = {};
    for (const entry of build.fieldsOf(node)) {
      const isExtension = entry.key.startsWith('x-');
      const path = isExtension
        ? entry.key
        : entry.key
            .trim()
            .replace(/^(?!\/)/, '/')
            .replace(/\{(\{[^{}]+\})\}/g, '$1');
      if (path !== entry.key) {
        const code = node.get(path) === undefined ? 'repaired-value' : 'duplicate-key';
        build.findings.add(
          code,
          entry,
          `The path "${entry.key}" is read as "${path}"`,
          `Write one "${path}".`,
        );
      }
      const value = (isExtension ? data : read)(entry, build);
      if (value !== undefined) setOwn<unknown>(output, path, value);
    }
    build.origins.set(output, node);
    return output;
  };
}
