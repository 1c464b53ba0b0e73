import { isDeepStrictEqual } from 'node:util';
import {
  compilePattern,
  getOwn,
  isObject,
  jsonTypeOf,
  lookUp,
  type OpenApiDocument,
  type Schema,
  type SchemaObject,
} from '../../spec/index.js';
import type { Build, Output } from '../build.js';
import type { SourceNode } from '../source-node.js';
import { numberIn } from './keywords.js';

/** Once references resolve: repairs or removes a default that does not fit, and warns of a mistyped example. */
export function checkSamples(schema: SchemaObject, node: SourceNode, build: Build): void {
  if (schema.example !== undefined) checkExample(schema, schema, node, build);
  if (schema.default === undefined) return;
  build.checks.push((document) => {
    const flaw = flawOf(schema.default, schema, document, new Set());
    if (flaw === undefined) return;
    const written = node.at('default');
    const meant = requoted(written);
    const fits = meant !== undefined && flawOf(meant, schema, document, new Set()) === undefined;
    const message = `The default ${flaw}, and is ${fits ? `read as ${JSON.stringify(meant)}` : 'ignored'}`;
    build.findings.add('bad-default', written, message, 'Give a default that its schema allows.');
    if (fits) schema.default = meant;
    else delete schema.default;
  });
}

/** Warns if the `example` of an object has a type that its schema does not allow. */
export function checkExample(owner: Output, schema: Schema, node: SourceNode, build: Build): void {
  build.checks.push((document) => {
    if (isObject(owner.example) && Object.keys(owner.example).join() === '$ref') {
      const message = 'A $ref under "example" is not followed, so it is itself taken as the example';
      return build.findings.add(
        'bad-example',
        node.at('example'),
        message,
        'Write the value out, or refer to an Example Object under "examples".',
      );
    }
    let typed = schema;
    while (isObject(typed) && typed.type === undefined && typed.$ref)
      typed = lookUp(document, typed.$ref) as Schema;
    if (typeof typed === 'boolean' || hasType(owner.example, typed)) return;
    // A body or a parameter is often shown as it travels.
    if (owner !== schema && typeof owner.example === 'string') return;
    const example = node.at('example');
    const message = `The example is ${example.shown}, but its schema has the type ${[typed.type].flat().join(' or ')}`;
    build.findings.add('bad-example', example, message, 'Correct the example or the schema.');
  });
}

/** Quotes or unquotes the members of an `enum` that its `type` would rule out for that alone. */
export function repairEnum(schema: SchemaObject, node: SourceNode, build: Build): void {
  const values = schema.enum ?? [];
  const { items } = schema;
  if (schema.type === 'array' && values.length > 0 && !values.some(Array.isArray)) {
    const message = 'An "enum" of single values stands on a list, and is read as that of its items';
    build.findings.add('repaired-value', node.at('enum'), message, 'Move it under "items".');
    if (isObject(items)) items.enum ??= values;
    else schema.items = { enum: values };
    return void delete schema.enum;
  }
  const fitting = values.filter((value) => value !== null && hasType(value, schema));
  // In YAML, a number among words is a word that lacks its quotes. Elsewhere, a mix may be meant.
  if (fitting.length === values.length || (fitting.length > 0 && !node.file.isYaml)) return;
  schema.enum = values.map((value, index) => {
    const member = node.at('enum').at(String(index));
    const meant = hasType(value, schema) ? undefined : requoted(member);
    return meant !== undefined && hasType(meant, schema) ? build.findings.repaired(member, meant) : value;
  });
}

/** A quoted number or boolean without its quotes, or the reverse. */
function requoted(node: SourceNode): unknown {
  const { value } = node;
  if (typeof value === 'number' || typeof value === 'boolean') return node.spelling;
  if (typeof value !== 'string') return undefined;
  return /^(?:true|false)$/i.test(value) ? value.toLowerCase() === 'true' : numberIn(value);
}

function hasType(value: unknown, { type }: SchemaObject): boolean {
  if (type === undefined) return true;
  const actual = jsonTypeOf(value);
  const matches = (one: string): boolean => one === actual || (one === 'number' && actual === 'integer');
  return typeof type === 'string' ? matches(type) : type.some(matches);
}

/** Why a value surely does not fit. Keywords that take a full validator are passed over. */
function flawOf(
  value: unknown,
  schema: Schema,
  document: OpenApiDocument,
  seen: Set<Schema>,
): string | undefined {
  if (typeof schema === 'boolean') return schema ? undefined : 'is not allowed';
  if (seen.has(schema)) return undefined;
  const way = new Set(seen).add(schema);
  const inPlace = (sub: Schema): string | undefined => flawOf(value, sub, document, way);
  const parts = [...(schema.$ref ? [lookUp(document, schema.$ref) as Schema] : []), ...(schema.allOf ?? [])];
  const inner = (item: unknown, sub: Schema = true): string | undefined =>
    flawOf(item, sub, document, new Set()) && 'holds a value that does not fit';
  const flaws = [
    ownFlaw(value, schema),
    ...parts.map(inPlace),
    ...[schema.anyOf, schema.oneOf].map((branches) => {
      const all = branches?.map(inPlace);
      return all?.includes(undefined) ? undefined : all?.[0];
    }),
    ...(Array.isArray(value)
      ? value.map((item, at) => inner(item, schema.prefixItems?.[at] ?? schema.items))
      : []),
    ...Object.entries(isObject(value) ? value : {}).map(([name, item]) =>
      inner(
        item,
        getOwn(schema.properties, name) ?? (schema.patternProperties ? true : schema.additionalProperties),
      ),
    ),
  ];
  return flaws.find((flaw) => flaw !== undefined);
}

function ownFlaw(value: unknown, schema: SchemaObject): string | undefined {
  if (!hasType(value, schema)) return `is not of the type ${[schema.type].flat().join(' or ')}`;
  const allowed = 'const' in schema ? [schema.const] : schema.enum;
  if (allowed?.every((one) => one !== value && !isDeepStrictEqual(one, value)))
    return 'is not an allowed value';
  const outside = (size: number, least = -Infinity, most = Infinity): boolean => size < least || size > most;
  if (typeof value === 'number') {
    const { exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = schema;
    const excluded = value <= exclusiveMinimum || value >= exclusiveMaximum;
    if (excluded || outside(value, schema.minimum, schema.maximum)) return 'is out of bounds';
    const times = value / (schema.multipleOf ?? (value || 1));
    if (Math.abs(times - Math.round(times)) > 1e-6) return `is not a multiple of ${schema.multipleOf}`;
  } else if (typeof value === 'string') {
    if (outside([...value].length, schema.minLength, schema.maxLength)) return 'has the wrong length';
    if (schema.pattern && !compilePattern(schema.pattern).test(value)) return 'does not match the pattern';
  } else if (Array.isArray(value)) {
    if (outside(value.length, schema.minItems, schema.maxItems)) return 'has the wrong number of items';
  } else if (isObject(value)) {
    const lacking = schema.required?.find((name) => !Object.hasOwn(value, name));
    if (lacking !== undefined) return `lacks "${lacking}"`;
  }
  return undefined;
}
