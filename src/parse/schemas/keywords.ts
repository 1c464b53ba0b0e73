import { isObject, type JsonType, type SchemaObject } from '../../spec/index.js';
import type { Reader } from '../build.js';
import { data, flag, list, map, skip, text, type Fields } from '../objects/fields.js';
import { usablePattern } from './pattern.js';

const TYPES = new Set(['null', 'boolean', 'integer', 'number', 'string', 'array', 'object']);
const TYPE_ALIASES = new Map(
  Object.entries({
    integer: 'int int32 int64 long short',
    number: 'float double decimal numeric',
    boolean: 'bool',
    string: 'str text file binary date datetime date-time uuid',
    array: 'list',
    object: 'dict map',
  }).flatMap(([type, aliases]) => aliases.split(' ').map((alias) => [alias, type])),
);
/** The format that goes with a type of another language. */
export const FORMAT_OF_TYPE = new Map([
  ...['binary', 'date', 'date-time', 'uuid', 'int32', 'int64'].map((name) => [name, name] as const),
  ['file', 'binary'],
  ['datetime', 'date-time'],
]);
const KNOWN_DIALECT =
  /^https?:\/\/(?:json-schema\.org\/(?:draft|schema)|spec\.openapis\.org\/oas\/3\.\d+\/dialect)/;

/** The number that a text spells, if it does. */
export function numberIn(value: unknown): number | undefined {
  const isNumeric =
    typeof value === 'string' && /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i.test(value.trim());
  return isNumeric && Number.isFinite(Number(value)) ? Number(value) : undefined;
}

function numeric(expected: string, test: (value: number) => boolean): Reader<number> {
  return (node, { findings }) => {
    const value = typeof node.value === 'number' ? node.value : numberIn(node.value);
    if (value === undefined || !Number.isFinite(value) || !test(value))
      return findings.dropped(node, expected);
    return value === node.value ? value : findings.repaired(node, value);
  };
}

const number = numeric('a number', () => true);
const count = numeric('a whole number from 0 up', (value) => Number.isInteger(value) && value >= 0);
const exclusiveBound: Reader = (node, build) =>
  typeof node.value === 'boolean' || /^(?:true|false)$/.test(String(node.value))
    ? flag(node, build)
    : number(node, build);

/** Reads the name of one type. */
export const typeName: Reader<JsonType> = (node, build) => {
  const { value } = node;
  if (typeof value === 'string' && TYPES.has(value)) return value as JsonType;
  // Unquoted in a YAML list, the type "null" is the value null.
  if (value === null && Array.isArray(node.parent?.value)) return 'null';
  if (value === 'file' && build.version === '2.0') return 'string';
  const lower = typeof value === 'string' ? value.trim().toLowerCase() : '';
  const meant = (TYPES.has(lower) ? lower : TYPE_ALIASES.get(lower)) as JsonType | undefined;
  if (!meant) return build.findings.dropped(node, 'a JSON Schema type');
  const format = node.key === 'type' && FORMAT_OF_TYPE.get(lower);
  return build.findings.repaired(node, meant, format ? `"${meant}" with "format": "${format}"` : undefined);
};

const type: Reader = (node, build) => {
  if (!Array.isArray(node.value)) return typeName(node, build);
  const types = node.children().map((item) => typeName(item, build));
  if (types.length === 0) return build.findings.dropped(node, 'one type or more');
  return types.includes(undefined) ? undefined : [...new Set(types)];
};

/** Reads a list of property names. */
export const names: Reader<string[]> = (node, build) => {
  const all = list(text)(node, build);
  return all && [...new Set(all)];
};

/** Reads `$schema` or `jsonSchemaDialect`, which the output does without. */
export const dialect: Reader = (node, { findings }) => {
  if (KNOWN_DIALECT.test(String(node.value))) return undefined;
  const message = `The dialect ${node.shown} is unknown, so schemas are read as JSON Schema 2020-12`;
  findings.add('unenforced-keyword', node, message, 'Check that they mean the same there.');
  return undefined;
};

