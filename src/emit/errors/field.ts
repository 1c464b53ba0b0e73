import {
  jsonTypeOf,
  Outline,
  type JsonType,
  type Shape,
  type ShapeObject,
  type Shapes,
} from '../../spec/index.js';

/** One place in an error body, with its `$ref` and `allOf` merged, and one branch of each choice taken. */
export class Field {
  /** The merged keywords. Read properties and items through the methods. */
  readonly keywords: ShapeObject;
  /** The type that a value here will have, or `undefined` if any will do. */
  readonly type: JsonType | undefined;
  /** The only values that are allowed. */
  readonly values: unknown[] | undefined;
  readonly required: ReadonlySet<string>;
  readonly #parts: ShapeObject[] = [];
  #properties: Map<string, Field> | undefined;

  constructor(
    private readonly shapes: Shapes,
    applying: Shape[],
    /** The name of the property that holds it. */
    readonly name = '',
    readonly depth = 0,
  ) {
    for (const shape of applying) this.#take(shape);
    this.keywords = Object.assign({}, ...this.#parts.toReversed()) as ShapeObject;
    this.required = new Set(this.#parts.flatMap((part) => part.required ?? []));
    const lists = this.#parts.flatMap((part) =>
      'const' in part ? [[part.const]] : part.enum ? [part.enum] : [],
    );
    this.values = lists[0]?.filter((value) =>
      lists.every((list) => list.includes(value) || list === lists[0]),
    );
    const own = this.#parts.map(({ type, properties, items, additionalProperties }) => ({
      type,
      properties,
      items,
      additionalProperties,
    }));
    const { types } = new Outline(shapes, { allOf: own });
    const preferred = (['string', 'object', 'array', 'integer', 'boolean', 'null'] as const).find((type) =>
      types?.has(type),
    );
    this.type = this.values?.length ? jsonTypeOf(this.values[0]) : preferred;
  }

  /** The declared properties, and those that are only required. */
  get properties(): ReadonlyMap<string, Field> {
    if (this.#properties) return this.#properties;
    const names = new Set([
      ...this.#parts.flatMap((part) => Object.keys(part.properties ?? {})),
      ...this.required,
    ]);
    const child = (name: string): Field =>
      this.#child(name, ({ properties = {}, additionalProperties }) =>
        Object.hasOwn(properties, name) ? properties[name] : additionalProperties,
      );
    return (this.#properties = new Map([...names].map((name) => [name, child(name)])));
  }

  /** An item of an array. */
  get item(): Field {
    return this.#child(this.name, (part) => part.items);
  }

  /** The value of an undeclared property, or `undefined` if the object allows none. */
  get other(): Field | undefined {
    const closed = this.#parts.some(
      (part) => part.additionalProperties === false || part.unevaluatedProperties === false,
    );
    return closed ? undefined : this.#child(this.name, (part) => part.additionalProperties);
  }

  /** Whether any sentence fits here. */
  get takesText(): boolean {
    const { pattern, format, contentEncoding } = this.keywords;
    return (this.type ?? 'string') === 'string' && !(this.values ?? pattern ?? format ?? contentEncoding);
  }

  #child(name: string, pick: (part: ShapeObject) => Shape | undefined): Field {
    const applying = this.#parts.map(pick).filter((shape) => shape !== undefined);
    return new Field(this.shapes, applying, name, this.depth + 1);
  }

  #take(shape: Shape): void {
    if (typeof shape === 'boolean' || this.#parts.includes(shape)) return;
    this.#parts.push(shape);
    for (const part of [this.shapes.target(shape), ...(shape.allOf ?? [])]) this.#take(part);
    for (const branches of [shape.oneOf, shape.anyOf]) {
      this.#take(branches?.find((branch) => typeof branch === 'object' && branch.type !== 'null') ?? true);
    }
    const branch = shape.$choice?.branches.find(({ values }) => values.length > 0);
    if (!shape.$choice || !branch) return;
    const { propertyName } = shape.$choice;
    this.#take({ properties: { [propertyName]: { enum: branch.values } }, required: [propertyName] });
    this.#take(branch.shape);
  }
}
