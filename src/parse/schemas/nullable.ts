import type { JsonType, SchemaObject } from '../../spec/index.js';
import type { Build, Link } from '../build.js';
import type { SourceNode } from '../source-node.js';

const ANNOTATIONS = new Set(
  'title description default example examples deprecated readOnly writeOnly externalDocs xml $comment'.split(
    ' ',
  ),
);
// Keywords that can refuse null whatever `type` and `enum` say.
const REFUSE_NULL = ['$ref', 'allOf', 'anyOf', 'oneOf', 'not', 'if', 'const', 'discriminator'];

/** Whether a keyword describes a value and refuses none. */
export function isAnnotation(keyword: string): boolean {
  return ANNOTATIONS.has(keyword);
}

/** Takes `nullable` out of a schema, and allows null at once where `type` and `enum` can. */
export function noteNullable(schema: SchemaObject, node: SourceNode, build: Build): void {
  const branches =
    (schema.oneOf ?? schema.anyOf ?? schema.allOf) &&
    node.at(schema.oneOf ? 'oneOf' : schema.anyOf ? 'anyOf' : 'allOf').children();
  // springdoc writes a nullable reference so. By the letter, no value could fit.
  if (schema.type === 'null' && (branches ? branches.every((one) => one.isReference) : node.isReference)) {
    const message = 'The type "null" stands beside a reference, and is read as "that or null"';
    build.findings.add('repaired-value', node.at('type'), message, 'Put both under "anyOf".');
    for (const key of ['type', 'nullable', 'x-nullable']) delete schema[key];
    return void build.nullable.push({ schema, node });
  }
  if (schema.nullable === undefined && schema['x-nullable'] === undefined) return;
  const nullable = schema.nullable ?? schema['x-nullable'];
  delete schema.nullable;
  delete schema['x-nullable'];
  if (!nullable) return;
  // Beside `properties` or `items`, a type is implied, and that has no null.
  const isImplied =
    schema.type === undefined && !schema.enum && (schema.properties ?? schema.items) !== undefined;
  if (isImplied || REFUSE_NULL.some((keyword) => keyword in schema))
    return void build.nullable.push({ schema, node });
  if (schema.type !== undefined) schema.type = [...new Set<JsonType>([...[schema.type].flat(), 'null'])];
  if (schema.enum && !schema.enum.includes(null)) schema.enum.push(null);
}

/**
 * Makes the other nullable schemas "this or null". One that a discriminator chooses, or that chooses among
 * its heirs, would then no longer be seen as that, so it stays as it is and its uses allow null.
 */
export function allowNulls(build: Build): void {
  if (build.nullable.length === 0) return;
  const links = build.links.filter((link) => link.kind === 'schemas');
  const { members, ties } = familiesOf(links, build);
  const kept = new Set<unknown>();
  const wrapped = new Set<SchemaObject>();
  const outputAt = (node: SourceNode): unknown => build.built.get(node)?.output;
  const memberSchemas = new Set([...members].map(outputAt));
  for (const { schema } of build.nullable) (memberSchemas.has(schema) ? kept : wrapped).add(schema);
  for (const link of links) if (kept.has(outputAt(link.target)) && !ties.has(link)) wrapped.add(link.holder);

  const inners = new Map<unknown, SchemaObject>([...wrapped].map((schema) => [schema, wrap(schema)]));
  for (const link of links) link.holder = inners.get(link.holder) ?? link.holder;
}

function wrap(schema: SchemaObject): SchemaObject {
  const inner: SchemaObject = {};
  for (const key of Object.keys(schema)) {
    if (isAnnotation(key) || key.startsWith('x-') || key === '$defs') continue;
    inner[key] = schema[key];
    delete schema[key];
  }
  const keys = Object.keys(inner).join();
  const alone =
    keys === 'anyOf' ? inner.anyOf : keys === 'allOf' && inner.allOf?.length === 1 ? inner.allOf : [inner];
  schema.anyOf = [...(alone ?? []), { type: 'null' }];
  return inner;
}

/** The schemas that discriminators hold together, and the references that do it. */
function familiesOf(links: Link[], build: Build): { members: Set<SourceNode>; ties: Set<Link> } {
  const members = new Set<SourceNode>();
  const ties = new Set<Link>();
  const discriminates = (node: SourceNode | undefined): boolean => node?.get('discriminator') !== undefined;
  const inheriting: [Link, SourceNode][] = [];
  for (const link of links) {
    const from = link.ref.parent as SourceNode;
    const isBranch = /^(?:one|any)Of$/.test(from.parent?.key ?? '') && discriminates(from.parent?.parent);
    if (link.key !== '$ref' || isBranch) {
      members.add(link.target);
      ties.add(link);
    }
    let heir = from;
    while (heir.parent?.key === 'allOf' && heir.parent.parent) heir = heir.parent.parent;
    if (link.key === '$ref' && build.built.get(heir)?.name !== undefined) inheriting.push([link, heir]);
  }
  const addsToParent = (heir: SourceNode): boolean =>
    members.has(heir) || heir.get('properties') !== undefined || heir.at('allOf').children().length > 1;
  const line = new Set<SourceNode>();
  for (let size = -1; size !== line.size;) {
    size = line.size;
    for (const [link, heir] of inheriting) {
      if (!(discriminates(link.target) || line.has(link.target)) || !addsToParent(heir)) continue;
      line.add(heir).add(link.target);
      ties.add(link);
    }
  }
  return { members: new Set([...members, ...line]), ties };
}
