import SwaggerParser from '@apidevtools/swagger-parser';
import type { ErrorObject } from 'ajv';
import { isObject, mapValues, pointerKeys, valueAt, type OpenApiDocument } from '../../spec/index.js';
import type { Build } from '../build.js';
import type { SourceNode } from '../source-node.js';

// The document is bundled already: the library may look at no file, URL or reference.
const OFFLINE = {
  resolve: { external: false, file: false, http: false },
  dereference: { excludedPathMatcher: (): boolean => true },
  validate: { spec: false },
};

/** Warns of what the official schema of OpenAPI 3.1 finds in the normalised document, once for each node. */
export async function checkAgainstOfficialSchema(document: OpenApiDocument, build: Build): Promise<void> {
  const schemas = new Set<unknown>();
  for (const { kind, output } of build.built.values())
    if (kind === 'schemas' && isObject(output)) schemas.add(output);
  const outline = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(outline);
    return !isObject(value) ? value : schemas.has(value) ? {} : mapValues(value, outline);
  };
  const copy = { paths: {}, ...(outline(document) as object), openapi: '3.1.0' };
  const errors = await SwaggerParser.validate(
    copy as Parameters<typeof SwaggerParser.validate>[1],
    OFFLINE,
  ).then(
    () => [],
    (error: { details?: ErrorObject[] }) => error.details ?? [],
  );
  const reported = new Set<string>();
  for (const error of errors) {
    const keys = pointerKeys(error.instancePath);
    if (reported.has(error.instancePath) || isFalseAlarm(error, keys, build)) continue;
    if (report(error, nodeOf(document, keys, build), build)) reported.add(error.instancePath);
  }
}

function isFalseAlarm({ keyword, params, schemaPath }: ErrorObject, keys: string[], build: Build): boolean {
  // Each branch of a choice fails in its own way, and none is the reason.
  if (/\/(?:oneOf|anyOf)\/\d/.test(schemaPath)) return true;
  const isUnknown = keyword === 'unevaluatedProperties' || keyword === 'additionalProperties';
  if (isUnknown) return build.version === '3.2' || !ADDED_IN_3_2.includes(String(params.unevaluatedProperty));
  return (
    build.version === '3.2' &&
    (params.missingProperty === 'description' || /^(?:in|style)$/.test(keys.at(-1) ?? ''))
  );
}

// Our own readers report fields that no version has. These are served, but other tools refuse them before 3.2.
const ADDED_IN_3_2 = [
  'query',
  'additionalOperations',
  'itemSchema',
  'mediaTypes',
  'dataValue',
  'serializedValue',
];

function report(
  { keyword, params, propertyName, message }: ErrorObject,
  node: SourceNode,
  { findings }: Build,
): boolean {
  if (keyword === 'required') {
    const name = String(params.missingProperty);
    findings.add('missing-field', node, `${node.label} has no "${name}"`, `Add "${name}".`);
  } else if (keyword === 'unevaluatedProperties') {
    const field = node.at(String(params.unevaluatedProperty));
    findings.add('invalid-field', field, `${field.label} came with OpenAPI 3.2`, 'Write "openapi: 3.2.0".');
  } else if (keyword === 'pattern' && propertyName !== undefined) {
    const fix = 'Other tools take only the letters A to Z, digits, ".", "-" and "_".';
    findings.add(
      'invalid-field',
      node.at(propertyName),
      `"${propertyName}" is not a valid component name`,
      fix,
    );
    return false;
  } else if (/^(?:type|enum|const|(?:min|max)(?:Items|Properties))$/.test(keyword)) {
    findings.add('invalid-field', node, `${node.label} ${message}`, 'Correct it: other tools may refuse it.');
  } else return false;
  return true;
}

/** The source of the value under some keys of the normalised document. */
function nodeOf(document: OpenApiDocument, keys: string[], build: Build): SourceNode {
  for (let length = keys.length; length >= 0; length--) {
    const origin = build.origins.get(valueAt(document, keys.slice(0, length)));
    if (origin) return keys.slice(length).reduce((node, key) => node.at(key), origin);
  }
  return build.root;
}
