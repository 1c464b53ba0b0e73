import { getOwn, jsonTypeOf } from './json.js';
import { compilePattern, type JsonType } from './schema.js';
import { branchesOf, type Shape, type ShapeObject, type ShapeSource } from './shape.js';

type Types = ReadonlySet<JsonType> | undefined;

/**
 * What a value may look like, over all the branches of its shape. It says how to read text
 * before there is a value to validate; it never says that a value is valid.
 */
export class Outline {
  /** The types that a value may have (`number` brings `integer`), or `undefined` for any. */
  readonly types: Types;
  /** The shape and everything that may apply to the same value. */
  readonly parts: readonly ShapeObject[];
  /** The declared properties. */
  readonly names: ReadonlySet<string>;
  readonly #patterns: [RegExp, Shape][];
  readonly #children = new Map<string | number | undefined, Outline>();

  constructor(
    readonly shapes: ShapeSource,
    readonly shape: Shape,
  ) {
    const parts = new Set<ShapeObject>();
    const visit = (one: Shape): void => {
      if (typeof one === 'boolean' || parts.has(one)) return;
      parts.add(one);
      [...this.#conjuncts(one), ...alternativesOf(one).flat(), one.then ?? true, one.else ?? true].forEach(
        visit,
      );
    };
    visit(shape);
    this.parts = [...parts];
    this.types = this.#typesOf(shape, new Map()) ?? impliedTypes(this.parts);
    this.names = new Set(this.parts.flatMap((part) => Object.keys(part.properties ?? {})));
    this.#patterns = this.parts.flatMap((part) =>
      Object.entries(part.patternProperties ?? {}).map(([pattern, sub]): [RegExp, Shape] => [
        compilePattern(pattern),
        sub,
      ]),
    );
  }

  /** Whether the schema names this type. False for a schema that allows anything. */
  has(type: JsonType): boolean {
    return this.types?.has(type) ?? false;
  }

  /** Whether a number here must be an integer. */
  get integral(): boolean {
    return this.has('integer') && !this.has('number');
  }

  /** Whether the schema stands for raw bytes where the media type can carry them. */
  get binary(): boolean {
    return this.parts.some(
      (part) =>
        (part.contentEncoding ?? 'binary') === 'binary' &&
        (part.format === 'binary' ||
          (part.contentMediaType !== undefined &&
            (this.types === undefined || !/^text\/|json/i.test(part.contentMediaType)))),
    );
  }

  /** Of a value that may be raw bytes: its other branches, such as a URL in place of a file. */
  get besidesBinary(): Shape[] {
    const isBytes = (one: Outline): boolean => one.binary || (one.has('array') && one.item().binary);
    return this.parts
      .flatMap((part) => alternativesOf(part).flat())
      .filter((branch) => {
        const one = new Outline(this.shapes, branch);
        return !isBytes(one) && [...(one.types ?? [])].some((type) => type !== 'null');
      });
  }

  /** Whether an object is meant to hold more than its declared properties. */
  get open(): boolean {
    const stated = this.parts.map((part) => part.additionalProperties).filter((one) => one !== undefined);
    if (this.#patterns.length > 0 || stated.some((one) => one !== false)) return true;
    return this.names.size === 0 && stated.length === 0;
  }

  /** The value that stands in when there is none. A branch's default does not count: no branch was chosen. */
  get default(): unknown {
    const find = (shape: Shape, seen: Set<Shape>): unknown => {
      if (typeof shape === 'boolean' || seen.has(shape)) return undefined;
      seen.add(shape);
      if (shape.default !== undefined) return shape.default;
      return this.#conjuncts(shape)
        .map((part) => find(part, seen))
        .find((value) => value !== undefined);
    };
    return find(this.shape, new Set());
  }

  /** The outline of a property, declared or not. */
  property(name: string): Outline {
    if (this.names.has(name)) return this.#child(name, (part) => getOwn(part.properties, name));
    const matched = this.#patterns.findIndex(([pattern]) => pattern.test(name));
    if (matched >= 0) return this.#child(-1 - matched, () => this.#patterns[matched]?.[1]);
    return this.#child(undefined, (part) => part.additionalProperties ?? part.unevaluatedProperties);
  }

  /** The outline of an array's item. */
  item(index = Infinity): Outline {
    const position = this.parts.some((part) => index < (part.prefixItems?.length ?? 0)) ? index : Infinity;
    return this.#child(position, (part) => part.prefixItems?.[position] ?? part.items);
  }

  /** The outline of the value under some keys. */
  at(keys: readonly (string | number)[]): Outline {
    return keys.reduce<Outline>(
      (one, key) => (typeof key === 'number' ? one.item(key) : one.property(key)),
      this,
    );
  }

  #child(key: string | number | undefined, pick: (part: ShapeObject) => Shape | undefined): Outline {
    let child = this.#children.get(key);
    if (!child) {
      const found = [...new Set(this.parts.map(pick))].filter((one) => typeof one === 'object');
      // A part that only annotates the child must not widen what the others say of it.
      const typed = found.filter((one) => new Outline(this.shapes, one).types !== undefined);
      const chosen = typed.length > 0 ? typed : found;
      child = new Outline(this.shapes, chosen.length > 1 ? { anyOf: chosen } : (chosen[0] ?? true));
      this.#children.set(key, child);
    }
    return child;
  }

  #conjuncts(shape: ShapeObject): Shape[] {
    return [this.shapes.target(shape), ...(shape.allOf ?? [])];
  }

  #typesOf(shape: Shape, known: Map<Shape, Types>): Types {
    if (typeof shape === 'boolean') return shape ? undefined : new Set();
    if (known.has(shape)) return known.get(shape);
    known.set(shape, undefined);
    const values = 'const' in shape ? [shape.const] : shape.enum;
    const stated = shape.type === undefined ? undefined : [shape.type].flat();
    const types = [
      stated && new Set<JsonType>(stated.includes('number') ? [...stated, 'integer'] : stated),
      values && new Set(values.map(jsonTypeOf)),
      ...this.#conjuncts(shape).map((part) => this.#typesOf(part, known)),
      ...alternativesOf(shape).map((branches) =>
        branches.map((one) => this.#typesOf(one, known)).reduce(either),
      ),
    ].reduce(both);
    known.set(shape, types);
    return types;
  }
}

function alternativesOf(shape: ShapeObject): Shape[][] {
  return [shape.anyOf ?? [], shape.oneOf ?? [], branchesOf(shape.$choice)].filter((list) => list.length > 0);
}

/** Documents often leave out `type: object` beside `properties`, and `type: array` beside `items`. */
function impliedTypes(parts: readonly ShapeObject[]): Types {
  if (parts.some((part) => part.properties ?? part.additionalProperties)) return new Set(['object']);
  return parts.some((part) => part.items ?? part.prefixItems) ? new Set(['array']) : undefined;
}

function either(a: Types, b: Types): Types {
  return a && b && new Set([...a, ...b]);
}

function both(a: Types, b: Types): Types {
  return a && b ? new Set([...a].filter((type) => b.has(type))) : (a ?? b);
}
