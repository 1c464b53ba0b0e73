import { getOwn, Outline, type Choice, type Shape, type ShapeObject, type Shapes } from '../../spec/index.js';
import { mergedProperties, mergedValue } from './conversion.js';
import { intersection, kindsOf } from './intersection.js';
import { ownType, valueType } from './own-type.js';
import { alternativesOf, EMPTY, is, NEVER, object, union, UNKNOWN, type Plain } from './plain.js';
import { conjunctsOf, type Setting, type ValueKind } from './reading.js';

/** The type of the values that a shape accepts. */
export function typeOf(reading: ValueKind, shape: Shape, given: Setting = { around: [] }): Plain {
  if (typeof shape === 'boolean') return shape ? UNKNOWN : NEVER;
  const merged = mergedValue(reading, shape);
  if (merged) return ownType(reading, merged, given);
  const setting = withMergedProperties(reading, shape, given);

  const inside = { ...setting, around: [...setting.around, shape] };
  const typeInside = (sub: Shape): Plain => typeOf(reading, sub, inside);
  const parts: [Shape, Plain][] = [];
  if (shape.$ref !== undefined)
    parts.push([reading.shapes.target(shape), referenceType(reading, shape, inside)]);
  for (const part of shape.allOf ?? []) parts.push([part, typeInside(part)]);
  for (const anyOf of [shape.anyOf, shape.oneOf]) {
    if (anyOf?.length) parts.push([{ anyOf }, union(anyOf.map(typeInside))]);
  }
  if (shape.$choice) parts.push([{ $choice: shape.$choice }, choiceType(reading, shape.$choice, inside)]);

  const own = ownType(reading, shape, setting);
  if (parts.length === 0) return own;
  const types = parts.map(([, type]) => type);
  // What is inherited comes before the shape's own properties, and alternatives come after them.
  const inherited = (shape.$ref === undefined ? 0 : 1) + (shape.allOf?.length ?? 0);
  const whole = (core: Plain): Plain => intersection(types.toSpliced(inherited, 0, core));

  // A part with `properties` and no `type` is typed as an object, yet has nothing against null or a string.
  const scalars = alternativesOf(own).filter((type) => kindsOf(type)?.every(isScalar));
  if (scalars.length === 0 || scalars.length === alternativesOf(own).length) return whole(own);
  const strict = parts.filter(([part]) => statesType(reading.shapes, part)).map(([, type]) => type);
  if (strict.length === parts.length) return whole(own);
  const structured = alternativesOf(own).filter((type) => !scalars.includes(type));
  return union([whole(union(structured)), intersection([union(scalars), ...strict])]);
}

function withMergedProperties(reading: ValueKind, shape: ShapeObject, setting: Setting): Setting {
  // A bare reference stays one: its target merges them.
  const merged = (shape.allOf ?? shape.properties) && mergedProperties(reading, shape);
  if (!merged) return setting;
  const retype: Setting['retype'] = (name, sub) => {
    const one = name === undefined ? undefined : merged.get(name);
    return one === undefined ? setting.retype?.(name, sub) : typeOf(reading, one);
  };
  return { ...setting, retype };
}

function referenceType(reading: ValueKind, shape: ShapeObject, inside: Setting): Plain {
  const { retype, around } = inside;
  if (!retype) return reading.refer(shape);
  const target = reading.shapes.target(shape);
  if (around.includes(target as ShapeObject)) return UNKNOWN;
  const changes = new Outline(reading.shapes, target).parts.some(
    ({ properties = {}, additionalProperties = false }) =>
      Object.entries(properties).some(([name, sub]) => retype(name, sub)) ||
      retype(undefined, additionalProperties),
  );
  return changes ? typeOf(reading, target, inside) : reading.refer(shape);
}

function choiceType(
  reading: ValueKind,
  { propertyName, branches, fallback }: Choice,
  inside: Setting,
): Plain {
  const types = branches.map(({ values, shape }) => {
    const type = typeOf(reading, shape, inside);
    if (values.length === 0) return NEVER;
    if (pins(reading.shapes, shape, propertyName, values)) return type;
    const selector = union(values.map((value) => valueType(value)));
    return intersection([type, object([{ name: propertyName, type: selector, required: true }])]);
  });
  if (fallback === undefined) return union(types);
  // `unknown` would swallow the branches, and with them the properties that an object literal may have.
  const otherwise = typeOf(reading, fallback, inside);
  return union([...types, is(otherwise, UNKNOWN) ? EMPTY : otherwise]);
}

/** Whether a branch itself requires the discriminating property to have one of the values that select it. */
function pins(shapes: Shapes, branch: Shape, name: string, values: unknown[]): boolean {
  const parts = conjunctsOf(shapes, [branch]);
  const property = parts.map((part) => getOwn(part.properties, name) ?? true);
  return (
    parts.some((part) => part.required?.includes(name)) &&
    conjunctsOf(shapes, property).some((part) =>
      ('const' in part ? [part.const] : part.enum)?.every((value) => values.includes(value)),
    )
  );
}

function statesType(shapes: Shapes, shape: Shape, seen = new Set<Shape>()): boolean {
  if (typeof shape === 'boolean' || seen.has(shape)) return shape !== true;
  seen.add(shape);
  return conjunctsOf(shapes, [shape]).some(
    (part) =>
      (part.type ?? part.enum ?? part.$choice) !== undefined ||
      'const' in part ||
      [part.anyOf, part.oneOf].some((list) => list?.every((one) => statesType(shapes, one, seen))),
  );
}

function isScalar(kind: string): boolean {
  return kind !== 'object' && kind !== 'array';
}
