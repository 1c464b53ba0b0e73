import { isObject } from '../../spec/index.js';
import type { Output, Reader } from '../build.js';
import { data, list, map, object, optional, referable, requireText, text } from './fields.js';

/** Reads an External Documentation Object. */
export const externalDocs = optional(object('externalDocs', { description: text, url: text }));

const infoFields = object('info', {
  title: text,
  summary: text,
  description: text,
  termsOfService: text,
  version: text,
  contact: optional(object('a contact', { name: text, url: text, email: text })),
  license: optional(object('a license', { name: text, identifier: text, url: text })),
});

/** Reads the Info Object, and makes up what it lacks. */
export const info: Reader<Output> = (node, build) => {
  const output = optional(infoFields)(node, build) ?? {};
  requireText(output, 'title', 'API', node, build);
  requireText(output, 'version', '0.0.0', node, build);
  return output;
};

const tagFields = optional(
  object('a tag', { name: text, summary: text, description: text, parent: text, kind: text, externalDocs }),
);

/** Reads the document's list of tags. */
export const tags = list((node, build) => {
  if (typeof node.value === 'string') return build.findings.repaired(node, { name: node.value });
  const tag = tagFields(node, build);
  return tag && tag.name === undefined ? build.findings.dropped(node, 'a tag with a name') : tag;
});

const variableFields = object('a server variable', { enum: list(text), default: text, description: text });

const variable: Reader<Output> = (node, build) => {
  if (typeof node.value !== 'object') return build.findings.repaired(node, { default: node.spelling });
  const output = variableFields(node, build);
  if (output) requireText(output, 'default', (output.enum as string[] | undefined)?.[0] ?? '', node, build);
  return output;
};

const serverFields = object('a server', {
  url: text,
  name: text,
  description: text,
  variables: map(variable),
});

const server: Reader<Output> = (node, build) => {
  if (typeof node.value === 'string') return build.findings.repaired(node, { url: node.value });
  const output = serverFields(node, build);
  if (output) requireText(output, 'url', '/', node, build);
  return output;
};

/** Reads a list of Server Objects. */
export const servers = list(server);

const EXAMPLE_FIELDS = {
  summary: text,
  description: text,
  value: data,
  dataValue: data,
  serializedValue: text,
  externalValue: text,
};
const exampleFields = object('an example', EXAMPLE_FIELDS);

const exampleObject = referable('examples', (node, build) => {
  const isKnown = (key: string): boolean => Object.hasOwn(EXAMPLE_FIELDS, key) || key.startsWith('x-');
  const keys = isObject(node.value) ? Object.keys(node.value) : undefined;
  if (keys && (keys.includes('value') || keys.every(isKnown))) return exampleFields(node, build);
  const message = `${node.label} is not an Example Object, and is read as the value of one`;
  build.findings.add('repaired-value', node, message, 'Put it under "value".');
  return { value: data(node, build) };
});

/** Reads an Example Object. One that cannot be found changes nothing that is served, so it is left out. */
export const example: Reader<Output> = (node, build) =>
  build.resolver.chain(node, true).length > 0 ? exampleObject(node, build) : undefined;

/** Reads a Link Object. */
export const link = optional(
  referable(
    'links',
    object('a link', {
      operationRef: text,
      operationId: text,
      parameters: optional(map(data)),
      requestBody: data,
      description: text,
      server,
    }),
  ),
);
