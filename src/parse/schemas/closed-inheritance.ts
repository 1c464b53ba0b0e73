import { Composition, type OpenApiDocument, type Schema, type SchemaObject } from '../../spec/index.js';
import type { Build } from '../build.js';
import { writtenSchemas } from './written-schemas.js';

/**
 * `additionalProperties: false` sees only the properties beside it, so a closed parent refuses those of its child, and
 * the child those of its parent. Such parts are opened, and `unevaluatedProperties` closes the whole in their place.
 */
export function openClosedInheritance(document: OpenApiDocument, build: Build): void {
  const composition = new Composition(document);
  const schemas = writtenSchemas(build);
  const wholes = new Set<SchemaObject>();
  for (const [schema, node] of schemas) {
    const isComposed = schema.allOf ?? schema.oneOf ?? schema.anyOf ?? (schema.properties && schema.$ref);
    const name = isComposed ? refusedByItsOwnPart(composition, schema) : undefined;
    if (name === undefined) continue;
    wholes.add(schema);
    build.findings.add(
      'closed-inheritance',
      node,
      `A part of this schema has "additionalProperties: false", which would refuse "${name}", so the parts are read as closed together`,
      'Take it off the parts, and put "unevaluatedProperties: false" on the whole.',
    );
  }
  const inherited = new Set([...wholes].flatMap((whole) => composition.partsOf(whole).slice(1)));
  const opened = [...wholes, ...inherited].filter(isClosed);
  const wasClosed = (schema: Schema): boolean => composition.partsOf(schema).some(isClosed);
  // An inherited schema has to stay open, so it is closed wherever it is used on its own.
  const uses = [...schemas.keys()].filter((schema) => {
    const target = schema.$ref === undefined ? undefined : composition.schemaAt(schema.$ref);
    return inherited.has(target as SchemaObject) && wasClosed(schema);
  });
  for (const schema of opened) delete schema.additionalProperties;
  for (const schema of [...wholes, ...uses])
    if (!inherited.has(schema) && schema.additionalProperties === undefined)
      schema.unevaluatedProperties ??= false;
}

/** A property that one part of a schema declares, and that a closed part would refuse. */
function refusedByItsOwnPart(composition: Composition, schema: SchemaObject): string | undefined {
  const parts = composition.partsOf(schema);
  const closed = parts.filter(isClosed);
  if (closed.length === 0) return undefined;
  const namesOf = (some: SchemaObject[]): string[] =>
    some.flatMap((part) => Object.keys(part.properties ?? {}));
  const branches = [...(schema.oneOf ?? []), ...(schema.anyOf ?? [])].flatMap((one) =>
    composition.partsOf(one),
  );
  const others = namesOf([...parts, ...branches].filter((part) => !closed.includes(part)));
  // One closed list of some inherited names is how JSON Schema picks properties, and means what it says.
  const isPick =
    closed.length === 1 &&
    [schema, ...(schema.allOf ?? [])].includes(closed[0] as SchemaObject) &&
    namesOf(closed).length > 0 &&
    namesOf(closed).every((name) => others.includes(name));
  if (isPick) return undefined;
  return [...others, ...namesOf(closed)].find((name) =>
    closed.some((part) => !namesOf([part]).includes(name)),
  );
}

function isClosed(part: SchemaObject): boolean {
  return part.additionalProperties === false && !part.patternProperties;
}
