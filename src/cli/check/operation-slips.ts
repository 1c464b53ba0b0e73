import {
  bodyKindOf,
  isObject,
  lookUp,
  Outline,
  Shapes,
  parametersOf,
  requestBodyOf,
  responsesOf,
  schemesOf,
  type OpenApiDocument,
  type Operation,
  type Schema,
} from '../../spec/index.js';

const BOUNDS =
  /^(?:m(?:in|ax)[A-Zi]\w+|exclusiveM\w+|multipleOf|pattern|format|enum|const|uniqueItems|type)$/;

export function loosenedParameters(document: OpenApiDocument, operation: Operation): string[] {
  const boundsOf = ({ schema, required }: { schema: Schema; required: boolean }): string[] => [
    ...Object.keys(
      isObject(schema) ? { ...(schema.$ref && (lookUp(document, schema.$ref) as object)), ...schema } : {},
    ).filter((key) => BOUNDS.test(key)),
    ...(required ? ['required'] : []),
  ];
  const own = parametersOf(document, operation);
  return parametersOf(document, { ...operation, object: {} }).flatMap((shared) => {
    const kept = own.filter((one) => one.key === shared.key && one.in === shared.in).flatMap(boundsOf);
    const lost = boundsOf(shared).filter((key) => !kept.includes(key));
    return lost.length > 0 && !kept.includes('enum')
      ? `the ${lost.join(' and ')} of ${shared.name} in ${operation.id}`
      : [];
  });
}

export function unparsedBodies(document: OpenApiDocument, operations: readonly Operation[]): string[] {
  const shapes = new Shapes(document, 'request');
  return operations.flatMap((operation) =>
    (requestBodyOf(document, operation)?.content ?? [])
      .filter((media) => /^(?:text|binary)$/.test(bodyKindOf(shapes, media)))
      .filter(({ schema }) => new Outline(shapes, shapes.of(schema)).names.size > 0)
      .map(({ mediaType }) => `${mediaType} in ${operation.id}`),
  );
}

export function takesAnyFile(document: OpenApiDocument, operation: Operation): boolean {
  return (requestBodyOf(document, operation)?.content ?? [])
    .flatMap(({ encoding = {} }) => Object.values(encoding))
    .some(
      ({ contentType = '' }) =>
        /\w\s*,\s*\w/.test(contentType) && /application\/octet-stream/i.test(contentType),
    );
}

/** The first tags of operations that differ from another only by a plural. */
export function twinTags(operations: readonly Operation[]): string[] {
  const tags = new Set(operations.flatMap(({ object }) => object.tags?.[0] ?? []));
  return [...tags].flatMap((tag) =>
    [`${tag}s`, `${tag}es`, `${tag.slice(0, -1)}ies`]
      .filter((one) => one !== tag && tags.has(one))
      .map((one) => `${tag} and ${one}`),
  );
}

/** The properties of the format `password` that a success has, or each of its items. */
export function sentPasswords(document: OpenApiDocument, operations: readonly Operation[]): string[] {
  const shapes = new Shapes(document, 'response');
  const names = operations
    .flatMap((one) => responsesOf(document, one))
    .flatMap(({ status, content }) => (status.startsWith('2') ? content : []))
    .flatMap(({ schema }) => {
      const body = new Outline(shapes, shapes.of(schema));
      const row = body.has('array') ? body.item() : body;
      return [...row.names].filter((name) =>
        row.property(name).parts.some(({ format }) => format === 'password'),
      );
    });
  return [...new Set(names)];
}

export function keysAsParameters(document: OpenApiDocument, operation: Operation): string[] {
  const placeOf = (one: { in?: string; name?: string }): string => `${one.in} ${one.name?.toLowerCase()}`;
  const names = Object.keys(document.components?.securitySchemes ?? {});
  const all = schemesOf(
    document,
    names.map((name) => ({ [name]: [] })),
  ).map(placeOf);
  const own = schemesOf(document, operation.security).map(placeOf);
  return parametersOf(document, operation)
    .filter((one) => one.required && all.includes(placeOf(one)) && !own.includes(placeOf(one)))
    .map(({ name }) => `${name} of ${operation.id}`);
}
