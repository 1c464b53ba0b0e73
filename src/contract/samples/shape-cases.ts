import {
  compilePattern,
  getOwn,
  jsonTypeOf,
  type JsonType,
  type Shape,
  type ShapeObject,
  type Shapes,
} from '../../spec/index.js';

/** One way to meet a shape: with a branch of each union chosen, the parts whose own keywords must all hold. */
export type ShapeCase = readonly ShapeObject[];

type Bound = `${'min' | 'max'}${'imum' | 'Length' | 'Items' | 'Properties'}` | `exclusiveM${'in' | 'ax'}imum`;

const TYPES: JsonType[] = ['string', 'integer', 'number', 'boolean', 'object', 'array', 'null'];
const MOST_STEPS = 2000;

// A keyword that says nothing of other types still tells which type its author had in mind.
const TELLING: [JsonType, RegExp][] = [
  ['object', /[pP]roperties$|^(?:required|propertyNames|dependent.+)$/],
  ['array', /[iI]tems$|^contains$/],
  ['number', /imum$|^multipleOf$/],
];

/** The shapes and all that they take in through `$ref` and `allOf`, or `undefined` if one allows nothing. */
export function conjunctsOf(
  shapes: Shapes,
  roots: readonly Shape[],
  known: ShapeCase = [],
): ShapeCase | undefined {
  const parts = new Set(known);
  const add = (shape: Shape): boolean => {
    if (typeof shape === 'boolean') return shape;
    if (parts.has(shape)) return true;
    parts.add(shape);
    return add(shapes.target(shape)) && (shape.allOf ?? []).every(add);
  };
  return roots.every(add) ? [...parts] : undefined;
}

/** The cases of some shapes, lazily. `arrange` puts the branches of each union in order, and may leave some out. */
export function casesOf(
  shapes: Shapes,
  roots: readonly Shape[],
  arrange: (branches: Shape[]) => Shape[] = (branches) => branches,
): Generator<ShapeCase> {
  let steps = 0;
  function* extend(known: ShapeCase, more: readonly Shape[], open: Shape[][]): Generator<ShapeCase> {
    const parts = steps++ < MOST_STEPS ? conjunctsOf(shapes, more, known) : undefined;
    if (!parts || typesOf(parts).length === 0) return;
    const [union, ...rest] = [...open, ...parts.slice(known.length).flatMap(unionsOf)];
    if (!union) yield parts;
    else for (const branch of arrange(union)) yield* extend(parts, [branch], rest);
  }
  return extend([], roots, []);
}

const unions = new WeakMap<ShapeObject, Shape[][]>();

/** Every keyword of a shape that leaves a choice, as a list of branches. */
export function unionsOf(shape: ShapeObject): Shape[][] {
  let found = unions.get(shape);
  if (found) return found;
  found = [shape.anyOf, shape.oneOf].filter((branches) => branches !== undefined);
  if (shape.$choice) {
    const { propertyName, branches, fallback, optional } = shape.$choice;
    const selected = branches.map(({ values, shape: branch }): Shape => ({
      type: 'object',
      required: [propertyName],
      properties: { [propertyName]: { enum: values } },
      allOf: [branch],
    }));
    const otherwise = optional ? { properties: { [propertyName]: false } } : fallback;
    found.push(otherwise === undefined ? selected : [...selected, otherwise]);
  }
  if (shape.if !== undefined && (shape.then ?? shape.else) !== undefined)
    found.push([{ allOf: [shape.if, shape.then ?? true] }, { not: shape.if, allOf: [shape.else ?? true] }]);
  for (const [name, sub] of Object.entries(shape.dependentSchemas ?? {}))
    found.push([{ properties: { [name]: false } }, { required: [name], allOf: [sub] }]);
  unions.set(shape, found);
  return found;
}

/** The types that all parts allow. */
export function typesOf(parts: ShapeCase): JsonType[] {
  const allows = (part: ShapeObject, type: JsonType): boolean =>
    part.type === undefined ||
    part.type.includes(type) ||
    (type === 'integer' && part.type.includes('number'));
  const listed = listedBy(parts)?.map(jsonTypeOf);
  return TYPES.filter(
    (type) => parts.every((part) => allows(part, type)) && (listed?.includes(type) ?? true),
  );
}

/** The same, with the likeliest first. */
export function likelyTypesOf(parts: ShapeCase): JsonType[] {
  const types = typesOf(parts);
  const keywords = parts.flatMap((part) => Object.keys(part));
  const told = TELLING.filter(([, telling]) => keywords.some((keyword) => telling.test(keyword)));
  const stated = parts.flatMap((part) => part.type ?? []).filter((type) => type !== 'null');
  const likely = [...stated, ...told.map(([type]) => type), ...types];
  return [...new Set(likely)].filter((type) => types.includes(type));
}

/** The values of a `const`, or of the shortest `enum`. */
export function listedBy(parts: ShapeCase): unknown[] | undefined {
  const lists = parts.map((part) => ('const' in part ? [part.const] : part.enum));
  return lists.filter((list) => list !== undefined).sort((a, b) => a.length - b.length)[0];
}

/** The tightest of a bound over all parts: infinite where none sets it, or 0 for a least size. */
export function boundOf(parts: ShapeCase, keyword: Bound): number {
  const stated = parts.flatMap((part) => part[keyword] ?? []);
  if (/max/i.test(keyword)) return Math.min(...stated);
  return Math.max(keyword.endsWith('imum') ? -Infinity : 0, ...stated);
}

/** The declared properties that travel in this direction. */
export function namesOf(parts: ShapeCase): string[] {
  const hidden = parts.flatMap((part) => part.$hidden ?? []);
  const names = parts.flatMap((part) => Object.keys(part.properties ?? {}));
  return [...new Set(names)].filter((name) => !hidden.includes(name));
}

/** The shapes that apply to one property or item. */
export function shapesAt(parts: ShapeCase, key: string | number): Shape[] {
  const found = parts.flatMap((part): Shape[] => {
    if (typeof key === 'number') return [part.prefixItems?.[key] ?? part.items ?? []].flat();
    const patterned = Object.entries(part.patternProperties ?? {})
      .filter(([pattern]) => compilePattern(pattern).test(key))
      .map(([, shape]) => shape);
    const own = [getOwn(part.properties, key) ?? [], patterned].flat();
    return own.length > 0 ? own : [part.additionalProperties ?? []].flat();
  });
  if (found.length > 0) return found;
  const rest = typeof key === 'number' ? 'unevaluatedItems' : 'unevaluatedProperties';
  return parts.map((part) => part[rest]).filter((shape) => shape !== undefined);
}
