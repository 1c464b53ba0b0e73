import { jsonTypeOf, type JsonType, type Shape, type ShapeObject, type Shapes } from '../../spec/index.js';

/** One form that a value can take: a single type, with a branch of each union chosen. */
export interface Variant {
  type: JsonType;
  /** The shapes whose own keywords all apply. */
  parts: ShapeObject[];
  /** What the value must not fit: each `not`, and the other branches of each `oneOf`. */
  excluded: Shape[];
  /** Unions that were too many to spell out. */
  unions: Shape[];
}

/** A condition, or a dependent schema as one. */
export interface Condition {
  if: Shape;
  then: Shape;
  else: Shape;
}

type Form = Omit<Variant, 'type'>;

interface Union {
  whole: Shape;
  branches: Shape[];
  isExclusive?: boolean;
}

const TYPES: JsonType[] = ['string', 'number', 'boolean', 'object', 'array', 'null'];
// Unions inside intersections multiply.
const MOST_VARIANTS = 512;

/** The forms of a value that meets all of some shapes. */
export function variantsOf(shapes: Shapes, all: readonly Shape[]): Variant[] {
  const add = (found: Form[], shape: Shape, siblings: number): Form[] =>
    found.flatMap((form) => expand(form, shape, siblings * found.length));
  function expand(form: Form, shape: Shape, siblings: number): Form[] {
    if (typeof shape === 'boolean') return shape ? [form] : [];
    if (form.parts.includes(shape)) return [form];
    const excluded = shape.not === undefined ? form.excluded : [...form.excluded, shape.not];
    let found = [{ ...form, excluded, parts: [...form.parts, shape] }];
    for (const part of [shapes.target(shape), ...(shape.allOf ?? [])]) found = add(found, part, siblings);
    for (const { whole, branches, isExclusive } of unionsOf(shape)) {
      const before = found;
      const others = siblings * before.length;
      if (others > 1 && others * branches.length > MOST_VARIANTS) {
        found = before.map((one) => ({ ...one, unions: [...one.unions, whole] }));
        continue;
      }
      found = branches.flatMap((branch, index) => {
        const rivals = isExclusive ? branches.toSpliced(index, 1) : [];
        return add(
          before.map((one) => ({ ...one, excluded: [...one.excluded, ...rivals] })),
          branch,
          siblings,
        );
      });
    }
    return found;
  }
  let found: Form[] = [{ parts: [], excluded: [], unions: [] }];
  for (const shape of all) found = add(found, shape, 1);
  return found.flatMap((form) => typesOf(form.parts).map((type) => ({ ...form, type })));
}

const unions = new WeakMap<ShapeObject, Union[]>();

function unionsOf(shape: ShapeObject): Union[] {
  const { anyOf, oneOf, $choice } = shape;
  if ((anyOf ?? oneOf ?? $choice) === undefined) return [];
  if (unions.has(shape)) return unions.get(shape) as Union[];
  const found: Union[] = [];
  if (anyOf) found.push({ whole: { anyOf }, branches: anyOf });
  if (oneOf) found.push({ whole: { oneOf }, branches: oneOf, isExclusive: true });
  if ($choice) {
    const { propertyName: name, branches, fallback, optional } = $choice;
    const tagged = (values: unknown[]): ShapeObject => ({
      type: 'object',
      required: [name],
      properties: { [name]: { enum: values } },
    });
    const chosen: Shape[] = branches.map(({ values, shape: branch }) => ({
      ...tagged(values),
      allOf: [branch],
    }));
    if (optional) chosen.push({ properties: { [name]: false } });
    if (fallback !== undefined)
      chosen.push({ allOf: [fallback], not: tagged(branches.flatMap(({ values }) => values)) });
    found.push({ whole: { $choice }, branches: chosen });
  }
  unions.set(shape, found);
  return found;
}

const conditions = new WeakMap<ShapeObject, Condition[]>();

/** The conditions of a variant. */
export function conditionsOf({ parts }: Variant): Condition[] {
  return parts.flatMap((part) => {
    if ((part.if ?? part.dependentSchemas) === undefined) return [];
    if (!conditions.has(part))
      conditions.set(part, [
        ...(part.if === undefined ? [] : [{ if: part.if, then: part.then ?? true, else: part.else ?? true }]),
        ...Object.entries(part.dependentSchemas ?? {}).map(([name, then]): Condition => ({
          if: { type: 'object', required: [name] },
          then,
          else: true,
        })),
      ]);
    return conditions.get(part) ?? [];
  });
}

/** Whether every value of type `inner` is of type `outer`. */
export function typeCovers(outer: JsonType, inner: JsonType): boolean {
  return outer === inner || (outer === 'number' && inner === 'integer');
}

/** Each value that the parts of a variant give to a keyword. */
export function stated<T>({ parts }: Pick<Variant, 'parts'>, keyword: string): T[] {
  return parts.map((part) => part[keyword] as T | undefined).filter((value) => value !== undefined);
}

/** The values that all the `enum`s and `const`s of a variant have, if it has any. */
export function listedBy({ parts, type }: Pick<Variant, 'parts'> & Partial<Variant>): unknown[] | undefined {
  const [first, ...others] = parts.flatMap((part) =>
    'const' in part ? [[part.const]] : part.enum ? [part.enum] : [],
  );
  const sets = others.map((list) => new Set(list));
  return first?.filter(
    (value) =>
      (type === undefined || typeCovers(type, jsonTypeOf(value))) &&
      ((typeof value === 'object' && value !== null) || sets.every((set) => set.has(value))),
  );
}

/** The declared properties of a variant, each with the shapes that name it. */
export function propertiesOf({ parts }: Pick<Variant, 'parts'>): Map<string, Shape[]> {
  const properties = new Map<string, Shape[]>();
  for (const part of parts)
    for (const [name, shape] of Object.entries(part.properties ?? {}))
      if (!properties.get(name)?.push(shape)) properties.set(name, [shape]);
  return properties;
}

/** The properties that a variant requires. */
export function requiredBy({ parts }: Variant): Set<string> {
  return new Set(parts.flatMap((part) => part.required ?? []));
}

function typesOf(parts: ShapeObject[]): JsonType[] {
  const lists = parts.flatMap((part) => (part.type === undefined ? [] : [[part.type].flat()]));
  const listed = listedBy({ parts });
  const allowed = [...new Set(listed?.map(jsonTypeOf) ?? (lists.length > 0 ? lists.flat() : TYPES))].filter(
    (type) => lists.every((types) => types.some((one) => typeCovers(one, type))),
  );
  return allowed.filter((type) => type !== 'integer' || !allowed.includes('number'));
}

/** Whether a variant has its type only because `properties` or `items` stands with no `type`. The generated types forbid it. */
export function isUnmeant({ type, parts }: Variant): boolean {
  if (parts.some((part) => (part.type ?? part.enum) !== undefined || 'const' in part)) return false;
  if (parts.some((part) => part.items ?? part.prefixItems)) return type !== 'array';
  return type !== 'object' && parts.some((part) => part.properties);
}
