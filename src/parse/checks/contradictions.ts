import {
  choiceOf,
  Composition,
  getOwn,
  jsonTypeOf,
  nearestName,
  refTo,
  type OpenApiDocument,
  type Schema,
  type SchemaObject,
} from '../../spec/index.js';
import type { Build } from '../build.js';
import { writtenSchemas } from '../schemas/written-schemas.js';

const TYPES = ['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'];
const BOUNDS = {
  string: ['minLength', 'maxLength'],
  number: ['minimum', 'maximum'],
  integer: ['minimum', 'maximum'],
  array: ['minItems', 'maxItems'],
  object: ['minProperties', 'maxProperties'],
};
const DEEPEST = 3;

/** Warns of each schema that no value can fit, at the innermost place where that shows. */
export function checkContradictions(document: OpenApiDocument, build: Build): void {
  const composition = new Composition(document);
  const refs = new Map<unknown, string>(
    Object.entries(document.components?.schemas ?? {}).map(([name, one]) => [
      one,
      refTo(['components', 'schemas', name]),
    ]),
  );
  for (const [schema, node] of writtenSchemas(build)) {
    const inner = [
      ...(schema.$ref === undefined ? [] : [composition.schemaAt(schema.$ref)]),
      ...(schema.allOf ?? []),
    ];
    const reason =
      contradictionIn(composition, [schema], 0) ?? deadBranch(composition, schema, refs.get(schema));
    if (reason !== undefined && inner.every((part) => contradictionIn(composition, [part], 0) === undefined))
      build.findings.add(
        'unsatisfiable-schema',
        node,
        `No value can fit ${reason}`,
        'Correct or remove one of the two.',
      );
    const misspelt = inner.length > 0 && misspeltRequired(composition.partsOf(schema));
    const isInnermost = (part: Schema): boolean => misspeltRequired(composition.partsOf(part)) !== misspelt;
    if (
      misspelt &&
      inner.every((part) => typeof part === 'boolean' || !(part.$ref ?? part.allOf) || isInnermost(part))
    )
      build.findings.add('unenforced-keyword', node, misspelt, 'Check its spelling.');
  }
}

/** Why nothing fits all of some schemas, as the rest of "No value can fit". `false` is meant to have that effect. */
function contradictionIn(composition: Composition, schemas: Schema[], depth: number): string | undefined {
  const parts = composition.partsOf({ allOf: schemas });
  const own = ownContradiction(parts);
  if (own !== undefined) return `this schema: ${own}`;
  if (depth === DEEPEST) return undefined;
  const together = (subs: Schema[], what: string): string | undefined =>
    subs.length > 1 && subs.every((sub) => contradictionIn(composition, [sub], DEEPEST) === undefined)
      ? contradictionIn(composition, subs, depth + 1)?.replace(/^this schema|^(?=the )/, (all) =>
          all ? what : `${what}, in `,
        )
      : undefined;
  const stated = <T>(pick: (part: SchemaObject) => T | undefined): T[] =>
    parts.map(pick).filter((one) => one !== undefined);

  const maps = stated((part) => part.properties);
  for (const name of maps.length > 1 ? new Set(maps.flatMap(Object.keys)) : []) {
    const found = together(
      stated((part) => getOwn(part.properties, name)),
      `the property "${name}"`,
    );
    if (found) return found;
  }
  const plain = parts.map(({ type, enum: values }): SchemaObject => ({ type, enum: values }));
  const isDead = (branch: Schema): boolean =>
    ownContradiction(composition.partsOf(branch)) === undefined &&
    ownContradiction([...plain, ...composition.partsOf(branch)]) !== undefined;
  if (stated((part) => part.anyOf ?? part.oneOf).some((branches) => branches.every(isDead)))
    return 'this schema: its type or its values rule out every branch';
  return together(
    stated<Schema>((part) => part.items),
    'the items',
  );
}

