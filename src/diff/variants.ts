import {
  branchesOf,
  jsonTypeOf,
  type JsonType,
  type Shape,
  type ShapeObject,
  type Shapes,
} from '../spec/index.js';

/** One form that a value can take: a single type, or any, and the shapes that all apply to it. */
export interface Variant {
  type: JsonType | undefined;
  parts: ShapeObject[];
  /** The only values allowed, as JSON texts, if they are listed. */
  values: string[] | undefined;
}

// Unions inside intersections multiply. Past this many, further unions are left out of the comparison.
const MAX_VARIANTS = 512;

/** The forms of a value that meets all of `all`, with `$ref`, `allOf` and the unions spelled out. */
export function variantsOf(shapes: Shapes, all: readonly Shape[]): Variant[] {
  const add = (found: ShapeObject[][], shape: Shape): ShapeObject[][] =>
    found.flatMap((parts) => expand(parts, shape, found.length));
  function expand(parts: ShapeObject[], shape: Shape, siblings: number): ShapeObject[][] {
    if (typeof shape === 'boolean') return shape ? [parts] : [];
    if (parts.includes(shape)) return [parts];
    let found = [shapes.target(shape), ...(shape.allOf ?? [])].reduce(add, [[...parts, shape]]);
    for (const branches of [shape.anyOf ?? [], shape.oneOf ?? [], branchesOf(shape.$choice)]) {
      if (branches.length === 0 || siblings * found.length * branches.length > MAX_VARIANTS) continue;
      const before = found;
      found = branches.flatMap((branch) => add(before, branch));
    }
    return found;
  }
  return all.reduce(add, [[]]).flatMap(byType);
}

/** Whether every value of type `inner` is of type `outer`. */
export function typeCovers(outer: JsonType | undefined, inner: JsonType | undefined): boolean {
  return outer === undefined || outer === inner || (outer === 'number' && inner === 'integer');
}

/** The declared properties of a variant, each with all the shapes that apply to it. */
export function propertiesOf({ parts }: Variant): Map<string, Shape[]> {
  const properties = new Map<string, Shape[]>();
  for (const [name, shape] of parts.flatMap((part) => Object.entries(part.properties ?? {}))) {
    properties.set(name, [...(properties.get(name) ?? []), shape]);
  }
  return properties;
}

/** The properties that a variant requires. */
export function requiredBy({ parts }: Variant): Set<string> {
  return new Set(parts.flatMap((part) => part.required ?? []));
}

function byType(parts: ShapeObject[]): Variant[] {
  const lists = parts
    .map((part) => ('const' in part ? [part.const] : part.enum))
    .filter((list) => list !== undefined);
  const stated = parts.flatMap((part) => (part.type === undefined ? [] : [[part.type].flat()]));
  const allowed = (type: JsonType): boolean =>
    stated.every((types) => types.some((one) => typeCovers(one, type)));
  if (lists.length > 0) {
    const texts = lists.map((list) => new Set(list.map((value) => JSON.stringify(value))));
    const values = (lists[0] ?? []).filter((value) => texts.every((set) => set.has(JSON.stringify(value))));
    return [...new Set(values.map(jsonTypeOf))].filter(allowed).map((type) => ({
      type,
      parts,
      values: values.filter((value) => jsonTypeOf(value) === type).map((value) => JSON.stringify(value)),
    }));
  }
  const types = stated.length > 0 ? [...new Set(stated.flat())].filter(allowed) : [impliedType(parts)];
  return types.map((type) => ({ type, parts, values: undefined }));
}

function impliedType(parts: ShapeObject[]): JsonType | undefined {
  if (parts.some((part) => part.properties ?? part.additionalProperties ?? part.required)) return 'object';
  return parts.some((part) => part.items ?? part.prefixItems) ? 'array' : undefined;
}
