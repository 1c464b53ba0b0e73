import {
  bodyKindOf,
  branchesOf,
  headersOf,
  itemShapeOf,
  operationsOf,
  Outline,
  parametersOf,
  requestBodyOf,
  responsesOf,
  Shapes,
  subshapesOf,
  textShapeOf,
  type Media,
  type OpenApiDocument,
  type Shape,
  type ShapeObject,
} from '../../spec/index.js';
import { lower, Validators, type Lowered } from '../../validate/index.js';

/** Every schema that the runtime can ever ask ajv to compile for a document, by its JSON text. */
export function loweredSchemasOf(document: OpenApiDocument): Map<string, Lowered> {
  const lowered = new Map<string, Lowered>();
  for (const direction of ['request', 'response'] as const) {
    const shapes = new Shapes(document, direction);
    const validators = new Validators(shapes, {
      compile: neverCalled,
      patterns: {},
      mostErrors: 1,
      refuseHidden: false,
    });
    const roots = rootsOf(document, shapes);
    const all = new Set(roots);
    for (const shape of all) {
      if (typeof shape === 'object')
        for (const sub of [shapes.target(shape), ...subshapesOf(shape)]) all.add(sub);
    }
    const objects = [...all].filter((shape) => typeof shape === 'object');
    const units = new Set([
      ...roots,
      ...objects.flatMap((shape) => unitsUnder(shapes, shape)),
      ...(direction === 'request' ? checkedAgainstDefaults(shapes, objects) : []),
    ]);
    for (const unit of units) {
      if (typeof unit === 'boolean') continue;
      const { schema } = lower(validators, unit);
      lowered.set(JSON.stringify(schema), schema);
    }
  }
  return lowered;
}

function rootsOf(document: OpenApiDocument, shapes: Shapes): Shape[] {
  const ofMedia = (media: Media): Shape[] => {
    const kind = bodyKindOf(shapes, media);
    if (kind === 'binary') return [];
    if (kind === 'text') return [textShapeOf(shapes, media)];
    if (kind === 'lines' || kind === 'events') return [itemShapeOf(shapes, media)];
    const headers = Object.values(media.encoding ?? {}).flatMap((one) => headersOf(document, one.headers));
    return [media, ...headers].map(({ schema }) => shapes.of(schema));
  };
  return operationsOf(document).flatMap((operation) => {
    const parts =
      shapes.direction === 'request'
        ? [
            {
              headers: parametersOf(document, operation),
              content: requestBodyOf(document, operation)?.content ?? [],
            },
          ]
        : responsesOf(document, operation);
    return parts.flatMap(({ headers, content }) => [
      ...headers.map(({ schema }) => shapes.of(schema)),
      ...content.flatMap(ofMedia),
    ]);
  });
}

/** The subshapes that are checked on their own, and not inline. */
function unitsUnder(shapes: Shapes, shape: ShapeObject): Shape[] {
  return [
    shapes.target(shape),
    ...(shape['x-message'] === undefined ? [] : [shape]),
    ...(shape.anyOf ?? []),
    ...(shape.oneOf ?? []),
    ...branchesOf(shape.$choice),
    ...Object.values(shape.dependentSchemas ?? {}),
    ...[
      shape.if,
      shape.then,
      shape.else,
      shape.not,
      shape.contains,
      shape.propertyNames,
      shape.contentSchema,
    ],
    ...[shape.unevaluatedItems, shape.unevaluatedProperties],
  ].filter((sub) => sub !== undefined);
}

/** A default is checked against every property of its name that applies to the same object. */
function checkedAgainstDefaults(shapes: Shapes, objects: ShapeObject[]): Shape[] {
  const properties = objects.flatMap((shape) => Object.entries(shape.properties ?? {}));
  const names = new Set(
    properties.flatMap(([name, sub]) => (new Outline(shapes, sub).default === undefined ? [] : [name])),
  );
  return properties.flatMap(([name, sub]) => (names.has(name) ? [sub] : []));
}

function neverCalled(): never {
  throw new Error('Lowering a schema compiles nothing.');
}