function ownContradiction(parts: SchemaObject[]): string | undefined {
  const stated = parts.flatMap((part) => (part.type === undefined ? [] : [[part.type].flat() as string[]]));
  const types = TYPES.filter((type) =>
    stated.every((list) => list.includes(type) || (type === 'integer' && list.includes('number'))),
  );
  const said = [...new Set(stated.map((list) => list.join(' or ')))];
  if (types.length === 0) return `it must have the type ${said.join(' and the type ')}`;
  const [values, ...others] = parts.flatMap((part) =>
    'const' in part ? [[part.const]] : part.enum ? [part.enum] : [],
  );
  if (values?.length === 0) return 'its "enum" is empty';
  const typed = values?.filter((value) => types.includes(jsonTypeOf(value)));
  if (typed?.length === 0) return `none of its listed values has the type ${said.join(' and ')}`;
  const texts = others.map((list) => new Set(list.map((value) => JSON.stringify(value))));
  if (typed?.every((value) => texts.some((set) => !set.has(JSON.stringify(value)))))
    return 'its parts list no value in common';

  const [least = '', most = ''] = (stated.length > 0 && getOwn(BOUNDS, types.at(-1) as string)) || [];
  const bounds = (keyword: string): number[] =>
    parts.flatMap((part) => (part[keyword] as number | undefined) ?? []);
  if (Math.max(...bounds(least)) > Math.min(...bounds(most))) return `its "${least}" is above its "${most}"`;
  const closed = parts.filter((part) => part.additionalProperties === false && !part.patternProperties);
  const refused = parts
    .flatMap((part) => part.required ?? [])
    .find((name) => closed.some((part) => getOwn(part.properties, name) === undefined));
  return refused === undefined
    ? undefined
    : `it requires "${refused}", which "additionalProperties: false" refuses`;
}

/** A branch that its discriminator can never choose, or that refuses a property which stands beside its union. */
function deadBranch(
  composition: Composition,
  schema: SchemaObject,
  ref: string | undefined,
): string | undefined {
  const choice = schema.discriminator && choiceOf(composition, schema, ref);
  for (const { values, schema: branch } of choice?.branches ?? []) {
    const tags = composition
      .partsOf(branch)
      .map((part) => getOwn(part.properties, choice?.propertyName ?? '') ?? true);
    const own = composition.partsOf({ allOf: tags });
    if (ownContradiction(own) === undefined && ownContradiction([{ enum: values }, ...own]) !== undefined)
      return `the branch for ${JSON.stringify(values[0])}: its own "${choice?.propertyName}" does not allow that value`;
  }
  const beside = Object.keys(schema.properties ?? {});
  for (const [index, branch] of (beside.length > 0 ? (schema.oneOf ?? schema.anyOf ?? []) : []).entries()) {
    const name = beside.find((one) =>
      ownContradiction([{ required: [one] }, ...composition.partsOf(branch)])?.startsWith(
        `it requires "${one}"`,
      ),
    );
    if (name !== undefined)
      return `branch ${index + 1} with the property "${name}": that stands beside the union, and the branch has "additionalProperties: false"`;
  }
  return undefined;
}

/** A name that one part requires, that none declares, and that is a slip away from one that another part declares. */
function misspeltRequired(parts: SchemaObject[]): string | undefined {
  if (parts.some((part) => part.anyOf ?? part.oneOf)) return undefined;
  const declared = parts.flatMap((part) => Object.keys(part.properties ?? {}));
  const required = parts.flatMap((part) => part.required ?? []);
  const optional = declared.filter((name) => !required.includes(name));
  for (const [index, { required: names = [], properties = {}, $ref, allOf }] of parts.entries()) {
    for (const name of names.filter((one) => !declared.includes(one))) {
      const meant = nearestName(name, optional);
      // A plain schema's slip among its own properties is told where it stands.
      const isTold = index > 0 && ($ref ?? allOf) === undefined && Object.hasOwn(properties, meant ?? '');
      if (meant !== undefined && !isTold)
        return `"required" has "${name}", which is no property, and leaves "${meant}" optional`;
    }
  }
  return undefined;
}
