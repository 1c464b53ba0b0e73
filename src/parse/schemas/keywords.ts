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
const KNOWN_DIALECT =
  /^https?:\/\/(?:json-schema\.org\/(?:draft|schema)|spec\.openapis\.org\/oas\/3\.\d+\/dialect)/;

/** The number that a text spells, if it does. */
export function numberIn(value: unknown): number | undefined {
  const isNumeric =
    typeof value === 'string' && /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i.test(value.trim());
  return isNumeric && Number.isFinite(Number(value)) ? Number(value) : undefined;
}

function numeric(expected: string, test: (value: number) => boolean): Reader<number> {
  return (place, { findings }) => {
    const value = typeof place.value === 'number' ? place.value : numberIn(place.value);
    if (value === undefined || !Number.isFinite(value) || !test(value))
      return findings.dropped(place, expected);
    return value === place.value ? value : findings.repaired(place, value);
  };
}

const number = numeric('a number', () => true);
const count = numeric('a whole number from 0 up', (value) => Number.isInteger(value) && value >= 0);
const exclusiveBound: Reader = (place, build) =>
  typeof place.value === 'boolean' || /^(?:true|false)$/.test(String(place.value))
    ? flag(place, build)
    : number(place, build);

/** Reads the name of one type. */
export const typeName: Reader<JsonType> = (place, build) => {
  const { value } = place;
  if (typeof value === 'string' && TYPES.has(value)) return value as JsonType;
  // Unquoted in a YAML list, the type "null" is the value null.
  if (value === null && Array.isArray(place.parent?.value)) return 'null';
  if (value === 'file' && build.version === '2.0') return 'string';
  const lower = typeof value === 'string' ? value.trim().toLowerCase() : '';
  const meant = (TYPES.has(lower) ? lower : TYPE_ALIASES.get(lower)) as JsonType | undefined;
  return meant ? build.findings.repaired(place, meant) : build.findings.dropped(place, 'a JSON Schema type');
};

const type: Reader = (place, build) => {
  if (!Array.isArray(place.value)) return typeName(place, build);
  const types = place.children().map((item) => typeName(item, build));
  if (types.length === 0) return build.findings.dropped(place, 'one type or more');
  return types.includes(undefined) ? undefined : [...new Set(types)];
};

/** Reads a list of property names. */
export const names: Reader<string[]> = (place, build) => {
  const all = list(text)(place, build);
  return all && [...new Set(all)];
};

/** Reads `$schema` or `jsonSchemaDialect`, which the output does without. */
export const dialect: Reader = (place, { findings }) => {
  if (KNOWN_DIALECT.test(String(place.value))) return undefined;
  const message = `The dialect ${place.shown} is unknown, so schemas are read as JSON Schema 2020-12`;
  findings.add('unenforced-keyword', place, message, 'Check that they mean the same there.');
  return undefined;
};

const unenforced: Reader = (place, { findings }) => {
  const message = `"${place.key}" is not enforced here`;
  findings.add('unenforced-keyword', place, message, 'Say it with the keywords of JSON Schema 2020-12.');
  return undefined;
};

const reserved: Reader = (place, { findings }) => {
  const message = `"${place.key}" is reserved by the validator, and is ignored`;
  findings.add('dropped-value', place, message, 'Remove it, or start its name with "x-".');
  return undefined;
};

const objectData: Reader = (place, build) =>
  isObject(place.value) ? data(place, build) : build.findings.dropped(place, 'an object');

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
  dependentRequired: (place, build) =>
    isObject(place.value) ? map(names)(place, build) : build.findings.dropped(place, 'an object'),
  enum: (place, build) => {
    const values = place.isReference ? build.resolver.chain(place).at(-1) : place;
    return (
      values && (Array.isArray(values.value) ? data(values, build) : build.findings.dropped(place, 'a list'))
    );
  },
  examples: (place, build) => {
    if (Array.isArray(place.value)) return data(place, build);
    const named = place.children();
    if (named.length === 0 || named.some((one) => one.get('value') === undefined)) {
      return build.findings.dropped(place, 'a list');
    }
    const message = 'The "examples" of a schema must be a list, so the names of these are ignored';
    build.findings.add('repaired-value', place, message, 'List the values alone.');
    return named.map((one) => data(one.at('value'), build));
  },
  pattern: (place, build) => {
    const pattern = text(place, build);
    return pattern === undefined ? undefined : usablePattern(pattern, place, build.findings);
  },
  required: (place, build) => {
    if (typeof place.value !== 'boolean') return names(place, build);
    if (place.parent?.parent?.key !== 'properties') return build.findings.dropped(place, 'a list of names');
    const message = `"required: ${place.value}" on a property is read as ${place.value ? 'its name in' : 'no entry in'} the object's list`;
    build.findings.add('repaired-value', place, message, 'List the required names beside "properties".');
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
