import { isObject, type ParameterLocation, type ParameterStyle, type Schema } from '../../spec/index.js';
import type { Build, Output, Reader } from '../build.js';
import type { Place } from '../place.js';
import { checkExample } from '../schemas/sample-values.js';
import { rootSchema } from '../schemas/schema-object.js';
import { example } from './documentation.js';
import { data, flag, list, map, object, optional, referable, text, type Fields } from './fields.js';
import { INLINE_SCHEMA_FIELDS, inlineSchema, swaggerSerialization } from './inline-schema.js';

const STYLES: Record<ParameterLocation, ParameterStyle[]> = {
  path: ['simple', 'label', 'matrix'],
  query: ['form', 'spaceDelimited', 'pipeDelimited', 'deepObject'],
  querystring: [],
  header: ['simple'],
  cookie: ['form', 'cookie'],
};

const SERIALIZATION: Fields = { style: text, explode: flag, allowReserved: flag };
const EXAMPLES: Fields = { example: data, examples: optional(map(example)) };

/** Whether a text is a place that a parameter can be in. */
export function isLocation(name: string): name is ParameterLocation {
  return Object.hasOwn(STYLES, name);
}

const encoding: Reader<Output> = (place, build) => {
  const output = encodingFields(place, build);
  if (output) checkStyle(output, 'query', place, build);
  return output;
};

const ENCODINGS: Fields = { encoding: map(encoding), prefixEncoding: list(encoding), itemEncoding: encoding };

const encodingFields = object('an encoding', {
  ...SERIALIZATION,
  ...ENCODINGS,
  contentType: text,
  headers: (place, build) => map(header)(place, build),
});

const mediaTypeFields = object('a media type', {
  ...EXAMPLES,
  ...ENCODINGS,
  description: text,
  schema: rootSchema,
  itemSchema: rootSchema,
});

/** Reads a Media Type Object. */
export const mediaType = referable('mediaTypes', (place, build) => {
  const output = mediaTypeFields(place, build);
  if (output) noteExample(output, place, build);
  return output;
});

/** Reads a `content` map. */
export const content = map((place, build) => {
  if (place.key.startsWith('x-') && !place.key.includes('/')) return undefined;
  if (!place.key.includes('/')) {
    const fix = 'Write a media type such as "application/json", with "schema" under it.';
    const isMisplaced = ['schema', 'type', 'properties'].includes(place.key);
    const message = `"${place.key}" is not a media type`;
    build.findings.add(isMisplaced ? 'bad-structure' : 'invalid-field', place, message, fix);
    if (isMisplaced) return undefined;
  }
  // Only 3.2 has a section for media types, so before that they are written out.
  return (build.version === '3.2' || !place.isReference ? mediaType : inlineMediaType)(place, build);
});

const inlineMediaType: Reader<Output> = (place, build) => {
  const target = build.resolver.chain(place).at(-1);
  if (!target || !['type', 'properties', 'allOf', 'oneOf', 'anyOf'].some((key) => target.get(key))) {
    return mediaTypeFields(place, build);
  }
  const message = 'A $ref to a schema stands in place of a media type, and is read as its "schema"';
  build.findings.add('repaired-value', place.at('$ref'), message, 'Put it under "schema".');
  return { schema: rootSchema(place, build) };
};

/** The fields that headers and parameters share. */
export const VALUE_FIELDS: Fields = {
  ...INLINE_SCHEMA_FIELDS,
  ...SERIALIZATION,
  ...EXAMPLES,
  description: text,
  required: flag,
  deprecated: flag,
  allowEmptyValue: flag,
  schema: rootSchema,
  content,
};

const headerFields = object('a header', { ...VALUE_FIELDS, name: () => undefined, in: () => undefined });

/** Reads a Header Object. */
export const header: Reader<Output> = referable('headers', (place, build) => {
  const output = headerFields(place, build);
  if (output) finishValue(output, 'header', place, build);
  return output;
});

/** Gives a header or a parameter either `schema` or `content`, and a style that its location allows. */
export function finishValue(output: Output, location: ParameterLocation, place: Place, build: Build): void {
  const { findings } = build;
  if (isObject(output.content) && Object.keys(output.content).length === 0) delete output.content;
  const inline = inlineSchema(place, build, output.schema === undefined && output.content === undefined);
  if (inline) Object.assign(output, { schema: inline }, swaggerSerialization(place, location, build));
  else if (output.schema === undefined && output.content === undefined) {
    output.schema = {};
    if (build.version !== '2.0')
      findings.add('missing-field', place, `${place.label} has no "schema"`, 'Add "schema".');
  }
  checkStyle(output, location, place, build);
  noteExample(output, place, build);
}

function checkStyle(output: Output, location: ParameterLocation, place: Place, build: Build): void {
  if (typeof output.style !== 'string') return;
  const written = output.style;
  const allowed = STYLES[location];
  const meant = allowed.find((style) => style.toLowerCase() === written.toLowerCase());
  if (meant === written) return;
  if (meant) return void (output.style = build.findings.repaired(place.at('style'), meant));
  build.findings.dropped(
    place.at('style'),
    allowed.length > 0 ? `${allowed.join(' or ')} here` : 'left out here',
  );
  delete output.style;
}

function noteExample(output: Output, place: Place, build: Build): void {
  if (output.example !== undefined && output.schema)
    checkExample(output, output.schema as Schema, place, build);
}
