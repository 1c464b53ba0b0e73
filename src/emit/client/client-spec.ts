import {
  bodyKindOf,
  branchesOf,
  getOwn,
  mapValues,
  operationsOf,
  Outline,
  parametersOf,
  refTo,
  requestBodyOf,
  resolve,
  responsesOf,
  Shapes,
  textShapeOf,
  withOperation,
  type Content,
  type Media,
  type Operation,
  type OperationObject,
  type Parameter,
  type PathItemObject,
  type Schema,
  type SecuritySchemeObject,
  type Shape,
  type ShapeObject,
  type Spec,
} from '../../spec/index.js';

// What decides how a value is decoded. The rest is for people and for validators.
const PLAIN = ['type', 'format', 'enum', 'const', 'contentMediaType', 'contentEncoding'] as const;
const SINGLE = [
  'items',
  'additionalProperties',
  'unevaluatedProperties',
  'contentSchema',
  'then',
  'else',
] as const;
const LISTS = ['prefixItems', 'allOf', 'anyOf', 'oneOf'] as const;
const MAPS = ['properties', 'patternProperties'] as const;

/**
 * A spec with only what encoding requests and decoding responses need, so that a browser does not get the whole.
 * Its schemas are shapes already, so the browser does without the code that works out discriminators and `readOnly`.
 */
export function clientSpecOf({ document, format, int64, dateTime }: Spec): Spec {
  const requests = new Shapes(document, 'request');
  const responses = new ShapeTable(new Shapes(document, 'response'));
  // A request is encoded by its values. Its schema tells only what kind of body a media type has.
  const sent = (schema: Schema): Schema => {
    const { types, binary } = new Outline(requests, requests.of(schema));
    return { ...(types && { type: [...types].sort() }), ...(binary && { format: 'binary' }) };
  };
  const received = (schema: Schema): Schema => responses.schemaOf(responses.shapes.of(schema));

  const operationOf = (operation: Operation): OperationObject => {
    const parameters = parametersOf(document, operation).map((one) => ({
      name: one.name,
      in: one.in,
      ...styleOf(one),
      ...(one.media && { content: contentOf([one.media], sent) }),
    }));
    const body = requestBodyOf(document, operation);
    const answers = responsesOf(document, operation).map(({ status, headers, content }) => {
      const described = headers.map((one) => [
        one.name,
        {
          ...styleOf(one),
          ...(one.media ? { content: contentOf([one.media], received) } : { schema: received(one.schema) }),
        },
      ]);
      return [
        status,
        {
          ...(headers.length > 0 && { headers: Object.fromEntries(described) }),
          ...(content.length > 0 && { content: contentOf(content, received) }),
        },
      ];
    });
    return {
      operationId: operation.object.operationId,
      ...(operation.security.length > 0 && { security: operation.security }),
      ...(parameters.length > 0 && { parameters }),
      ...(body && { requestBody: { content: contentOf(body.content, sent) } }),
      responses: Object.fromEntries(answers),
    };
  };
  const paths = new Map<string, PathItemObject>();
  for (const one of operationsOf(document))
    paths.set(one.path, withOperation(paths.get(one.path) ?? {}, one.method, operationOf(one)));
  const securitySchemes = mapValues(document.components?.securitySchemes ?? {}, (entry) => {
    const { type, scheme, name, in: location } = resolve<SecuritySchemeObject>(document, entry);
    return { type, scheme, name, in: location };
  });
  return {
    format,
    document: {
      openapi: document.openapi,
      info: { title: '', version: '' },
      paths: Object.fromEntries(paths),
      components: { securitySchemes, schemas: responses.schemas() },
    },
    int64,
    dateTime,
  };
}

/** Whether any response has text that stands for something other than a string: in a header, a form or a body. */
export function hasTypedText({ document }: Spec): boolean {
  const shapes = new Shapes(document, 'response');
  const isTyped = (shape: Shape): boolean =>
    [...(new Outline(shapes, shape).types ?? [])].some((type) => type !== 'string');
  const needs = (media: Media): boolean => {
    const kind = bodyKindOf(shapes, media);
    return (
      kind === 'form' || kind === 'multipart' || (kind === 'text' && isTyped(textShapeOf(shapes, media)))
    );
  };
  return operationsOf(document)
    .flatMap((operation) => responsesOf(document, operation))
    .some(
      ({ headers, content }) =>
        headers.some(({ schema }) => isTyped(shapes.of(schema))) || content.some(needs),
    );
}

function styleOf({ object }: Parameter): object {
  const { required, style, explode } = object;
  return { required, style, explode, 'x-delimiter': object['x-delimiter'] };
}

function contentOf(content: readonly Media[], schemaOf: (schema: Schema) => Schema): Content {
  return Object.fromEntries(
    content.map(({ mediaType, schema, itemSchema, encoding }) => [
      mediaType,
      {
        ...(schema !== undefined && { schema: schemaOf(schema) }),
        ...(itemSchema !== undefined && { itemSchema: schemaOf(itemSchema) }),
        encoding: encoding && mapValues(encoding, ({ headers, ...rest }) => rest),
      },
    ]),
  );
}

/** Writes shapes as plain schemas. Each target of a reference gets an entry, named after its schema. */
class ShapeTable {
  readonly #names = new Map<Shape, string>();
  readonly #uses: Record<string, number> = {};

  constructor(readonly shapes: Shapes) {}

  schemaOf(shape: Shape): Schema {
    if (typeof shape === 'boolean') return shape;
    const of = (sub: Shape): Schema => this.schemaOf(sub);
    const schema: Record<string, unknown> = {};
    if (shape.$ref !== undefined) schema.$ref = refTo(['components', 'schemas', this.#nameOf(shape)]);
    for (const key of PLAIN) if (key in shape) schema[key] = shape[key];
    for (const key of SINGLE) if (shape[key] !== undefined) schema[key] = of(shape[key]);
    const choice = branchesOf(shape.$choice);
    const lists =
      choice.length > 0 ? { ...shape, allOf: [...(shape.allOf ?? []), { anyOf: choice }] } : shape;
    for (const key of LISTS) if (lists[key]) schema[key] = lists[key].map(of);
    for (const key of MAPS) if (shape[key]) schema[key] = mapValues(shape[key], of);
    return schema;
  }

  /** Every target that has been met, and those that they lead to. */
  schemas(): Record<string, Schema> {
    const entries: [string, Schema][] = [];
    for (const [shape, name] of this.#names) entries.push([name, this.schemaOf(shape)]);
    return Object.fromEntries(entries);
  }

  #nameOf(shape: ShapeObject): string {
    const target = this.shapes.target(shape);
    if (!this.#names.has(target)) {
      const stem = /^[A-Za-z\d]*/.exec(shape.$ref?.split('/').at(-1) ?? '')?.[0] || 'Schema';
      const uses = (this.#uses[stem] = (getOwn(this.#uses, stem) ?? 0) + 1);
      this.#names.set(target, uses > 1 ? `${stem}_${uses}` : stem);
    }
    return this.#names.get(target) as string;
  }
}
