import type { SchemaObject, Serialization } from '../../spec/index.js';
import type { Build } from '../build.js';
import { schemaFrom } from '../schemas/schema-object.js';
import type { SourceNode } from '../source-node.js';
import { skip, type Fields } from './fields.js';

const KEYWORDS = new Set(
  `type format items default enum pattern minimum maximum exclusiveMinimum exclusiveMaximum multipleOf
  minLength maxLength minItems maxItems uniqueItems nullable x-nullable`.split(/\s+/),
);

const DELIMITERS = new Map([
  ['ssv', ' '],
  ['pipes', '|'],
  ['tsv', '\t'],
]);

/** The fields by which Swagger 2.0 describes a value on the parameter or header itself. */
export const INLINE_SCHEMA_FIELDS: Fields = Object.fromEntries(
  [...KEYWORDS, 'collectionFormat'].map((keyword) => [keyword, skip]),
);

/** The schema that those fields make, if there are any and it is `wanted`. */
export function inlineSchema(node: SourceNode, build: Build, wanted: boolean): SchemaObject | undefined {
  const fields = node.children().filter(({ key }) => KEYWORDS.has(key));
  const [first] = fields;
  if (!first) return undefined;
  if (!wanted || build.version !== '2.0') {
    const names = fields.map(({ key }) => `"${key}"`).join(', ');
    const [belong, is, it] = fields.length > 1 ? ['belong', 'are', 'they'] : ['belongs', 'is', 'it'];
    const message = `${names} ${belong} under "schema", and ${is} ${wanted ? `read as if ${it} stood there` : 'ignored'}`;
    build.findings.add(
      wanted ? 'repaired-value' : 'dropped-value',
      first,
      message,
      'Move it under "schema".',
    );
  }
  return wanted ? schemaFrom(node, fields, build) : undefined;
}

/** The style that says what an array's `collectionFormat` said. */
export function swaggerSerialization(node: SourceNode, location: string, build: Build): Serialization {
  const format = node.get('collectionFormat') ?? (build.version === '2.0' ? 'csv' : undefined);
  if (node.get('type') !== 'array' || format === undefined) return {};
  const delimiter = DELIMITERS.get(String(format));
  if (!delimiter && format !== 'csv' && format !== 'multi') {
    build.findings.dropped(node.at('collectionFormat'), 'csv, ssv, tsv, pipes or multi');
    return {};
  }
  if (location !== 'query') return delimiter ? { 'x-delimiter': delimiter } : {};
  if (format === 'ssv') return { style: 'spaceDelimited', explode: false };
  if (format === 'pipes') return { style: 'pipeDelimited', explode: false };
  return { style: 'form', explode: format === 'multi', ...(delimiter && { 'x-delimiter': delimiter }) };
}