const unenforced: Reader = (node, { findings }) => {
  const message = `"${node.key}" is not enforced here`;
  findings.add('unenforced-keyword', node, message, 'Say it with the keywords of JSON Schema 2020-12.');
  return undefined;
};

const reserved: Reader = (node, { findings }) => {
  const message = `"${node.key}" is reserved by the validator, and is ignored`;
  findings.add('dropped-value', node, message, 'Remove it, or start its name with "x-".');
  return undefined;
};

const objectData: Reader = (node, build) =>
  isObject(node.value) ? data(node, build) : build.findings.dropped(node, 'an object');

const each = (keywords: string, read: Reader): Fields =>
  Object.fromEntries(keywords.split(' ').map((keyword) => [keyword, read]));

/** The readers of the keywords that hold no schema. */
export const VALUE_KEYWORDS: Fields = {
  ...each('title description format contentMediaType contentEncoding $comment', text),
  ...each('deprecated readOnly writeOnly uniqueItems nullable x-nullable', flag),
  ...each('minimum maximum', number),
  ...each('exclusiveMinimum exclusiveMaximum', exclusiveBound),
  ...each('minLength maxLength minItems maxItems minContains maxContains minProperties maxProperties', count),
  ...each('const default example', data),
  ...each('xml externalDocs', objectData),
  ...each('$id $anchor $dynamicAnchor $vocabulary $recursiveAnchor', skip),
  ...each('$recursiveRef collectionFormat', unenforced),
  ...each('$hidden $choice $variant $async id __proto__', reserved),
  $schema: dialect,
  type,
  multipleOf: numeric('a number above 0', (value) => value > 0),
  dependentRequired: (node, build) =>
    isObject(node.value) ? map(names)(node, build) : build.findings.dropped(node, 'an object'),
  enum: (node, build) => {
    const values = node.isReference ? build.resolver.chain(node).at(-1) : node;
    return (
      values && (Array.isArray(values.value) ? data(values, build) : build.findings.dropped(node, 'a list'))
    );
  },
  examples: (node, build) => {
    if (Array.isArray(node.value)) return data(node, build);
    const named = node.children();
    if (named.length === 0 || named.some((one) => one.get('value') === undefined)) {
      return build.findings.dropped(node, 'a list');
    }
    const message = 'The "examples" of a schema must be a list, so the names of these are ignored';
    build.findings.add('repaired-value', node, message, 'List the values alone.');
    return named.map((one) => data(one.at('value'), build));
  },
  pattern: (node, build) => {
    const pattern = text(node, build);
    return pattern === undefined ? undefined : usablePattern(pattern, node, build.findings);
  },
  required: (node, build) => {
    if (typeof node.value !== 'boolean') return names(node, build);
    if (node.parent?.key === 'schema' && node.parent.parent?.key !== 'properties') {
      const fix = 'Move it up, beside the "name" of the parameter or the "content" of the body.';
      return void build.findings.add(
        'dropped-value',
        node,
        `"required: ${node.value}" in a schema is ignored`,
        fix,
      );
    }
    if (node.parent?.parent?.key !== 'properties') return build.findings.dropped(node, 'a list of names');
    const message = `"required: ${node.value}" on a property is read as ${node.value ? 'its name in' : 'no entry in'} the object's list`;
    build.findings.add('repaired-value', node, message, 'List the required names beside "properties".');
    return undefined;
  },
};

/** Turns `exclusiveMinimum: true` beside `minimum` into the bound itself. */
export function upgradeBounds(schema: SchemaObject): void {
  for (const [exclusive, inclusive] of BOUNDS) {
    const value: unknown = schema[exclusive];
    if (typeof value !== 'boolean') continue;
    if (value && schema[inclusive] !== undefined) {
      schema[exclusive] = schema[inclusive];
      delete schema[inclusive];
    } else delete schema[exclusive];
  }
}

const BOUNDS = [
  ['exclusiveMinimum', 'minimum'],
  ['exclusiveMaximum', 'maximum'],
] as const;
